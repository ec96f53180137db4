// The plot area of a saved figure, with margins that are just as wide as its ticks' labels need.

import { frame } from "@observablehq/plot";
import { type Drawing, type Figure, plotOf } from "./figure";
import { wrap } from "./font";
import { type Block, leading, type Style, smallSize } from "./paper-text";
import { element } from "./svg";

/** Marks are made for a screen, and are drawn finer on paper, the more so in a narrow figure. Text is not. */
const zoomAt = (width: number): number => (width < 400 ? 0.72 : 0.9);

/** These are in the figure's pixels. */
const tickRoom = 9;
const labelGap = 5;
const top = 5;

export interface Margins {
  left: number;
  right: number;
  bottom: number;
}

interface Tick {
  node: SVGTextElement;
  x: number;
  width: number;
}

/** A plot area's usual height at a width, with its ticks. */
export const plotHeight = ({ options }: Figure, width: number): number =>
  options?.height ? zoomAt(width) * options.height : Math.round(110 + 0.3 * width);

function drawn(figure: Figure, style: Style, width: number, height: number, margins: Margins): Drawing {
  const zoom = zoomAt(width);
  const { palette } = style;
  const axisLine = { stroke: palette.ink, strokeWidth: 0.9 };
  const framed: Figure = {
    ...figure,
    options: { ...figure.options, height: height / zoom },
    marks: () => [
      frame({ anchor: "bottom", ...axisLine }),
      figure.options?.y?.axis === null ? null : frame({ anchor: "left", ...axisLine }),
      ...figure.marks(palette),
    ],
  };
  const layout = {
    width: width / zoom,
    marginTop: top / zoom,
    marginLeft: margins.left / zoom,
    marginRight: margins.right / zoom,
    marginBottom: margins.bottom / zoom,
  };
  return plotOf(framed, palette, layout, { x: Math.max(5, Math.floor(width / 75)), yTickSize: 5 });
}

function ticksOf(drawing: Drawing, axis: "x" | "y", zoom: number, { measure }: Style): Tick[] {
  return [...drawing.querySelectorAll<SVGTextElement>(`[aria-label="${axis}-axis tick label"] text`)].map((node) => {
    const lines = node.children.length > 0 ? [...node.children] : [node];
    return {
      node,
      x: zoom * (node.transform.baseVal[0]?.matrix.e ?? 0),
      width: smallSize * Math.max(...lines.map((line) => measure(line.textContent ?? ""))),
    };
  });
}

/** Ticks of different facets have different parents, and places of their own. */
const crowded = (ticks: Tick[]): boolean =>
  ticks.some((tick, i) => {
    const next = ticks[i + 1];
    return (
      next?.node.parentNode === tick.node.parentNode &&
      (tick.width + next.width) / 2 + labelGap > Math.abs(next.x - tick.x)
    );
  });

/** Leaves labels on every second tick, or every third, until they stand clear. */
function thinOut(ticks: Tick[]): void {
  const labelled = ticks.filter(({ width }) => width > 0);
  const zero = labelled.findIndex(({ node }) => Number(node.textContent) === 0);
  const every = (step: number): Tick[] => labelled.filter((_, i) => (i - Math.max(0, zero)) % step === 0);
  let step = 1;
  while (crowded(every(step))) step++;
  for (const tick of labelled) if (!every(step).includes(tick)) tick.node.remove();
}

/** Each name of a category wraps within its own share of the axis. */
function wrapNames(ticks: Tick[], step: number, { measure }: Style): void {
  for (const { node } of ticks.filter(({ width }) => width > step - labelGap)) {
    const name = [...node.childNodes].map((line) => line.textContent).join(" ");
    const lines = wrap(name, (step - labelGap) / smallSize, measure);
    node.replaceChildren(...lines.map((line, i) => element("tspan", { x: 0, y: `${0.71 + i * leading}em` }, line)));
  }
}

/** Draws the plot area with labels that do not overlap. */
function labelled(figure: Figure, style: Style, width: number, height: number, margins: Margins): Drawing {
  const drawing = drawn(figure, style, width, height, margins);
  const zoom = zoomAt(width);
  const ticks = ticksOf(drawing, "x", zoom, style);
  const step = drawing.scale("x")?.step;
  if (step) wrapNames(ticks, zoom * step, style);
  else thinOut(ticks);
  return drawing;
}

/** The margins that hold a figure's labels at a width, or its own if those are wider. */
export function marginsOf(figure: Figure, style: Style, width: number): Margins {
  const zoom = zoomAt(width);
  const { marginLeft = 0, marginRight = 0, marginBottom = 0 } = figure.options ?? {};
  let margins = { left: Math.max(1, zoom * marginLeft), right: Math.max(1, zoom * marginRight), bottom: 20 };
  // The first pass makes room on the left, which moves the labels below, and the second sees where they stand then.
  for (let pass = 0; pass < 2; pass++) {
    const drawing = labelled(figure, style, width, plotHeight(figure, width), margins);
    const below = ticksOf(drawing, "x", zoom, style);
    const beside = ticksOf(drawing, "y", zoom, style);
    const lines = Math.max(1, ...below.map(({ node }) => node.children.length));
    const before = Math.max(0, ...below.map((tick) => tick.width / 2 + 1 - tick.x));
    const after = Math.max(0, ...below.map((tick) => tick.x + tick.width / 2 + 1 - width));
    margins = {
      left: Math.max(margins.left + before, ...beside.map((tick) => tick.width + tickRoom * zoom)),
      right: margins.right + after,
      bottom: Math.max(zoom * marginBottom, tickRoom * zoom + smallSize * leading * lines),
    };
  }
  return margins;
}

/** A group of plain shapes and text, with no style sheet, so that word processors and editors draw it as browsers do. */
export function plotBlock(figure: Figure, style: Style, width: number, height: number, margins: Margins): Block {
  const drawing = labelled(figure, style, width, height, margins);
  const zoom = zoomAt(width);
  drawing.querySelector("style")?.remove();
  for (const mark of drawing.querySelectorAll("*")) {
    mark.removeAttribute("font-size");
    mark.removeAttribute("aria-label");
    for (const paint of ["fill", "stroke"]) {
      if (mark.getAttribute(paint) === "currentColor") mark.setAttribute(paint, style.palette.ink);
    }
  }
  const attributes = {
    transform: `scale(${zoom})`,
    "font-size": (smallSize / zoom).toFixed(3),
    "text-anchor": "middle",
  };
  return { node: element("g", attributes, ...drawing.children), height };
}
