import { areaY, dot, line, ruleX, ruleY } from "@observablehq/plot";
import type { MeanScene, Shot, Stack, Stacks, Trial } from "../engine/operations.gen";
import { dashes, truthKey } from "./effect";
import { areaOpacity, type Figure } from "./figure";
import { scatterFigure } from "./scatter";

export function sceneFigure({ scene, axes }: MeanScene, kink: number): Figure {
  const scatter = scatterFigure(scene.plot, axes.running, axes.outcome, kink);
  return {
    ...scatter,
    keys: [...scatter.keys, { ...truthKey, label: "True mean" }],
    marks: (palette) => [...scatter.marks(palette), line(scene.curve, { stroke: palette.contrast, ...dashes })],
  };
}

export function sweepFigure({ scene, axes }: MeanScene): Figure {
  const { sweep, chosen, truth } = scene;
  const ends = { x: "bandwidth", y1: (t: Trial) => t.interval[0], y2: (t: Trial) => t.interval[1] };
  return {
    title: "The estimate against the bandwidth",
    xLabel: `Bandwidth, in units of ${axes.running}`,
    yLabel: axes.mean,
    keys: [
      { label: "Your estimate", shape: "dot", colour: "accent" },
      { label: "95% intervals", shape: "area", colour: "accent" },
      { label: "Average over samples", shape: "line", colour: "ink" },
      truthKey,
    ],
    marks: (palette) => [
      areaY(sweep, { ...ends, fill: palette.accent, fillOpacity: areaOpacity }),
      line(sweep, { x: "bandwidth", y: "expected", stroke: palette.ink }),
      ruleY([truth], { stroke: palette.contrast, ...dashes }),
      ruleX([chosen], { ...ends, stroke: palette.accent, strokeWidth: 3 }),
      dot([chosen], { x: "bandwidth", y: "estimate", r: 6, fill: palette.accent, stroke: palette.paper }),
    ],
  };
}

/** All methods share one scale, so that their widths compare. Returns nothing for a method without intervals. */
export function stackFigure({ truth, samples, methods }: Stacks, stack: Stack): Figure | undefined {
  if (stack.shots.length === 0) return undefined;
  const ends = [truth, ...methods.flatMap(({ shots }) => shots.flatMap(({ interval }) => interval))];
  const place = { y: "sample", x1: (shot: Shot) => shot.interval[0], x2: (shot: Shot) => shot.interval[1] };
  return {
    title: `Intervals of the ${stack.method} method: ${stack.verdict}`,
    xLabel: "Mean effect",
    yLabel: "",
    keys: [
      { label: "Covers", shape: "line", colour: "accent" },
      { label: "Misses", shape: "line", colour: "contrast" },
      { ...truthKey, colour: "ink" },
    ],
    options: {
      height: 240,
      marginLeft: 10,
      marginRight: 10,
      x: { domain: [Math.min(...ends), Math.max(...ends)] },
      y: { domain: [samples, 1], axis: null, grid: false },
    },
    marks: (palette) => [
      ruleY(stack.shots, {
        ...place,
        filter: (shot: Shot) => !shot.missed,
        stroke: palette.accent,
        strokeOpacity: 0.85,
      }),
      ruleY(stack.shots, { ...place, filter: "missed", stroke: palette.contrast, strokeWidth: 2.2 }),
      ruleX([truth], { stroke: palette.ink, ...dashes, strokeWidth: 1.5 }),
    ],
  };
}
