// Text in a PDF, and the objects that embed its font.

import { fontLength } from "rkd:font";
import { charactersOf, deflatedFont, type Glyph, glyphOf, type Measure } from "./font";
import { hex16, type PDFObject, reference, stream, utf16 } from "./pdf-file";

export interface Setting {
  glyphs: Glyph[];
  /** In multiples of the font's size. */
  width: number;
  /** Characters that the font lacks. Each is set as its code point. */
  lacking: string[];
}

const codePoint = (character: string): string =>
  `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;

export function typeset(text: string): Setting {
  const characters = charactersOf(text);
  const glyphs = characters
    .flatMap((character) => (glyphOf(character) ? [character] : [...codePoint(character)]))
    .flatMap((character) => glyphOf(character) ?? []);
  return {
    glyphs,
    width: glyphs.reduce((sum, { width }) => sum + width, 0) / 1000,
    lacking: characters.filter((character) => !glyphOf(character)),
  };
}

export const measureInPDF: Measure = (text) => typeset(text).width;

/** Six capitals and a plus sign mark a font as a subset. */
const name = "/RKDLAB+Arimo-Regular";

/** Arimo's own, in thousandths of its size. */
const metrics = "/FontBBox [-482 -390 2797 1043] /ItalicAngle 0 /Ascent 905 /Descent -212 /CapHeight 688 /StemV 88";

/** Lets a reader search and copy the text. */
function toUnicode(glyphs: Glyph[]): string {
  const pairs = glyphs.map(({ id, character }) => `1 beginbfchar <${hex16(id)}> <${utf16(character)}> endbfchar`);
  return `/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
${pairs.join("\n")}
endcmap CMapName currentdict /CMap defineresource pop end end`;
}

/** The font, whose codes are its glyphs' ids, and then its parts. They are numbered from the first on. */
export function fontObjects(used: Glyph[], first: number): PDFObject[] {
  const [descendant, descriptor, file, unicode] = [1, 2, 3, 4].map((offset) => reference(first + offset));
  const widths = used.map(({ id, width }) => `${id} [${width}]`).join(" ");
  return [
    `<< /Type /Font /Subtype /Type0 /BaseFont ${name} /Encoding /Identity-H
/DescendantFonts [${descendant}] /ToUnicode ${unicode} >>`,
    `<< /Type /Font /Subtype /CIDFontType2 /BaseFont ${name} /FontDescriptor ${descriptor} /CIDToGIDMap /Identity
/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> /W [${widths}] >>`,
    `<< /Type /FontDescriptor /FontName ${name} /Flags 4 ${metrics} /FontFile2 ${file} >>`,
    stream(deflatedFont(), `/Filter /FlateDecode /Length1 ${fontLength}`),
    stream(toUnicode(used)),
  ];
}
