// A result's scatter, alone or beside the policy.

import { line } from "@observablehq/plot";
import type { Pair, Plot, Result } from "../api";
import type { ResultView } from "../engine/operations.gen";
import type { Figure, Key, Panels } from "./figure";
import { edgeMarks, edgesKey, intervalMarks, kinkKey, kinkMarks, scatterFigure } from "./scatter";

/** What a scatter shows beyond its bins and its fit. */
export interface ScatterExtras {
  intervals?: boolean;
  edges?: boolean;
}

const statedKey: Key = { label: "Stated policy", shape: "line", colour: "ink" };

const placesIn = ({ bins, fit = [] }: Plot): number[] => [...bins.map(({ x }) => x), ...fit.map(([x]) => x)];

/** Returns none if they lie so far beyond the bins that they would squeeze those together. */
function edgesOf({ plot, spec: { kink } }: Result): number[] {
  const { bandwidth } = plot;
  const reach = Math.max(...placesIn(plot).map((x) => Math.abs(x - kink)));
  return bandwidth && bandwidth <= 2 * reach ? [kink - bandwidth, kink + bandwidth] : [];
}

/** Whether a result has each extra to show. */
export const extrasOf = (result: Result): Required<ScatterExtras> => ({
  intervals: result.plot.intervals?.some(Boolean) ?? false,
  edges: edgesOf(result).length > 0,
});

function withExtras(
  figure: Figure,
  plot: Plot | undefined,
  result: Result,
  view: ResultView,
  extras: ScatterExtras,
): Figure {
  const edges = extras.edges ? edgesOf(result) : [];
  const barred = extras.intervals && plot?.intervals?.some(Boolean) ? plot : undefined;
  const intervalKey: Key = { label: view.intervalLabel, shape: "range", colour: "faint" };
  return {
    ...figure,
    keys: [...figure.keys.toSpliced(1, 0, ...(barred ? [intervalKey] : [])), ...(edges.length > 0 ? [edgesKey] : [])],
    marks: (palette) => [edgeMarks(edges, palette), barred && intervalMarks(barred, palette), ...figure.marks(palette)],
  };
}

function captionOf(opening: string, result: Result, { captions }: ResultView, extras: ScatterExtras): string {
  const has = extrasOf(result);
  return [opening, extras.intervals && has.intervals && captions.intervals, extras.edges && has.edges && captions.edges]
    .filter(Boolean)
    .join(" ");
}

export function outcomeFigure(result: Result, view: ResultView, extras: ScatterExtras = {}): Figure {
  const scatter = scatterFigure(result.plot, view.xLabel, view.yLabel, result.spec.kink);
  const caption = captionOf(view.captions.scatter, result, view, extras);
  return { ...withExtras(scatter, result.plot, result, view, extras), caption };
}

/** The treatment's scatter, or else the arms that the slopes state. */
function policyFigure({ firstStage, spec }: Result, view: ResultView): Figure {
  if (firstStage) return scatterFigure(firstStage.plot, view.xLabel, view.treatmentLabel ?? "", spec.kink);
  const { curve = [], yLabel = "" } = view.policy ?? {};
  return {
    title: `The policy against ${view.xLabel}`,
    xLabel: view.xLabel,
    yLabel,
    keys: [statedKey, kinkKey],
    marks: (palette) => [kinkMarks(spec.kink, palette), line(curve, { stroke: palette.ink, strokeWidth: 2.2 })],
  };
}

/** The policy and the outcome, over one range of the running variable. */
export function policyPanels(result: Result, view: ResultView, extras: ScatterExtras = {}): Panels {
  const treatment = result.firstStage?.plot;
  const places = [
    ...placesIn(result.plot),
    ...(treatment ? placesIn(treatment) : []),
    ...(extras.edges ? edgesOf(result) : []),
  ];
  const domain: Pair = [Math.min(...places), Math.max(...places)];
  const policy = withExtras(policyFigure(result, view), treatment, result, view, extras);
  const outcome = outcomeFigure(result, view, extras);
  const keys = [...outcome.keys, ...policy.keys];
  return {
    title: `Policy and ${outcome.title}`,
    caption: captionOf(view.captions.withPolicy, result, view, extras),
    panels: [
      { heading: "A. Policy", figure: { ...policy, keys, options: { x: { domain } } } },
      { heading: "B. Outcome", figure: { ...outcome, options: { x: { domain } } } },
    ],
  };
}
