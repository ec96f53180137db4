import { dot, type Markish, rectY, ruleX, ruleY } from "@observablehq/plot";
import type { Check, CheckChart } from "../api";
import type { Description } from "../engine/operations.gen";
import { times } from "./effect";
import { areaOpacity, type Figure, type Key, type Palette } from "./figure";
import { type Marker, markers, symbolOf } from "./markers";
import { binMarks, binsKey, fitKey, fitMarks, kinkKey, kinkMarks } from "./scatter";

type Estimate = NonNullable<CheckChart["estimates"]>[number];

const seriesColours: Record<string, keyof Palette> = { "Order 1": "contrast", "Order 3": "faint", Placebo: "faint" };
const colourOf = (series: string): keyof Palette => seriesColours[series] ?? "accent";

const seriesMarkers: Record<string, Marker> = { "Order 1": markers.triangle, "Order 3": markers.square };
const markerOf = (series: string): Marker => seriesMarkers[series] ?? markers.circle;

/** Pixels between the series at one point. */
const dodge = 8;

/** A check's chart has the columns' names and is per unit. This gives it the result's names and step. */
function inWords({ name }: Check, chart: CheckChart, view: Description["view"]): CheckChart {
  const { xLabel, yLabel, treatmentLabel = chart.yLabel } = view;
  if (name === "first-stage") return { ...chart, xLabel, yLabel: treatmentLabel };
  if (name === "outcome-jump") return { ...chart, xLabel, yLabel };
  if (name === "placebo")
    return { ...chart, xLabel: `Position in ${xLabel}`, yLabel: `Slope change of ${yLabel}, in standard errors` };
  if (name !== "bandwidth") return { ...chart, xLabel };
  // Only the mean effect's own label says what the step is.
  const mean = view.effects.find((effect) => effect.name === "mean");
  const step = mean ? view.step : 1;
  return {
    ...chart,
    xLabel: `Bandwidth, in units of ${xLabel}`,
    yLabel: mean?.yLabel ?? `Mean effect on ${yLabel}, per unit of the treatment`,
    estimates: chart.estimates?.map((one) => ({
      ...one,
      estimate: step * one.estimate,
      interval: times(step, one.interval),
    })),
  };
}

export function checkFigure(check: Check, view: Description["view"]): Figure | undefined {
  if (!check.chart) return undefined;
  const { name, title } = check;
  const chart = inWords(check, check.chart, view);
  const { bins, bars, curves = [], estimates = [] } = chart;
  const series = [...new Set(estimates.map((estimate) => estimate.series))];
  const placebo = name === "placebo";
  const keys: Key[] = series.map((label) => ({
    label,
    shape: "dot",
    colour: colourOf(label),
    marker: markerOf(label),
  }));
  if (series.length > 0) keys.push({ label: view.intervalLabel, shape: "range", colour: "faint" });
  if (bins) keys.push(binsKey);
  if (bars) keys.push({ label: "Histogram", shape: "area", colour: "faint" });
  if (curves.length > 0) keys.push(fitKey);
  if (!placebo) keys.push(name === "bandwidth" ? { ...kinkKey, label: "Bandwidth in use" } : kinkKey);
  const seriesMarks = (label: string, index: number, palette: Palette): Markish => {
    const members = estimates.filter((estimate) => estimate.series === label);
    const colour = palette[colourOf(label)];
    const dx = placebo ? 0 : dodge * (index - (series.length - 1) / 2);
    const many = members.length > 20;
    const ends = { y1: (e: Estimate) => e.interval[0], y2: (e: Estimate) => e.interval[1] };
    return [
      ruleX(members, { x: "x", ...ends, dx, stroke: colour, strokeWidth: 1.6, strokeOpacity: many ? 0.25 : 1 }),
      dot(members, { x: "x", y: "estimate", dx, symbol: symbolOf(markerOf(label)), r: many ? 2 : 4, fill: colour }),
    ];
  };
  return {
    title,
    caption: `${title}. ${check.reading}`,
    xLabel: chart.xLabel,
    yLabel: chart.yLabel,
    keys,
    options: series.length > 0 ? { x: { inset: 8 + (dodge * series.length) / 2 } } : undefined,
    marks: (palette) => [
      bars &&
        rectY(bars, { x1: "0", x2: "1", y: "2", fill: palette.faint, fillOpacity: 1.5 * areaOpacity, insetRight: 0.5 }),
      series.length > 0 ? ruleY([0], { stroke: palette.ink }) : null,
      placebo ? null : kinkMarks(chart.mark, palette),
      bins && binMarks(bins, palette),
      curves.map((curve) => fitMarks(curve, palette)),
      series.map((label, index) => seriesMarks(label, index, palette)),
    ],
  };
}
