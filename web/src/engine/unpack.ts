import { decompress, initSync } from "brotli-dec-wasm/web";

/** In base 64: the Brotli decoder, gzipped, and the parts of the engine that it decodes. */
export interface Packed {
  decoder: string;
  parts: string[];
}

function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Returns the engine's WebAssembly. */
export async function unpack({ decoder, parts }: Packed): Promise<ArrayBuffer> {
  const gunzipped = new Blob([fromBase64(decoder)]).stream().pipeThrough(new DecompressionStream("gzip"));
  initSync({ module: await new Response(gunzipped).arrayBuffer() });
  return new Blob(parts.map((part) => new Uint8Array(decompress(fromBase64(part))))).arrayBuffer();
}
