import { areaY, dot, line, ruleX, ruleY } from "@observablehq/plot";
import type { Effect, Pair, Point } from "../api";
import type { EffectView } from "../engine/operations.gen";
import { areaOpacity, type Figure, type Key } from "./figure";

const estimateKey: Key = { label: "Estimate", shape: "dot", colour: "accent" };
export const truthKey: Key = { label: "True effect", shape: "dashes", colour: "contrast" };
export const dashes = { strokeDasharray: "5 3", strokeWidth: 2 };

/** A withheld value breaks the line, where null would be drawn as zero. */
export const end =
  (pair: "interval" | "band", which: 0 | 1) =>
  (point: Point): number =>
    point[pair]?.[which] ?? Number.NaN;

/** The estimate on which the interval is centred. */
export const centre = (point: Point): number => point.corrected?.estimate ?? point.estimate ?? Number.NaN;

export const times = (step: number, [low, high]: Pair): Pair => [step * low, step * high];

/** An effect's drawn values per a step of the treatment, as its view gives them. */
export function perStep(effect: Effect, step = 1): Effect {
  const scale = (pair: Pair | null): Pair | null => pair && times(step, pair);
  const points = effect.points.map(({ estimate, corrected, ...point }) => ({
    ...point,
    estimate: estimate === null ? null : step * estimate,
    corrected: corrected && { ...corrected, estimate: step * corrected.estimate },
    interval: scale(point.interval),
    band: scale(point.band),
  }));
  return { ...effect, points };
}

/** Returns nothing when every point is withheld. */
export function effectFigure(effect: Effect, view: EffectView, truth?: number[]): Figure | undefined {
  const shown = effect.points.filter((point) => point.estimate !== null);
  if (shown.length === 0) return undefined;
  const title = `${view.title} effect`;
  const [interval = "", band = ""] = view.header.slice(3, 5);
  const centreKey = shown[0]?.corrected ? { ...estimateKey, label: "Bias-corrected estimate" } : estimateKey;
  const truths = truth ? [truthKey] : [];
  if (shown[0]?.at === null) {
    return {
      title,
      caption: view.caption,
      xLabel: view.yLabel,
      yLabel: "",
      keys: [centreKey, { label: interval, shape: "line", colour: "accent" }, ...truths],
      options: {
        height: 96,
        marginLeft: 18,
        x: { nice: true, grid: true },
        y: { axis: null, grid: false, domain: [-1, 1] },
      },
      marks: (palette) => [
        ruleX([0], { stroke: palette.ink }),
        ruleY(shown, { y: 0, x1: end("band", 0), x2: end("band", 1), stroke: palette.accent, strokeWidth: 3 }),
        dot(shown, { x: centre, y: 0, r: 6, fill: palette.accent, stroke: palette.paper }),
        truth && ruleX(truth, { stroke: palette.contrast, ...dashes }),
      ],
    };
  }
  const { points } = effect;
  // An area needs two neighbours, so a point that stands alone gets its band as a broad bar.
  const alone = points.filter((point, i) => point.band && !points[i - 1]?.band && !points[i + 1]?.band);
  const dense = points.length > 30;
  return {
    title,
    caption: view.caption,
    xLabel: view.xLabel,
    yLabel: view.yLabel,
    keys: [
      estimateKey,
      { label: interval, shape: "bar", colour: "accent" },
      { label: `Uniform ${band}`, shape: "area", colour: "accent" },
      ...truths,
    ],
    marks: (palette) => [
      areaY(points, {
        x: "at",
        y1: end("band", 0),
        y2: end("band", 1),
        fill: palette.accent,
        fillOpacity: areaOpacity,
      }),
      ruleX(alone, {
        x: "at",
        y1: end("band", 0),
        y2: end("band", 1),
        stroke: palette.accent,
        strokeOpacity: areaOpacity,
        strokeWidth: 16,
      }),
      ruleY([0], { stroke: palette.ink }),
      ruleX(shown, {
        x: "at",
        y1: end("interval", 0),
        y2: end("interval", 1),
        stroke: palette.accent,
        strokeWidth: dense ? 0.6 : 1.6,
      }),
      line(points, {
        x: "at",
        y: centre,
        stroke: palette.accent,
        strokeWidth: 1.2,
      }),
      dot(shown, { x: "at", y: centre, r: dense ? 1.8 : 4, fill: palette.accent }),
      truth && line(points, { x: "at", y: truth, stroke: palette.contrast, ...dashes }),
    ],
  };
}
