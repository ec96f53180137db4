// A figure as a file for a paper.

import type { Figure, Palette, Panels } from "./figure";
import { measure } from "./font";
import { onPaper } from "./paper";
import { pdfOf } from "./pdf";
import { measureInPDF } from "./pdf-fonts";
import { pngOf } from "./png";
import { svgOf } from "./svg";

export const formats = ["SVG", "PNG", "PDF"] as const;
export type Format = (typeof formats)[number];

/** Widths in inches. */
export const sizes = { column: 3.3, full: 6.5 };
export type Size = keyof typeof sizes;

/** What is known of how a figure was made. */
export interface Notes {
  /** Critical warnings, which alone are drawn in the figure. */
  critical?: string[];
  /** These go to the file's metadata. */
  settings?: string[];
  /** Sentences that follow the figure's own in its caption. */
  caption?: string;
}

export interface FileOptions {
  format: Format;
  size: Size;
  palette: Palette;
}

export interface FigureFile {
  /** From the figure's title, with the format's ending. */
  name: string;
  file: Blob;
  /** Characters that the font lacks, which a PDF gives as code points. The user should be told of them. */
  lacking: string[];
}

const warningsIn = ({ critical = [] }: Notes): string[] => critical.map((message) => `Critical warning. ${message}`);

export const captionOf = (subject: Figure | Panels, notes: Notes): string =>
  [subject.caption || `${subject.title.replace(/\.$/, "")}.`, notes.caption, ...warningsIn(notes)]
    .filter(Boolean)
    .join(" ");

export const lackingNote = (lacking: string[]): string =>
  `The PDF's font lacks ${lacking.slice(0, 12).join(" ")}${lacking.length > 12 ? " and more" : ""}, so it gives code points in their place. SVG and PNG keep every character.`;

/** It needs a document, and no chart on show. */
export async function figureFile(subject: Figure | Panels, notes: Notes, options: FileOptions): Promise<FigureFile> {
  const { format, size, palette } = options;
  const { title } = subject;
  const name = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.${format.toLowerCase()}`;
  const metadata = { title, caption: captionOf(subject, notes), settings: notes.settings?.join("\n") ?? "" };
  const style = { palette, measure: format === "PDF" ? measureInPDF : measure };
  const svg = onPaper(subject, warningsIn(notes), sizes[size], style);
  if (format === "PDF") return { name, ...pdfOf(svg, metadata) };
  return { name, file: format === "PNG" ? await pngOf(svg, metadata) : svgOf(svg, metadata), lacking: [] };
}
