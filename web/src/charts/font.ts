// The font of saved figures: which characters it has, and how much room a text takes in it.

import { characters, glyphs, packedFont, widths } from "rkd:font";

/** All four have the same widths, so a layout holds in whichever a reader has. */
export const fontFamily = "Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif";

export interface Glyph {
  character: string;
  id: number;
  /** In thousandths of the font's size. */
  width: number;
}

export function glyphOf(character: string): Glyph | undefined {
  const index = characters.indexOf(character);
  return index < 0 ? undefined : { character, id: glyphs[index] ?? 0, width: widths[index] ?? 0 };
}

/** Accents are joined to their letters, and spaces of all kinds made plain. */
export const charactersOf = (text: string): string[] => [...text.normalize("NFC").replace(/[\s\p{Cc}]/gu, " ")];

/** Gives a text's width, in multiples of the font's size. */
export type Measure = (text: string) => number;

/** Another font will supply a character that ours lacks, and the widest scripts are square. */
export const measure: Measure = (text) =>
  charactersOf(text).reduce((sum, character) => sum + (glyphOf(character)?.width ?? 1000), 0) / 1000;

/** Breaks a text into lines, at spaces if it can, or else after hyphens and underscores. The room is in multiples of the font's size. */
export function wrap(text: string, room: number, widthOf: Measure = measure): string[] {
  const lines: string[] = [];
  const add = (piece: string, joint: string): void => {
    const longer = `${lines.at(-1)}${joint}${piece}`;
    if (lines.length > 0 && widthOf(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(piece);
  };
  const split = (text: string, smaller: (text: string) => string[]): string[] =>
    widthOf(text) <= room ? [text] : smaller(text);
  for (const word of text.split(/[\s\p{Cc}]+/u).filter(Boolean)) {
    const pieces = split(word, (long) => long.split(/(?<=[-_])/)).flatMap((part) => split(part, charactersOf));
    for (const [i, piece] of pieces.entries()) add(piece, i === 0 ? " " : "");
  }
  return lines;
}

/** The TrueType file, deflated. */
export const deflatedFont = (): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(packedFont), (byte) => byte.charCodeAt(0));
