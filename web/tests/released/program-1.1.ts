// Compiles against release 1.1's rkd.d.ts, and so must against every later one. It is never run.

import type * as rkd from "../../../dist/rkd.js";
import { start } from "../../../dist/rkd.js";

export type Names = [
  rkd.Bin,
  rkd.BoundInterval,
  rkd.Check,
  rkd.CheckChart,
  rkd.Column,
  rkd.Comparison,
  rkd.ComparisonColumn,
  rkd.Corrected,
  rkd.Covariate,
  rkd.Dependence,
  rkd.Diagnosis,
  rkd.Difference,
  rkd.Effect,
  rkd.EffectName,
  rkd.FirstStage,
  rkd.Format,
  rkd.MethodInterval,
  rkd.Pair,
  rkd.Plot,
  rkd.Point,
  rkd.Progress,
  rkd.ReadOptions,
  rkd.Reading,
  rkd.Result,
  rkd.Rkd,
  rkd.RunOptions,
  rkd.Sample,
  rkd.Scale,
  rkd.Spec,
  rkd.Study,
  rkd.StudyColumn,
  rkd.Table,
  rkd.TableOptions,
  rkd.Test,
  rkd.Warning,
];

const spec: rkd.Spec = { outcome: "y", running: "x", kink: 0, effects: ["mean"], method: "cct", kernel: "uniform" };
const study: rkd.Study = { spec: { kink: 0 }, columns: [{ spec: { outcome: "z", bandwidth: null } }] };

const engine = await start();
const table = await engine.read("x,y", { separator: "tab", decimal: "comma", header: -1 });
const result = await engine.estimate(table, spec);
const diagnosis = await engine.diagnose(table, result.spec);
const comparison = await engine.compare(table, study);
await engine.format(comparison, "latex", { panels: ["checks"], checks: [diagnosis, null] });

export const schemas: 1[] = [result.schema, diagnosis.schema, comparison.schema];
export const scale: "log" | "near-log" | "from-log" | undefined = result.outcomeScale;
export const adjustment: "romano-wolf" | "holm" | undefined = comparison.adjustment;
export const format: "text" | "stata" | "xlsx" | "memory" = table.reading.format;
export const shape: "between" | "outside" | "everything" | undefined = result.effects[0].andersonRubin?.shape;
export const again: rkd.Spec = {
  ...spec,
  effects: result.warnings[0].effects ?? [result.effects[0].name],
  method: diagnosis.dependence?.methods[0].method,
};

// A program may build these itself, as its tests would.
export const effect: rkd.Effect = {
  name: "mean",
  points: [
    {
      at: null,
      estimate: null,
      se: null,
      interval: null,
      band: [0, 1],
      baseline: null,
      bandwidth: 1,
      left: 0,
      right: 0,
      detectable: null,
    },
  ],
  tests: { significance: { statistic: 1, p: 0.3 }, homogeneity: null, nonnegative: null, nonpositive: null },
};
export const warning: rkd.Warning = { code: "", message: "" };
export const dependence: rkd.Dependence = { methods: [], bounds: null, breakdown: null, reading: "" };

// @ts-expect-error A spec needs its kink.
export const incomplete: rkd.Spec = { outcome: "y", running: "x" };
// @ts-expect-error An estimate may be withheld.
export const estimate: number = result.effects[0].points[0].estimate;
// @ts-expect-error There is no such check.
export const check: rkd.Check["name"] = "other";
// @ts-expect-error A table cannot be changed.
table.rows = 0;
