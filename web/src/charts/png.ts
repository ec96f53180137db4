// Turns a figure's SVG into a PNG that knows its size in inches, and how it was made.

import { buf as crc32 } from "crc-32";
import { deflatedFont } from "./font";
import { type Metadata, software } from "./metadata";
import { element, pixelsPerInch, serialise } from "./svg";

/** What publishers ask of a picture with lines and text. */
const dotsPerInch = 600;
const metresPerInch = 0.0254;
/** The signature and the IHDR chunk, which must come first. */
const headerLength = 33;

const utf8 = (text: string): number[] => [...new TextEncoder().encode(text)];
const uint32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

function chunk(type: string, data: number[]): Uint8Array<ArrayBuffer> {
  const body = [...utf8(type), ...data];
  return Uint8Array.from([...uint32(data.length), ...body, ...uint32(crc32(body))]);
}

/** The zeros end the keyword, and say that the text is not compressed and has no language. */
const textChunk = (keyword: string, text: string): Uint8Array<ArrayBuffer> =>
  chunk("iTXt", utf8(`${keyword}\0\0\0\0\0${text}`));

function sizeChunk(): Uint8Array<ArrayBuffer> {
  const dotsPerMetre = uint32(Math.round(dotsPerInch / metresPerInch));
  const inMetres = 1;
  return chunk("pHYs", [...dotsPerMetre, ...dotsPerMetre, inMetres]);
}

/** An image sees none of the page's fonts, so it carries its own. */
async function fontStyle(): Promise<SVGElement> {
  const inflated = new Response(deflatedFont()).body?.pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
  const address = `data:font/ttf;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
  return element("style", {}, `@font-face { font-family: Arimo; font-display: swap; src: url(${address}) }`);
}

export async function pngOf(svg: SVGSVGElement, { title, caption, settings }: Metadata): Promise<Blob> {
  svg.prepend(await fontStyle());
  const image = new Image();
  // A data address leaves the canvas readable in a sandboxed frame, where a blob's would taint it.
  image.src = `data:image/svg+xml,${encodeURIComponent(serialise(svg))}`;
  await image.decode();
  const { width, height } = svg.viewBox.baseVal;
  const dots = (pixels: number): number => Math.round((pixels * dotsPerInch) / pixelsPerInch);
  const canvas = new OffscreenCanvas(dots(width), dots(height));
  canvas.getContext("2d", { alpha: false })?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const plain = await (await canvas.convertToBlob({ type: "image/png" })).arrayBuffer();
  const texts = { Title: title, Description: caption, Comment: settings, Software: software };
  const chunks = [sizeChunk(), ...Object.entries(texts).map(([keyword, text]) => textChunk(keyword, text))];
  return new Blob([plain.slice(0, headerLength), ...chunks, plain.slice(headerLength)], { type: "image/png" });
}
