import { type Markish, type Plot, type PlotOptions, plot } from "@observablehq/plot";
import { type Marker, markers, outline } from "./markers";

export interface Palette {
  ink: string;
  faint: string;
  accent: string;
  contrast: string;
  green: string;
  purple: string;
  paper: string;
}

/** Follows the page's theme. */
export const screen: Palette = {
  ink: "var(--ink)",
  faint: "var(--faint)",
  accent: "var(--accent)",
  contrast: "var(--contrast)",
  green: "var(--green)",
  purple: "var(--purple)",
  paper: "var(--card)",
};

/** For files, which have no style sheet. */
export const print: Palette = {
  ink: "#1b2430",
  faint: "#5b6675",
  accent: "#17609c",
  contrast: "#b8480f",
  green: "#1d8560",
  purple: "#8a4bb0",
  paper: "#ffffff",
};

/** A palette without colour, from the shades that stand out most to those that stand out least. */
const greys = (strong: string, middle: string, weak: string, paper: string): Palette => ({
  ink: strong,
  accent: strong,
  faint: middle,
  green: middle,
  contrast: weak,
  purple: weak,
  paper,
});

export const screenGrey = greys(
  "light-dark(#111111, #eeeeee)",
  "light-dark(#626262, #b0b0b0)",
  "light-dark(#909090, #808080)",
  screen.paper,
);

export const printGrey = greys("#111111", "#626262", "#909090", print.paper);

export interface Key {
  label: string;
  shape: "dot" | "line" | "dashes" | "bar" | "range" | "dotted" | "area";
  colour: keyof Palette;
  /** Drawn in place of the shape. */
  marker?: Marker;
}

/** A chart, independent of its size and colours. */
export interface Figure {
  /** Names the chart for a screen reader, and its file. */
  title: string;
  /** Tells the reader of a paper what it shows. Without one, its caption opens with its title. */
  caption?: string;
  xLabel: string;
  yLabel: string;
  keys: Key[];
  marks(palette: Palette): Markish[];
  /** Overrides of the scales, or a fixed height. */
  options?: PlotOptions;
}

/** Charts that are saved as one figure, with one legend. They share their horizontal axis. */
export interface Panels extends Pick<Figure, "title" | "caption"> {
  panels: { heading: string; figure: Figure }[];
}

export const areaOpacity = 0.16;

export type Drawing = SVGSVGElement & Plot;

/** The plot area with its ticks, in a layout: its size and margins. */
export function plotOf(
  figure: Figure,
  palette: Palette,
  layout: PlotOptions,
  ticks: { x: number; yTickSize: number },
): Drawing {
  const { x, y, ...options } = figure.options ?? {};
  const drawing = plot({
    ...options,
    ...layout,
    style: { color: palette.faint, background: "none", fontSize: "12px", fontFamily: "inherit", overflow: "visible" },
    x: { label: null, ticks: ticks.x, inset: 8, ...x },
    y: { label: null, ticks: 5, grid: true, tickSize: ticks.yTickSize, inset: 6, ...y },
    marks: figure.marks(palette),
  }) as Drawing;
  // Plot sets a tick's lines solid, and a scale has no option for that.
  for (const line of drawing.querySelectorAll('tspan[dy="1em"]')) line.setAttribute("dy", "1.15em");
  return drawing;
}

/** Draws the plot area for the screen. Labels are set outside it, where they can wrap. */
export function draw(figure: Figure, palette: Palette, width: number): Drawing {
  const usualHeight = Math.round(Math.min(320, Math.max(200, width * 0.56)));
  const {
    height = usualHeight,
    marginTop = 10,
    marginRight = 18,
    marginBottom = 24,
    marginLeft,
  } = figure.options ?? {};
  const layout = { width, height, marginTop, marginRight, marginBottom };
  const ticks = { x: Math.max(3, Math.floor(width / 90)), yTickSize: 0 };
  const render = (left: number): Drawing =>
    plotOf(figure, palette, { ...layout, marginLeft: marginLeft ?? left }, ticks);
  let svg = render(48);
  const longest = Math.max(
    0,
    ...[...svg.querySelectorAll('[aria-label="y-axis tick label"] text')].map((tick) => tick.textContent?.length ?? 0),
  );
  if (longest > 6) svg = render(8 + 7 * longest);
  // Plot labels its groups, which have no role that allows it; the whole is one image instead.
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", figure.title);
  return svg;
}

/** The SVG attributes of a key's swatch, drawn in a box 22 wide and 12 high. */
export function swatch({ shape, colour, marker }: Key, palette: Palette): Record<string, string> {
  if (marker) return { d: outline(marker, [11, 6], 4), fill: palette[colour] };
  if (shape === "range") {
    return { d: `M11 0v12${outline(markers.circle, [11, 6], 2)}`, fill: palette[colour], stroke: palette[colour] };
  }
  const [d, width] = {
    dot: ["M11 6h0.01", "7"],
    line: ["M1 6h20", "2"],
    dashes: ["M1 6h20", "2"],
    bar: ["M11 0v12", "2"],
    dotted: ["M11 0v12", "1.5"],
    area: ["M1 6h20", "12"],
  }[shape] as [string, string];
  const dashes: Partial<Record<Key["shape"], string>> = { dashes: "5 3", dotted: "1.5 2" };
  return {
    d,
    fill: "none",
    stroke: palette[colour],
    "stroke-width": width,
    "stroke-linecap": shape === "dot" ? "round" : "butt",
    "stroke-dasharray": dashes[shape] ?? "none",
    "stroke-opacity": shape === "area" ? String(1.5 * areaOpacity) : "1",
  };
}
