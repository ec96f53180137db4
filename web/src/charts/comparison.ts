// The charts of one effect across a comparison's columns.

import type { Comparison } from "../api";
import type { ComparisonView } from "../engine/operations.gen";
import type { Figure, Panels } from "./figure";
import { hasGrid, maxCurves, overlayFigure, overlaySpots, type Series } from "./overlay";
import { robustnessChart } from "./robustness";
import type { Spot } from "./spots";

interface Described {
  comparison: Comparison;
  view: ComparisonView;
}

export interface Charted {
  figure: Figure;
  spots: Spot[];
}

/** It has a gap for a column that lacks the effect. */
function columnsOf({ comparison, view }: Described, name: string): (Series | undefined)[] {
  return comparison.columns.map(({ result }, i) => {
    const { title = "", view: own } = view.columns[i] ?? {};
    const effect = result?.effects.find((other) => other.name === name);
    const words = own?.effects.find((other) => other.name === name);
    return effect && words && { title, effect, view: words, step: own?.step };
  });
}

export const seriesOf = (described: Described, name: string): Series[] =>
  columnsOf(described, name).filter((one) => one !== undefined);

/** The series whose effects are in the same units, and so can share an axis. */
export function byUnits(series: Series[]): Series[][] {
  const units = ({ view }: Series): string => `${view.xLabel}\n${view.yLabel}`;
  return [...new Set(series.map(units))].map((unit) => series.filter((one) => units(one) === unit));
}

function inCharts(series: Series[]): Series[][] {
  const size = series.some(hasGrid) ? maxCurves : series.length;
  return series.flatMap((_, i) => (i % size === 0 ? [series.slice(i, i + size)] : []));
}

export function overlays(described: Described, name: string, together = false): Charted[] {
  const series = seriesOf(described, name);
  const caption = described.view.captions[name];
  return (together ? [series] : byUnits(series))
    .flatMap(inCharts)
    .map((some) => ({ figure: { ...overlayFigure(some), caption }, spots: overlaySpots(some) }));
}

export interface Robustness {
  charts: (Charted & { heading: string })[];
  /** All of them, as one figure. */
  whole: Panels;
}

/** Absent unless the study has a grid, and the effect one point. */
export function robustness(described: Described, name: string): Robustness | undefined {
  const { grid } = described.view;
  const columns = columnsOf(described, name);
  if (!grid || columns.some((one) => one && hasGrid(one))) return undefined;
  const charts = grid.panels.map((panel, i) => ({
    heading: grid.panels.length > 1 ? `${String.fromCodePoint(65 + (i % 26))}. ${panel.title}` : panel.title,
    ...robustnessChart(grid, panel, columns),
  }));
  const title = `${seriesOf(described, name)[0]?.view.title} effect by ${grid.setting}`;
  return { charts, whole: { title, caption: described.view.captions[name], panels: charts } };
}
