// Compresses the engine. Brotli saves a quarter over gzip, even with its decoder in the page.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";

/** QUICK=1 saves a quarter of a minute while developing, and leaves the page over its size limit. */
const quality = process.env.QUICK ? 4 : 10;

const compress = (bytes: Uint8Array): Promise<Buffer> =>
  promisify(brotliCompress)(bytes, {
    params: { [constants.BROTLI_PARAM_QUALITY]: quality, [constants.BROTLI_PARAM_LGWIN]: 23 },
  });

/** Returns a file's two halves, compressed at the same time and in base 64. The last answer is kept beside the file. */
export async function pack(path: string): Promise<string[]> {
  const bytes = readFileSync(path);
  const key = `${quality} ${createHash("sha256").update(bytes).digest("hex")}`;
  const [keptKey, ...kept] = existsSync(`${path}.packed`) ? readFileSync(`${path}.packed`, "utf8").split("\n") : [];
  if (keptKey === key) return kept;
  const middle = bytes.length >> 1;
  const halves = await Promise.all([compress(bytes.subarray(0, middle)), compress(bytes.subarray(middle))]);
  const parts = halves.map((half) => half.toString("base64"));
  writeFileSync(`${path}.packed`, [key, ...parts].join("\n"));
  return parts;
}
