import type { EffectName, Spec } from "./spec";

export type { EffectName, Spec };

/**
 * RKD Lab: regression kink designs, in a browser or in Node 20.
 *
 *     import { start } from "./rkd.js";
 *     const rkd = await start();
 *     const table = await rkd.read(fileOrBytes);
 *     const result = await rkd.estimate(table, {
 *       outcome: "weeks", running: "wage", kink: 4575, slopeLeft: 0.04, slopeRight: 0,
 *     });
 *     await rkd.stop();
 *
 * The work runs in a worker. A refusal rejects with an Error that names its cause, and the engine lives on.
 */
export interface Rkd {
  /** Reads delimited text, Stata .dta or Excel .xlsx, plain or gzipped. A string is the file's text. */
  read(data: Blob | ArrayBuffer | ArrayBufferView | string, options?: ReadOptions & RunOptions): Promise<Table>;
  estimate(table: Table, spec: Spec, options?: RunOptions): Promise<Result>;
  /** Runs the checks of the design. */
  diagnose(table: Table, spec: Spec, options?: RunOptions): Promise<Diagnosis>;
  /** Estimates several specs side by side, with their differences. It rejects only if no column has a result. */
  compare(table: Table, study: Study, options?: RunOptions): Promise<Comparison>;
  /** Writes a table. Without options, a result's text and Markdown also have its readings. */
  format(subject: Result | Comparison | Diagnosis, format: Format, options?: TableOptions): Promise<string>;
  /** Frees a table's memory. */
  close(table: Table): Promise<void>;
  /** Ends the worker, and rejects any call in progress. */
  stop(): Promise<void>;
}

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Aborting rejects the call with the signal's reason. */
  signal?: AbortSignal;
}

export interface Progress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
}

/** Each overrides what would be detected. */
export interface ReadOptions {
  sheet?: string;
  separator?: "comma" | "semicolon" | "tab" | "pipe" | "space";
  decimal?: "point" | "comma";
  encoding?: string;
  /** The line of the column names, from 1, or −1 for none. */
  header?: number;
}

export interface Table {
  readonly rows: number;
  readonly columns: readonly Column[];
  readonly reading: Reading;
  /** The first few rows and columns, as text. */
  readonly preview: readonly (readonly string[])[];
}

export interface Column {
  name: string;
  /** A Stata variable label. */
  label?: string;
  /** Set for numbers that have Stata value labels. */
  labelled?: boolean;
  /** Judged from a sample of the rows. */
  numeric: boolean;
}

export interface Reading extends ReadOptions {
  format: "text" | "stata" | "xlsx" | "memory";
  sheets?: string[];
  notes?: string[];
  /** Notes that could change a result. */
  cautions?: string[];
}

export type Format = "text" | "json" | "csv" | "latex" | "markdown" | "html";

/** For a result or a comparison. */
export interface TableOptions {
  /** Effects' names, and "differences", "adjusted", "design", "covariates" and "checks". All but the last two by default. */
  panels?: string[];
  /** For the panel of checks: one for each column, or null for a column without them. */
  checks?: (Diagnosis | null)[];
}

export type Pair = [number, number];

/** A value that is withheld is null. */
export interface Result {
  schema: 1;
  version: string;
  /** With the defaults filled in. It gives the same Result again. */
  spec: Spec;
  sample: Sample;
  effects: Effect[];
  firstStage?: FirstStage;
  /** The outcome, with the fit behind the mean effect. */
  plot: Plot;
  warnings: Warning[];
  outcomeScale?: Scale;
  treatmentScale?: Scale;
}

/** That of a formula such as log(y), of log(y + 1) or asinh(y), and of other arithmetic on logs. A level has none. */
export type Scale = "log" | "near-log" | "from-log";

export interface Sample {
  read: number;
  /** Rows left after filters and missing values. */
  used: number;
  /** Every column that the estimate reads. */
  columns: string[];
  /** The Stata variable labels of those that have one, by name. */
  labels?: Record<string, string>;
  /** Rows in the mean effect's window. */
  fitted: number;
  /** Clusters in that window, if the spec has any. */
  clusters?: number;
  covariates?: Covariate[];
}

/** How a covariate entered the fits. */
export interface Covariate {
  name: string;
  /** Its values in the mean effect's window, or 0 if it entered as a number. */
  categories: number;
  /** A number's, in the default fit of the outcome on that window, unless it was dropped. */
  coefficient?: number;
  se?: number;
}

export interface Effect {
  name: EffectName;
  points: Point[];
  /** Named for their null hypotheses. */
  tests: Record<"significance" | "homogeneity" | "nonnegative" | "nonpositive", Test | null>;
  /** The significance test's p, adjusted by Holm's method for the result's effects. Null without that test, and in a difference. */
  adjustedP: number | null;
  elasticity?: { estimate: number; se: number; interval: Pair; treatment: number };
  /** Why the elasticity is withheld, although the treatment's level is known. */
  elasticityReason?: string;
  /** Present with a weak first stage, and in any fuzzy design under the honest method. */
  andersonRubin?: { shape: "between" | "outside" | "everything"; bounds: Pair | null };
  /** Under the honest method, the `curvatureScale` up to which the band excludes zero somewhere; 0 if at none. */
  breakdown?: number;
}

export interface Point {
  /** τ, or y for the distribution effect; null for an effect without a grid. */
  at: number | null;
  estimate: number | null;
  se: number | null;
  interval: Pair | null;
  /** Covers all of the effect's points at once. */
  band: Pair | null;
  /** The feature's own value at the kink. */
  baseline: number | null;
  bandwidth: number;
  left: number;
  right: number;
  /** The size of effect that this point's interval finds 80% of the time. */
  detectable: number | null;
  /** The honest method's bound, after scaling. */
  curvature?: number;
  /** Its bound on the treatment, in a fuzzy design. */
  treatmentCurvature?: number;
  /** The most bias that the bound allows. */
  bias?: number;
  /** The cct method's second estimate, on which the interval, band and tests rest. */
  corrected?: Corrected;
  /** Why the values are withheld. */
  reason?: string;
}

/** An estimate less its estimated bias, with a standard error that allows for that. */
export interface Corrected {
  estimate: number;
  se: number;
  /** The one at which the bias is estimated. */
  bandwidth: number;
}

export interface Test {
  statistic: number;
  p: number;
}

export interface FirstStage {
  slopeLeft: number;
  slopeRight: number;
  estimate: number;
  /** Null when the treatment is an exact function of the running variable. */
  se: number | null;
  f: number | null;
  plot: Plot;
}

export interface Plot {
  bins: Bin[];
  /** With `jump` it has two points at the kink, the left side's first. */
  fit?: Pair[];
  bandwidth?: number;
  /** Set when the bins are adjusted for the covariates. */
  adjusted?: boolean;
  /** Under the honest method, the most bent curve without a kink that its bound allows. */
  sharpest?: Pair[];
}

export interface Bin {
  x: number;
  y: number;
  rows: number;
}

export interface Warning {
  code: string;
  message: string;
  /** Those that it concerns; all if absent. */
  effects?: EffectName[];
  /** Set when it changes the answer. Warnings are listed gravest first. */
  critical?: boolean;
}

/** Several specs on one table, each a column of a Comparison. */
export interface Study {
  /** What the columns share. */
  spec: Partial<Spec>;
  /** One by default, which is `spec` itself. */
  columns?: StudyColumn[];
  /** Repeats every column for each value of a column or formula, in sorted order. */
  by?: string;
}

export interface StudyColumn {
  /** By default, the settings in which the columns differ. */
  title?: string;
  /** Only what differs from the study's. Null restores a default. */
  spec?: { [Key in keyof Spec]?: Spec[Key] | null };
}

export interface Comparison {
  schema: 1;
  version: string;
  study: Study;
  columns: ComparisonColumn[];
  /** Each later column less the first. */
  differences: Difference[];
  /** When several columns are split, each group less the first group of the same column. */
  groupDifferences?: Difference[];
  /** Holm's is used when the columns have no joint draws. */
  adjustment?: "romano-wolf" | "holm";
}

export interface ComparisonColumn {
  title: string;
  /** The title's two parts, when the study is split. */
  heading?: string;
  group?: string;
  /** A column that is refused has a reason instead. */
  result?: Result;
  reason?: string;
  /** The significance test of its first effect, adjusted for those of all the columns. */
  adjustedP: number | null;
}

/** One column's effects less another's, both counted from 0. Under the cct method those are the corrected ones. */
export interface Difference {
  column: number;
  less: number;
  effects: Effect[];
  /** Why there is no difference, or none for some effects. */
  reason?: string;
}

export interface Diagnosis {
  schema: 1;
  spec: Spec;
  sample: Sample;
  checks: Check[];
  warnings: Warning[];
  dependence: Dependence | null;
}

/** How much the mean effect rests on the method. */
export interface Dependence {
  /** Each method that is meant for inference. It fills in its own defaults where the spec leaves a key out. */
  methods: MethodInterval[];
  /** The honest method's, from no curvature to several times that in the data or stated. Null if it gives none. */
  bounds: BoundInterval[] | null;
  /** The scale up to which that interval excludes zero; 0 if at none. */
  breakdown: number | null;
  reading: string;
}

export interface MethodInterval {
  method: NonNullable<Spec["method"]>;
  estimate: number | null;
  interval: Pair | null;
  bandwidth?: number;
  order?: number;
  /** Why the method gives none. */
  reason?: string;
}

/** The honest mean effect at one `curvatureScale`. */
export interface BoundInterval {
  scale: number;
  curvature: number;
  estimate: number;
  interval: Pair;
  bandwidth: number;
}

export interface Check {
  name: "first-stage" | "density-jump" | "density-kink" | "outcome-jump" | "covariate-kink" | "bandwidth" | "placebo";
  title: string;
  column?: string;
  /** Null when the check could not be run; the reading says why. */
  p: number | null;
  /** A cause for concern. */
  flagged: boolean;
  /** A few words for a badge, such as "Flagged", "Stands out" or "Chart only". */
  verdict: string;
  reading: string;
  estimate: number | null;
  se: number | null;
  bandwidth?: number;
  chart?: CheckChart;
}

export interface CheckChart {
  xLabel: string;
  yLabel: string;
  /** The kink, or the bandwidth in use. */
  mark: number;
  bins?: Bin[];
  /** Left edge, right edge and height. */
  bars?: [number, number, number][];
  curves?: Pair[][];
  estimates?: { series: string; x: number; estimate: number; interval: Pair }[];
}
