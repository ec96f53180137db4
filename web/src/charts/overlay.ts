// Charts of several columns at once. Each has its own marker as well as its colour, so they can be told apart in grey.

import { dot, line, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { Effect, Point } from "../api";
import type { EffectView } from "../engine/operations.gen";
import { centre, end, perStep } from "./effect";
import type { Figure, Key, Palette } from "./figure";
import { wrap } from "./font";
import { type Marker, markers, symbolOf } from "./markers";
import { effectSpots, type Spot } from "./spots";

export interface Series {
  title: string;
  effect: Effect;
  view: EffectView;
  /** The units of the treatment per which its view gives effects. */
  step?: number;
}

const styles: { colour: keyof Palette; marker: Marker }[] = [
  { colour: "accent", marker: markers.circle },
  { colour: "contrast", marker: markers.triangle },
  { colour: "ink", marker: markers.cross },
  { colour: "green", marker: markers.square },
  { colour: "purple", marker: markers.wedge },
  { colour: "faint", marker: markers.diamond },
];

/** More curves than this share no chart. */
export const maxCurves = styles.length;

export const styleAt = (i: number): (typeof styles)[number] =>
  styles[i % styles.length] ?? { colour: "accent", marker: markers.circle };

export const pointsOf = ({ effect, step }: Series): Point[] => perStep(effect, step).points;

export const hasGrid = ({ effect }: Series): boolean => effect.points[0]?.at !== null;

/** A title's line has this much room, in multiples of the font's size. That fits a phone, and one column of a paper. */
const titleRoom = 23;
const lineHeight = 20;

/** One row for each series, named above its interval. */
function rows(series: Series[], title: string, xLabel: string, interval: string): Figure {
  const titles = series.map((one) => wrap(one.title, titleRoom));
  const extraHeight = lineHeight * (Math.max(...titles.map((lines) => lines.length)) - 1);
  const rowHeight = 42 + extraHeight;
  const marks = (palette: Palette, one: Series, i: number): Markish[] => {
    const { colour, marker } = styleAt(i);
    const [points, stroke] = [pointsOf(one), palette[colour]];
    return [
      text([titles[i]?.join("\n")], {
        y: i,
        dy: -11,
        lineAnchor: "bottom",
        lineHeight: 1.3,
        frameAnchor: "left",
        fill: palette.ink,
        stroke: palette.paper,
        strokeWidth: 5,
      }),
      ruleY(points, { y: i, x1: end("interval", 0), x2: end("interval", 1), stroke, strokeWidth: 2.5 }),
      dot(points, { y: i, x: centre, symbol: symbolOf(marker), r: 5.5, fill: stroke, stroke: palette.paper }),
    ];
  };
  return {
    title,
    xLabel,
    yLabel: "",
    keys: [{ label: interval, shape: "line", colour: "faint" }],
    options: {
      height: rowHeight * series.length + 44,
      marginLeft: 18,
      x: { nice: true, grid: true },
      y: { axis: null, grid: false, type: "linear", domain: [series.length - 1 + 13 / rowHeight, 17 / rowHeight - 1] },
    },
    marks: (palette) => [ruleX([0], { stroke: palette.ink }), ...series.flatMap((one, i) => marks(palette, one, i))],
  };
}

/** Pixels between the series at one point, so that no interval hides another. */
const dodge = 5;

function curves(series: Series[], title: string, xLabel: string, yLabel: string, interval: string): Figure {
  const marks = (palette: Palette, one: Series, i: number): Markish[] => {
    const { colour, marker } = styleAt(i);
    const [points, stroke] = [pointsOf(one), palette[colour]];
    const dense = points.length > 30;
    const place = { x: "at", dx: dense ? 0 : dodge * (i - (series.length - 1) / 2) };
    return [
      ruleX(points, { ...place, y1: end("interval", 0), y2: end("interval", 1), stroke, strokeOpacity: 0.6 }),
      line(points, { ...place, y: centre, stroke, strokeWidth: 1.3 }),
      dot(points, { ...place, y: centre, symbol: symbolOf(marker), r: dense ? 2.5 : 4, fill: stroke }),
    ];
  };
  const keys = series.map(({ title }, i): Key => ({ label: title, shape: "dot", ...styleAt(i) }));
  return {
    title,
    xLabel,
    yLabel,
    keys: [...keys, { label: interval, shape: "bar", colour: "faint" }],
    options: { x: { inset: 8 + (dodge * series.length) / 2 } },
    marks: (palette) => [ruleY([0], { stroke: palette.ink }), ...series.flatMap((one, i) => marks(palette, one, i))],
  };
}

export const overlaySpots = (series: Series[]): Spot[] =>
  series.flatMap((one, row) =>
    effectSpots(pointsOf(one), one.view, row).map((spot) => ({ ...spot, lines: [one.title, ...spot.lines] })),
  );

/** What all the series call a thing, if they agree. */
function shared(series: Series[], word: (view: EffectView) => string | undefined, otherwise: string): string {
  const [first, ...others] = new Set(series.map(({ view }) => word(view)));
  return first !== undefined && others.length === 0 ? first : otherwise;
}

export const intervalLabel = (series: Series[]): string =>
  shared(series, (view) => view.header[3], "Interval, at each column's own level");

/** Overlays one effect of several columns. */
export function overlayFigure(series: Series[]): Figure {
  const title = `${shared(series, (view) => view.title, "Each")} effect: ${series.map(({ title }) => title).join("; ")}`;
  const effect = shared(series, (view) => view.yLabel, "Effect, in each column's own units");
  const interval = intervalLabel(series);
  const grid = shared(series, (view) => view.xLabel, "Each column's own outcome");
  return series.some(hasGrid) ? curves(series, title, grid, effect, interval) : rows(series, title, effect, interval);
}
