import { draw, type Figure, type Palette, swatch } from "./figure";
import { type PDF, pdfOf } from "./pdf";

const width = 680;
const margin = 16;
const font = "Helvetica, Arial, sans-serif";
const noteSize = 10;
/** Gives 300 dots an inch at a text width of six and a half inches. */
const pngScale = 3;

function element(name: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.textContent = text;
  return node;
}

function measure(text: string, size = 13): number {
  const context = document.createElement("canvas").getContext("2d");
  if (context) context.font = `${size}px ${font}`;
  return context?.measureText(text).width ?? 0.55 * size * text.length;
}

function wrap(note: string, room: number): string[] {
  const lines: string[] = [];
  for (const word of note.split(/[\s\p{Cc}]+/u)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && measure(longer, noteSize) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A chart that stands alone: on white, with its labels, legend and notes. */
function compose(figure: Figure, notes: string[], palette: Palette): SVGSVGElement {
  const inner = width - 2 * margin;
  const label = (text: string, x: number, y: number, anchor = "start"): SVGElement =>
    element(
      "text",
      { x, y, "text-anchor": anchor, "font-size": 13 * Math.min(1, inner / measure(text)), fill: palette.ink },
      text,
    );
  const chart = draw(figure, palette, inner);
  const top = figure.yLabel ? 34 : margin;
  chart.setAttribute("x", String(margin));
  chart.setAttribute("y", String(top));
  chart.setAttribute("font-family", font);
  chart.setAttribute("color", palette.faint);
  let y = top + Number(chart.getAttribute("height")) + 18;
  const parts = [label(figure.yLabel, margin, 24), chart, label(figure.xLabel, width / 2, y, "middle")];
  let x = margin;
  y += 28;
  for (const key of figure.keys) {
    const length = 46 + measure(key.label);
    if (x > margin && x + length > width) [x, y] = [margin, y + 20];
    parts.push(
      element("path", { ...swatch(key, palette), transform: `translate(${x} ${y - 10})` }),
      label(key.label, x + 28, y),
    );
    x += length;
  }
  if (notes.length > 0) y += 10;
  for (const line of notes.flatMap((note) => wrap(note, inner))) {
    y += noteSize + 3;
    const size = noteSize * Math.min(1, inner / measure(line, noteSize));
    parts.push(element("text", { x: margin, y, "font-size": size, fill: palette.faint }, `${line} `));
  }
  const height = y + margin;
  const svg = element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": font });
  svg.append(element("title", {}, figure.title), element("rect", { width, height, fill: palette.paper }), ...parts);
  return svg as SVGSVGElement;
}

export const toSVG = (figure: Figure, notes: string[], palette: Palette): Blob =>
  new Blob([new XMLSerializer().serializeToString(compose(figure, notes, palette))], { type: "image/svg+xml" });

export async function toPNG(figure: Figure, notes: string[], palette: Palette): Promise<Blob> {
  const image = new Image();
  // A data address leaves the canvas readable in a sandboxed frame, where a blob's would taint it.
  image.src = `data:image/svg+xml,${encodeURIComponent(await toSVG(figure, notes, palette).text())}`;
  await image.decode();
  const canvas = new OffscreenCanvas(pngScale * image.width, pngScale * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}

export const toPDF = (figure: Figure, notes: string[], palette: Palette): PDF => pdfOf(compose(figure, notes, palette));
