// A grid's estimates and intervals, against the setting that varies.

import { dot, type Markish, ruleX, ruleY } from "@observablehq/plot";
import type { GridPanel, GridView } from "../engine/operations.gen";
import { centre, end } from "./effect";
import type { Figure, Key, Palette } from "./figure";
import { wrap } from "./font";
import { symbolOf } from "./markers";
import { intervalLabel, pointsOf, type Series, styleAt } from "./overlay";
import { effectSpots, type Spot } from "./spots";

/** Pixels between the series at one value, so that no interval hides another. */
const dodge = 9;

/** A tick's words have this much room in all, in multiples of the font's size. That fits one column of a paper. */
const tickRoom = 19;
const tickLineHeight = 14;

/** Numbers stand at their places, and other values evenly. */
const placeOf = ({ places }: GridView, value: number): number => places?.[value] ?? value;

function axisOf(grid: GridView): NonNullable<Figure["options"]> {
  const places = grid.values.map((_, i) => placeOf(grid, i));
  const labels = grid.values.map((value) => (grid.places ? [value] : wrap(value, tickRoom / places.length)));
  const low = Math.min(...places);
  const high = Math.max(...places);
  const margin = (high - low) / (places.length - 1) / 2;
  const tickFormat = (place: number): string => labels[places.indexOf(place)]?.join("\n") ?? "";
  return {
    marginBottom: 11 + tickLineHeight * Math.max(...labels.map((lines) => lines.length)),
    x: { type: "linear", domain: [low - margin, high + margin], ticks: places, tickFormat, inset: 0 },
    y: { nice: true },
  };
}

/** One outcome's panel. The columns are the comparison's, with a gap for any that lacks the effect. */
export function robustnessChart(
  grid: GridView,
  panel: GridPanel,
  columns: (Series | undefined)[],
): { figure: Figure; spots: Spot[] } {
  // A series keeps its marker from panel to panel.
  const titles = [...new Set(grid.panels.flatMap(({ series }) => series.map(({ title }) => title)))];
  const entries = panel.series.flatMap(({ title, columns: own }, k) =>
    own.flatMap((column, value) => {
      const one = columns[column];
      const dx = dodge * (k - (panel.series.length - 1) / 2);
      return one ? [{ one, x: placeOf(grid, value), dx, ...styleAt(titles.indexOf(title)) }] : [];
    }),
  );
  const marks = (palette: Palette): Markish[] =>
    entries.flatMap(({ one, x, dx, colour, marker }) => [
      ruleX(pointsOf(one), {
        x: () => x,
        dx,
        y1: end("interval", 0),
        y2: end("interval", 1),
        stroke: palette[colour],
        strokeWidth: 1.6,
      }),
      dot(pointsOf(one), { x: () => x, dx, y: centre, symbol: symbolOf(marker), r: 4, fill: palette[colour] }),
    ]);
  const keys = panel.series.map(
    ({ title }): Key => ({ label: title || "Estimate", shape: "dot", ...styleAt(titles.indexOf(title)) }),
  );
  const interval: Key = { label: intervalLabel(entries.map(({ one }) => one)), shape: "bar", colour: "faint" };
  return {
    figure: {
      title: `${panel.title}, by ${grid.setting}`,
      xLabel: grid.setting,
      yLabel: grid.yLabel,
      keys: [...keys, interval],
      options: axisOf(grid),
      marks: (palette) => [ruleY([0], { stroke: palette.ink }), ...marks(palette)],
    },
    spots: entries.flatMap(({ one, x }) =>
      effectSpots(pointsOf(one), one.view).map((spot) => ({ x, y: spot.x, lines: [one.title, ...spot.lines] })),
    ),
  };
}
