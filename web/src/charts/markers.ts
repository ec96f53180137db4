// Markers that a chart and its legend both draw.

import type { SymbolType } from "@observablehq/plot";
import type { Pair } from "../api";

/** A polygon about the origin, with about the area of a circle of radius 1. */
export type Marker = Pair[];

/** Corners at even angles, clockwise from a start in turns from the top, taking the radii in rotation. */
function polygon(corners: number, start: number, ...radii: number[]): Marker {
  return Array.from({ length: corners }, (_, i) => {
    const angle = 2 * Math.PI * (start + i / corners);
    const radius = radii[i % radii.length] ?? 1;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

export const markers = {
  circle: polygon(20, 0, 1),
  triangle: polygon(3, 0, 1.45),
  cross: polygon(8, 1 / 8, 1.7, 0.55),
  square: polygon(4, 1 / 8, 1.25),
  wedge: polygon(3, 1 / 2, 1.45),
  diamond: polygon(4, 0, 1.5, 1),
};

export const symbolOf = (marker: Marker): SymbolType => ({
  draw(context: CanvasPath, area: number) {
    const radius = Math.sqrt(area / Math.PI);
    for (const [i, [x, y]] of marker.entries()) context[i === 0 ? "moveTo" : "lineTo"](radius * x, radius * y);
    context.closePath();
  },
});

/** The marker's SVG path, centred on a point. */
export const outline = (marker: Marker, [left, top]: Pair, radius: number): string =>
  `M${marker.map(([x, y]) => `${(left + radius * x).toFixed(2)} ${(top + radius * y).toFixed(2)}`).join("L")}Z`;
