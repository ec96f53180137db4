// The syntax of a PDF file: its objects, strings and index.

/** Text is ASCII, so its length is its size in bytes. */
type Piece = string | Uint8Array<ArrayBuffer>;

export type PDFObject = string | Piece[];

export const reference = (object: number): string => `${object} 0 R`;

export const hex16 = (code: number): string => code.toString(16).padStart(4, "0");

export const utf16 = (text: string): string =>
  Array.from({ length: text.length }, (_, i) => hex16(text.charCodeAt(i))).join("");

/** A string of any characters, none of which can end it early. */
export const textString = (text: string): string => `<feff${utf16(text)}>`;

export const stream = (data: Piece, entries = ""): PDFObject => [
  `<< /Length ${data.length} ${entries} >>\nstream\n`,
  data,
  "\nendstream",
];

/** The objects are numbered from 1. The first is the catalogue, and the second the file's description. */
export function pdfFile(objects: PDFObject[]): Blob {
  // A comment of high bytes tells other programs that the file is binary.
  const pieces: Piece[] = ["%PDF-1.4\n%", Uint8Array.of(0xe2, 0xe3, 0xcf, 0xd3), "\n"];
  const size = (): number => pieces.reduce((sum, piece) => sum + piece.length, 0);
  let index = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [i, object] of objects.entries()) {
    index += `${String(size()).padStart(10, "0")} 00000 n \n`;
    pieces.push(`${i + 1} 0 obj\n`, ...[object].flat(), "\nendobj\n");
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 2 0 R >>\nstartxref\n${size()}\n%%EOF\n`;
  return new Blob([...pieces, index, trailer], { type: "application/pdf" });
}
