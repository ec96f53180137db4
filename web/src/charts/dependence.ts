// The two panels that show how the mean effect rests on the method. They share their vertical scale.

import { areaY, dot, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { BoundInterval, Dependence, Pair } from "../api";
import { dashes, times } from "./effect";
import { areaOpacity, type Figure, type Key, type Palette } from "./figure";

/** What the panels say of the result on show. */
export interface Shown {
  method: string;
  /** Its curvature scale, if its method has one. */
  scale?: number;
  yLabel: string;
  intervalLabel: string;
  /** What a scale of 1 stands for. */
  unit: string;
  /** The methods' titles, by their keys. */
  titles: Record<string, string>;
}

interface Estimate {
  x: number | string;
  estimate: number;
  interval: Pair;
  inUse: boolean;
}

const height = 274;
/** A method's title may take two lines. */
const marginBottom = 38;
const inUseKey: Key = { label: "Main estimate", shape: "dot", colour: "contrast" };
const breakdownKey: Key = { label: "Breakdown", shape: "dashes", colour: "ink" };
const low = ({ interval }: Estimate): number => interval[0];
const high = ({ interval }: Estimate): number => interval[1];

/** The effects per a step of the treatment, as the mean effect's label gives them. */
export function dependencePerStep(dependence: Dependence, step: number): Dependence {
  const methods = dependence.methods.map(({ estimate, interval, ...method }) => ({
    ...method,
    estimate: estimate === null ? null : step * estimate,
    interval: interval && times(step, interval),
  }));
  const bounds = dependence.bounds?.map(({ estimate, interval, ...bound }) => ({
    ...bound,
    estimate: step * estimate,
    interval: times(step, interval),
  }));
  return { ...dependence, methods, bounds: bounds ?? null };
}

function domain({ methods, bounds }: Dependence): Pair {
  const ends = [...methods, ...(bounds ?? [])].flatMap(({ estimate, interval }) => [
    estimate ?? 0,
    ...(interval ?? []),
  ]);
  return [Math.min(0, ...ends), Math.max(0, ...ends)];
}

function estimateMarks(estimates: Estimate[], palette: Palette): Markish {
  const colour = ({ inUse }: Estimate): string => (inUse ? palette.contrast : palette.accent);
  return [
    ruleY([0], { stroke: palette.ink }),
    ruleX(estimates, { x: "x", y1: low, y2: high, stroke: colour, strokeWidth: 2 }),
    dot(estimates, { x: "x", y: "estimate", r: 4, fill: colour }),
    dot(estimates, { filter: "inUse", x: "x", y: "estimate", r: 7, stroke: palette.contrast }),
  ];
}

const keys = (estimates: Estimate[], shown: Shown): Key[] => [
  { label: shown.intervalLabel, shape: "bar", colour: "accent" },
  ...(estimates.some(({ inUse }) => inUse) ? [inUseKey] : []),
];

export function methodsFigure(dependence: Dependence, shown: Shown): Figure | undefined {
  const { methods } = dependence;
  const estimates = methods.flatMap(({ method, estimate, interval }) =>
    estimate !== null && interval ? [{ x: method, estimate, interval, inUse: method === shown.method }] : [],
  );
  if (estimates.length === 0) return undefined;
  const tickFormat = (method: string): string =>
    (shown.titles[method] ?? method).replace(" ", "\n").replace("-", "-\n");
  const without = methods.filter(({ interval }) => !interval);
  return {
    title: "Mean effect by method",
    caption: `The mean effect by each method, with its ${shown.intervalLabel}.`,
    xLabel: "Method",
    yLabel: shown.yLabel,
    keys: keys(estimates, shown),
    options: {
      height,
      marginBottom,
      x: { type: "point", domain: methods.map(({ method }) => method), ticks: undefined, tickFormat },
      y: { domain: domain(dependence) },
    },
    marks: (palette) => [
      estimateMarks(estimates, palette),
      text(without, { x: "method", text: () => "none", frameAnchor: "middle", fill: palette.faint }),
    ],
  };
}

/** Where a scale falls among the bounds, which stand one step apart so that each is as easy to choose. */
function position(bounds: BoundInterval[], scale: number): number | undefined {
  const next = bounds.findIndex((bound) => bound.scale >= scale);
  const [before, after] = [bounds[next - 1], bounds[next]];
  return before && after ? next - (after.scale - scale) / (after.scale - before.scale) : undefined;
}

export function boundsFigure(dependence: Dependence, shown: Shown): Figure | undefined {
  const { bounds, breakdown } = dependence;
  if (!bounds?.length) return undefined;
  const estimates = bounds.map((bound, x) => ({ ...bound, x, inUse: bound.scale === shown.scale }));
  const broken = breakdown ? position(bounds, breakdown) : undefined;
  return {
    title: "Mean effect by the curvature allowed",
    caption: `The mean effect and its ${shown.intervalLabel}, under each bound on the curvature of the outcome.`,
    xLabel: `Curvature allowed, in multiples of ${shown.unit} (uneven steps)`,
    yLabel: shown.yLabel,
    keys: [...keys(estimates, shown), ...(broken === undefined ? [] : [breakdownKey])],
    options: {
      height,
      marginBottom,
      x: { domain: [-0.5, bounds.length - 0.5], inset: 0, tickFormat: (x: number) => String(bounds[x]?.scale ?? "") },
      y: { domain: domain(dependence) },
    },
    marks: (palette) => [
      areaY(estimates, { x: "x", y1: low, y2: high, fill: palette.accent, fillOpacity: areaOpacity }),
      broken === undefined ? null : ruleX([broken], { stroke: palette.ink, ...dashes }),
      estimateMarks(estimates, palette),
    ],
  };
}
