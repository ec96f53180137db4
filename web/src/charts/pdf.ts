// Turns a figure's SVG into a vector PDF of one page. The browser resolves its styles and positions.

import type { Glyph } from "./font";
import { type Metadata, software } from "./metadata";
import { hex16, pdfFile, stream, textString } from "./pdf-file";
import { fontObjects, typeset } from "./pdf-fonts";
import { op, outlineOf } from "./pdf-shapes";

const pointsPerPixel = 0.75;

interface Page {
  width: number;
  height: number;
  content: string[];
  /** The pairs of fill and stroke opacity in use, as graphics states. */
  opacities: string[];
  /** Those in use, by their ids. */
  glyphs: Map<number, Glyph>;
  lacking: Set<string>;
}

const numbersIn = (style: string): number[] => (style.match(/[\d.]+/g) ?? []).map(Number);

/** A grey is written as one, so that a press uses black ink alone. */
function colour(paint: string, grey: string, rgb: string): string[] {
  if (paint === "none") return [];
  const [r = 0, g = 0, b = 0] = numbersIn(paint).map((channel) => channel / 255);
  return [r === g && g === b ? op(grey, r) : op(rgb, r, g, b)];
}

function pen(page: Page, style: CSSStyleDeclaration): string[] {
  const opacity = `<< /ca ${style.fillOpacity} /CA ${style.strokeOpacity} >>`;
  if (!page.opacities.includes(opacity)) page.opacities.push(opacity);
  return [
    `/G${page.opacities.indexOf(opacity)} gs`,
    ...colour(style.fill, "g", "rg"),
    ...colour(style.stroke, "G", "RG"),
    op("w", Number.parseFloat(style.strokeWidth)),
    op("J", ["butt", "round", "square"].indexOf(style.strokeLinecap)),
    op("j", style.strokeLinejoin === "round" ? 1 : 0),
    `[${numbersIn(style.strokeDasharray).join(" ")}] 0 d`,
  ];
}

function shape(element: SVGGeometryElement, { fill, stroke }: CSSStyleDeclaration): string[] {
  const outline = outlineOf(element);
  if (outline.length === 0) return [];
  if (stroke === "none") return [...outline, fill === "none" ? "n" : "f"];
  // A fill with no area would show as a hairline, through the gaps of a dashed line.
  const flat = outline.length === 2;
  return [...outline, fill === "none" || flat ? "S" : "B"];
}

function text(page: Page, element: SVGTextContentElement, style: CSSStyleDeclaration): string[] {
  const own = [...element.childNodes].map((node) => (node instanceof Text ? node.data : "")).join("");
  const count = element.getNumberOfChars();
  if (!own.trim() || count === 0) return [];
  const { glyphs, width, lacking } = typeset(own.trim());
  for (const glyph of glyphs) page.glyphs.set(glyph.id, glyph);
  for (const character of lacking) page.lacking.add(character);
  // The browser's font may differ from ours, so only its anchor is kept.
  const share = ["start", "middle", "end"].indexOf(style.textAnchor) / 2;
  const [start, end] = [element.getStartPositionOfChar(0), element.getEndPositionOfChar(count - 1)];
  const anchor = start.x + share * (end.x - start.x);
  const size = Number.parseFloat(style.fontSize);
  const x = anchor - share * width * size;
  // A stroke around text clears the lines behind it.
  const clearing = ["q", ...colour(style.stroke, "g", "rg"), op("re f Q", x, start.y - size, width * size, 1.3 * size)];
  return [
    ...(style.stroke === "none" ? [] : clearing),
    "BT",
    op("Tm", 1, 0, 0, -1, x, start.y),
    `/F ${op("Tf", size)} <${glyphs.map(({ id }) => hex16(id)).join("")}> Tj`,
    "ET",
  ];
}

function paint(svg: SVGSVGElement): Page {
  const { width, height } = svg.viewBox.baseVal;
  const flip = op("cm", pointsPerPixel, 0, 0, -pointsPerPixel, 0, pointsPerPixel * height);
  const page: Page = { width, height, content: [flip], opacities: [], glyphs: new Map(), lacking: new Set() };
  const fromScreen = DOMMatrix.fromMatrix(svg.getScreenCTM() ?? undefined).inverse();
  for (const element of svg.querySelectorAll("*")) {
    if (!(element instanceof SVGGeometryElement || element instanceof SVGTextContentElement)) continue;
    const style = getComputedStyle(element);
    const { a, b, c, d, e, f } = fromScreen.multiply(element.getScreenCTM() ?? undefined);
    const marks = element instanceof SVGGeometryElement ? shape(element, style) : text(page, element, style);
    page.content.push(["q", op("cm", a, b, c, d, e, f), ...pen(page, style), ...marks, "Q"].join("\n"));
  }
  return page;
}

function write({ width, height, content, opacities, glyphs }: Page, { title, caption, settings }: Metadata): Blob {
  const states = opacities.map((opacity, i) => `/G${i} ${opacity}`).join(" ");
  const box = op("", 0, 0, pointsPerPixel * width, pointsPerPixel * height);
  const info = { Title: title, Subject: caption, Keywords: settings, Creator: software };
  const entries = Object.entries(info).map(([key, value]) => `/${key} ${textString(value)}`);
  return pdfFile([
    "<< /Type /Catalog /Pages 3 0 R >>",
    `<< ${entries.join("\n")} >>`,
    "<< /Type /Pages /Kids [4 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 3 0 R /MediaBox [${box}] /Contents 5 0 R
/Resources << /Font << /F 6 0 R >> /ExtGState << ${states} >> >> >>`,
    stream(content.join("\n")),
    ...fontObjects([...glyphs.values()], 6),
  ]);
}

export interface PDF {
  file: Blob;
  /** Characters that the font lacks, which the file gives as code points. */
  lacking: string[];
}

export function pdfOf(svg: SVGSVGElement, metadata: Metadata): PDF {
  // Only an element in the document has styles and positions. The shadow keeps the page's own styles out.
  const stage = document.createElement("div");
  stage.style.cssText = "all: initial; position: fixed; top: 0; left: 0; visibility: hidden";
  stage.attachShadow({ mode: "closed" }).append(svg);
  document.body.append(stage);
  try {
    const page = paint(svg);
    return { file: write(page, metadata), lacking: [...page.lacking] };
  } finally {
    stage.remove();
  }
}
