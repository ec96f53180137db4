import { dot, line, type Markish, ruleX } from "@observablehq/plot";
import type { Bin, Pair, Plot } from "../api";
import { dashes } from "./effect";
import type { Figure, Key, Palette } from "./figure";

export const binsKey: Key = { label: "Bin means", shape: "dot", colour: "faint" };
const adjustedKey: Key = { ...binsKey, label: "Bin means, adjusted for covariates" };
export const fitKey: Key = { label: "Fit", shape: "line", colour: "accent" };
const sharpestKey: Key = { label: "Sharpest smooth curve allowed", shape: "dashes", colour: "contrast" };
export const kinkKey: Key = { label: "Kink", shape: "bar", colour: "ink" };
export const edgesKey: Key = { label: "Edges of the window", shape: "dotted", colour: "ink" };

export const binMarks = (bins: Bin[], palette: Palette): Markish =>
  dot(bins, { x: "x", y: "y", r: 3, fill: palette.faint, fillOpacity: 0.75 });

export const fitMarks = (curve: Pair[], palette: Palette): Markish =>
  line(curve, { stroke: palette.accent, strokeWidth: 2.2 });

export const kinkMarks = (x: number, palette: Palette): Markish =>
  ruleX([x], { stroke: palette.ink, strokeOpacity: 0.7 });

export const edgeMarks = (edges: number[], palette: Palette): Markish =>
  ruleX(edges, { stroke: palette.ink, strokeWidth: 1.3, strokeDasharray: "1.5 3" });

export function intervalMarks({ bins, intervals }: Plot, palette: Palette): Markish {
  const bars = bins.flatMap(({ x }, i) => {
    const ends = intervals?.[i];
    return ends ? [{ x, low: ends[0], high: ends[1] }] : [];
  });
  return ruleX(bars, { x: "x", y1: "low", y2: "high", stroke: palette.faint, strokeOpacity: 0.6 });
}

/** Breaks a fit where it has two points at one x, so that a jump shows as a gap. */
function sides(fit: Pair[]): Pair[][] {
  const right = fit.findIndex(([x], i) => x === fit[i - 1]?.[0]);
  return right < 0 ? [fit] : [fit.slice(0, right), fit.slice(right)];
}

/** A column's bin means against the running variable, with any fit and kink. */
export function scatterFigure(plot: Plot, running: string, column: string, kink?: number): Figure {
  return {
    title: `${column} against ${running}`,
    xLabel: running,
    yLabel: column,
    keys: [
      plot.adjusted ? adjustedKey : binsKey,
      ...(plot.fit ? [fitKey] : []),
      ...(plot.sharpest ? [sharpestKey] : []),
      ...(kink === undefined ? [] : [kinkKey]),
    ],
    marks: (palette) => [
      kink === undefined ? null : kinkMarks(kink, palette),
      binMarks(plot.bins, palette),
      plot.fit && sides(plot.fit).map((side) => fitMarks(side, palette)),
      plot.sharpest && sides(plot.sharpest).map((side) => line(side, { stroke: palette.contrast, ...dashes })),
    ],
  };
}
