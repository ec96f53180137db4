// The messages between the page and the worker, and the operations of wasm/operations.go.

import type {
  Check,
  Comparison,
  Dependence,
  Diagnosis,
  FirstStage,
  Format,
  Pair,
  Plot,
  Progress,
  ReadOptions,
  Result,
  Spec,
  Study,
  Table,
} from "../api";
import type { PlaygroundOperations } from "./playground";
import type { Panel, StudyOperations } from "./studies";

/** Settings as the user types them, by Spec key. Go parses them. */
export type Texts = Record<string, string[]>;

export interface Setting {
  key: string;
  flag: string;
  help: string;
  default?: string;
  choices?: string[];
  field: {
    group: string;
    label: string;
    control: "text" | "switch" | "choice" | "choices" | "column" | "columns" | "lines";
    /** What leaving it empty means. */
    empty?: string;
    required?: boolean;
  };
  /** The one method that takes it, if not all do. */
  method?: string;
  /** Set if it changes how a result is put, and none of its numbers. */
  wording?: boolean;
  /** The keys whose units it has, or which it names. A column that replaces one does not inherit it, unless it is kept. */
  unitsOf?: string[];
  kept?: boolean;
}

export interface Method {
  name: string;
  title: string;
  /** What it assumes. */
  help: string;
  /** These override the settings' own, by key. */
  defaults?: Record<string, string>;
  /** By key, the choices that it refuses. The list is empty if it refuses the setting altogether. */
  refuses: Record<string, string[]>;
  /** This software and the method's papers, a line each. */
  citations: string;
  bibtex: string;
}

export interface Slider {
  key: "rows" | "effect" | "curvature" | "bandwidth";
  label: string;
  min: number;
  max: number;
  step: number;
  value: number;
}

export interface Example {
  name: string;
  title: string;
  description: string;
  rows: number;
  spec: Spec;
  texts: Texts;
  sliders: Slider[];
}

export interface Catalogue {
  version: string;
  settings: Setting[];
  /** The default is first. */
  methods: Method[];
  examples: Example[];
  encodings: string[];
  fuzzyEffects: string[];
}

export interface Preview {
  spec: Partial<Spec>;
  sketch: { outcome: Plot; treatment?: Plot; firstStage?: FirstStage; problem?: string };
  view: { policy?: string; firstStage?: string; slopes?: Pair; mismatch?: string; swapped?: Pair };
}

/** An error in the form's words. */
export interface Refusal {
  message: string;
  /** The keys of the fields to correct. */
  settings?: string[];
}

export interface EffectView {
  name: string;
  title: string;
  /** The finding, followed by its caveats. */
  reading: string;
  finding: string;
  caveats: string[];
  /** Answers "What is this?". */
  about?: string;
  xLabel: string;
  yLabel: string;
  header: string[];
  rows: string[][];
  tests: { name: string; null: string; p: string }[];
  window: string;
  warnings: string[];
}

/** The outcome's distribution at the kink and after a small rise in the treatment, as shares at or below values. */
export interface Shift {
  before: Pair[];
  after: Pair[];
  beforeLabel: string;
  afterLabel: string;
  xLabel: string;
  yLabel: string;
  caption: string;
}

export interface Description {
  view: {
    summary: string;
    settings: string;
    window: string;
    firstStage?: string;
    effects: EffectView[];
    /** Those that concern every effect, critical or not. */
    warnings: string[];
    critical: string[];
    /** Calls to other software that give the same numbers. */
    calls?: { language: string; code: string }[];
    /** The units of the treatment that readings and rows are for. A chart multiplies the effects by it. */
    step: number;
    /** The scatter's axes. */
    xLabel: string;
    yLabel: string;
    treatmentLabel?: string;
    aboutBand: string;
    aboutBandwidth: string;
    shift?: Shift;
    panels: Panel[];
  };
  /** An example's true effects, by name. */
  truths: Record<string, number[]>;
  command: string;
  commandPowerShell: string;
  /** With no ending. */
  fileName: string;
  texts: Texts;
}

export interface Trial {
  bandwidth: number;
  estimate: number;
  interval: Pair;
  expected: number;
}

export interface Scene {
  plot: Plot;
  curve: Pair[];
  truth: number;
  chosen: Trial;
  sweep: Trial[];
  reading: string;
}

/** What is wrong with a formula, and where, in UTF-16 units. */
export interface FormulaProblem {
  message: string;
  start: number;
  end: number;
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** Each operation's request and answer. */
export interface Operations extends PlaygroundOperations, StudyOperations {
  catalogue: [object, Catalogue];
  read: [{ table: number; size: number; options: ReadOptions }, Table];
  example: [{ table: number; name: string }, Table];
  close: [{ table: number }, true];
  parse: [{ file?: string; texts?: Texts }, { spec: Spec; texts: Texts }];
  refusal: [{ message: string }, Refusal];
  describe: [{ result: Result; example?: string; file: string; options: ReadOptions }, Description];
  format: [{ result: Result; format: Format | "plot" }, string];
  play: [{ example: string; knobs: Record<string, number> }, Scene];
}

/** Operations on an open table. */
export interface TableOperations {
  preview: [{ spec: Spec }, Preview];
  estimate: [{ spec: Spec }, Result];
  compare: [{ study: Study }, Comparison];
  diagnose: [{ spec: Spec }, Diagnosis];
  covariates: [{ spec: Spec }, Check[] | null];
  methods: [{ spec: Spec }, Dependence];
  formula: [{ key: string; text: string }, { problem: FormulaProblem | null; functions: string[]; names: string[] }];
  download: [object, Bytes];
  checksum: [object, string];
  extract: [{ spec: Spec; columns: number[] }, Bytes];
}

export type Request =
  | { kind: "load"; packedModule: import("./unpack").Packed }
  | { kind: "call"; id: number; operation: string; json: string }
  | { kind: "part"; id: number; part?: Bytes }
  | { kind: "cancel"; id: number };

export type Reply =
  | { kind: "progress"; id: number; progress: Progress }
  | { kind: "need"; id: number; buffer: ArrayBuffer }
  | { kind: "answer"; id: number; value: unknown }
  | { kind: "error"; id: number; message: string }
  | { kind: "dead"; message: string };

/** What Go calls during one operation. */
export interface Host {
  /** Reports progress, and resumes Go once waiting messages have been handled. */
  pause(stage: string, fraction: number, resume: () => void): void;
  /** Hands Go the next part of the file, or nothing if it cannot be read. */
  next(resume: (part?: Uint8Array) => void): void;
  /** Delivers JSON, or raw bytes. */
  finish(data: Uint8Array, raw: boolean): void;
  fail(message: string): void;
}
