// Cuts Arimo down to the characters that a figure's PDF can hold. Arimo has the widths of Arial and Helvetica.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import * as harfbuzz from "harfbuzzjs";
import subsetFont from "subset-font";

const folder = "node_modules/@expo-google-fonts/arimo";

export const fontLicence = join(folder, "LICENSE_FONT");

/** Code points, from the first to the last. */
const ranges: [number, number][] = [
  [0x20, 0x7e], // ASCII
  [0xa0, 0x17f], // Latin-1 and Latin Extended-A
  [0x18f, 0x192], // Azerbaijani, and the florin
  [0x1a0, 0x1b0], // Vietnamese
  [0x1cd, 0x1dc], // Pinyin
  [0x218, 0x21b], // Romanian
  [0x259, 0x259], // Azerbaijani
  [0x2bb, 0x2bc], // apostrophes that are letters
  [0x384, 0x3d6], // Greek
  [0x400, 0x45f], // Cyrillic
  [0x490, 0x491], // Ukrainian
  [0x1e80, 0x1e9e], // Welsh, and the capital sharp s
  [0x1ea0, 0x1ef9], // Vietnamese
  [0x2010, 0x2027], // dashes and quotation marks
  [0x2030, 0x2044], // primes and the per mille sign
  [0x2070, 0x208e], // raised and lowered figures
  [0x20a0, 0x20bf], // currencies
  [0x2113, 0x2126], // №, ™ and Ω
  [0x2190, 0x2195], // arrows
  [0x2200, 0x22ff], // mathematics
];

const wanted = ranges
  .flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)))
  .join("");

/** Returns what src/modules.d.ts declares as rkd:font. */
export async function figureFont(): Promise<typeof import("rkd:font")> {
  const options = {
    targetFormat: "sfnt" as const,
    noHinting: true,
    dropTables: ["GDEF", "GPOS", "GSUB", "STAT", "kern"],
    // The licence and its address.
    preserveNameIds: [13, 14],
  };
  const file = await subsetFont(readFileSync(join(folder, "400Regular/Arimo_400Regular.ttf")), wanted, options);
  const face = new harfbuzz.Face(new harfbuzz.Blob(file));
  const font = new harfbuzz.Font(face);
  const codePoints = [...face.collectUnicodes()];
  const glyphs = codePoints.map((codePoint) => font.nominalGlyph(codePoint) ?? 0);
  return {
    characters: String.fromCodePoint(...codePoints),
    glyphs,
    widths: glyphs.map((glyph) => Math.round((1000 * font.glyphHAdvance(glyph)) / face.upem)),
    packedFont: deflateSync(file, { level: 9 }).toString("base64"),
    fontLength: file.length,
  };
}
