// Text in Helvetica and Symbol, which every PDF reader has, so that no font is embedded.

export type Font = "Helvetica" | "Symbol";

/** Characters of one font, as its byte codes. */
export interface Run {
  font: Font;
  codes: number[];
}

export interface Setting {
  runs: Run[];
  /** In multiples of the font's size. */
  width: number;
  /** Characters that neither font has. Each is set as its code point. */
  lacking: string[];
}

/** Helvetica's, in thousandths of its size, from the space to the tilde. */
const asciiWidths = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
  722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
  556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
  260, 334, 584,
];

/** Stands for any other character's. It moves only the centring of a line, and never the spacing. */
const usualWidth = 556;

/** Each character stands at its code in WinAnsiEncoding. */
const winAnsi = new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, code) => code));

/** Some characters of Symbol, and the Latin-1 characters that have the same codes. */
const symbols = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψω−′≤∞←→≥∂≠≈√";
const symbolCodes = "ABGDEZHQIKLMNXOPRSTUFCYWabgdezhqiklmnxoprVstufcyw-¢£¥¬®³¶¹»Ö";

function glyphOf(character: string): { font: Font; code: number } | undefined {
  const code = /\p{Cc}/u.test(character) ? -1 : winAnsi.indexOf(character);
  if (code >= 0) return { font: "Helvetica", code };
  const index = symbols.indexOf(character);
  return index < 0 ? undefined : { font: "Symbol", code: symbolCodes.charCodeAt(index) };
}

/** An accented letter is as wide as its base. */
const widthOf = (character: string): number => asciiWidths[character.normalize("NFD").charCodeAt(0) - 32] ?? usualWidth;

const codePoint = (character: string): string =>
  `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;

export function typeset(text: string): Setting {
  const characters = [...text.normalize("NFC").replace(/\s/g, " ")];
  const spelled = characters.flatMap((character) => (glyphOf(character) ? [character] : [...codePoint(character)]));
  const runs: Run[] = [];
  for (const { font, code } of spelled.flatMap((character) => glyphOf(character) ?? [])) {
    const last = runs.at(-1);
    if (last?.font === font) last.codes.push(code);
    else runs.push({ font, codes: [code] });
  }
  return {
    runs,
    width: spelled.reduce((sum, character) => sum + widthOf(character), 0) / 1000,
    lacking: characters.filter((character) => !glyphOf(character)),
  };
}
