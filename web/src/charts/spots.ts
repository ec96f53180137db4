// The values that a chart gives on hover and on focus.

import type { Bin, ConfidenceSet, Pair, Plot, Point } from "../api";
import type { EffectView } from "../engine/operations.gen";
import { centre, times } from "./effect";

/** A place in a chart, in its own units, and what is said of it. */
export interface Spot {
  x: number;
  y: number;
  lines: string[];
  /** What a click there does, or Enter. Such a spot is easier to reach than its neighbours. */
  pick?(): void;
}

/** Making a format takes longer than drawing a chart's worth of numbers with one. */
export const { format: count } = new Intl.NumberFormat("en-US");

/** Rounds to the third digit of a width. */
function rounder(width: number): (value: number) => string {
  const digits = Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(width || 1))));
  return (value) => value.toFixed(digits);
}

export function spell(estimate: number, [low, high]: Pair): string {
  const round = rounder(high - low);
  return `${round(estimate)}, from ${round(low)} to ${round(high)}`;
}

/** A set is per unit, and this spells it for a step. */
export function spellSet({ shape, bounds }: ConfidenceSet, step: number): string {
  if (!bounds) return "every value";
  const [low, high] = times(step, bounds);
  const between = [low, high].map(rounder(high - low)).join(" to ");
  return shape === "outside" ? `every value outside ${between}` : between;
}

/** With onPick, a bin can be picked, and gives its place as its tip spells it. */
export function binSpots(bins: Bin[], xLabel: string, yLabel: string, onPick?: (x: string) => void): Spot[] {
  const along = (values: number[]): ((value: number) => string) => rounder(Math.max(...values) - Math.min(...values));
  const [roundX, roundY] = [along(bins.map(({ x }) => x)), along(bins.map(({ y }) => y))];
  return bins.map(({ x, y, rows }) => ({
    x,
    y,
    lines: [`${xLabel}: ${roundX(x)}`, `${yLabel}: ${roundY(y)}`, `Means of ${count(rows)} rows`],
    pick: onPick && (() => onPick(roundX(x))),
  }));
}

/** Adds each bin's interval to its spot. */
export const withIntervals = (spots: Spot[], { intervals }: Plot, label: string): Spot[] =>
  spots.map((spot, i) => {
    const ends = intervals?.[i];
    if (!ends) return spot;
    return { ...spot, lines: [...spot.lines, `${label}: ${ends.map(rounder(ends[1] - ends[0])).join(" to ")}`] };
  });

/** The points are per step already. One without a grid lies along the horizontal axis, in a row. */
export function effectSpots(points: Point[], view: EffectView, row = 0): Spot[] {
  const [intervalLabel, bandLabel] = view.header.slice(3, 5);
  return points.flatMap((point) => {
    const { at, interval, band, corrected } = point;
    if (!interval || !band) return [];
    const round = rounder(interval[1] - interval[0]);
    const ends = (pair: Pair): string => pair.map(round).join(" to ");
    const lines = [
      ...(at === null ? [] : [`${view.xLabel}: ${Number(at.toPrecision(5))}`]),
      `${corrected ? "Bias-corrected estimate" : "Estimate"}: ${round(centre(point))}`,
      `${intervalLabel}: ${ends(interval)}`,
      ...(String(band) === String(interval) ? [] : [`${bandLabel}: ${ends(band)}`]),
    ];
    return [at === null ? { x: centre(point), y: row, lines } : { x: at, y: centre(point), lines }];
  });
}
