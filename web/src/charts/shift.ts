import { dot, line } from "@observablehq/plot";
import type { Shift } from "../engine/operations.gen";
import { dashes } from "./effect";
import type { Figure } from "./figure";

export function shiftFigure({ before, after, beforeLabel, afterLabel, xLabel, yLabel, caption }: Shift): Figure {
  const r = before.length > 30 ? 1.5 : 3;
  return {
    title: `Distribution of ${xLabel}, before and after a rise`,
    caption,
    xLabel,
    yLabel,
    keys: [
      { label: beforeLabel, shape: "line", colour: "accent" },
      { label: afterLabel, shape: "dashes", colour: "contrast" },
    ],
    options: { y: { domain: [0, 1] } },
    marks: (palette) => [
      line(before, { stroke: palette.accent, strokeWidth: 2 }),
      dot(before, { r, fill: palette.accent }),
      line(after, { stroke: palette.contrast, ...dashes }),
      dot(after, { r, fill: palette.paper, stroke: palette.contrast }),
    ],
  };
}
