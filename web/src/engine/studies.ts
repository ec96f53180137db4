// The operations on studies and tables.

import type { Comparison, Diagnosis, Format, ReadOptions, Result, Study, TableOptions } from "../api";
import type { Description, EffectView, Texts } from "./protocol";

/** An optional part of a table. */
export interface Panel {
  key: string;
  label: string;
  /** Whether it is shown by default. */
  on: boolean;
}

export interface DifferenceView {
  title: string;
  step: number;
  effects: EffectView[];
  reason?: string;
}

export interface ComparisonDescription {
  view: {
    title: string;
    reading: string;
    columns: { title: string; view?: Description["view"]; reason?: string; adjustedP?: string }[];
    /** The comparison's `groupDifferences` if it has any, and otherwise its `differences`. */
    differences: DifferenceView[];
    panels: Panel[];
  };
  command: string;
  commandPowerShell: string;
  /** The file from which the commands read the study, or "" if their flags spell it. */
  studyFile: string;
  /** With no ending. */
  fileName: string;
}

export type Tabled = { result: Result } | { comparison: Comparison };

interface TypedColumn {
  title: string;
  texts: Texts;
}

export interface StudyOperations {
  parseStudy: [{ file: string }, { study: Study; columns: TypedColumn[] }];
  makeStudy: [{ columns: TypedColumn[]; by: string }, Study];
  describeComparison: [{ comparison: Comparison; file: string; options: ReadOptions }, ComparisonDescription];
  table: [Tabled & TableOptions & { format: Format }, string];
  formatChecks: [{ diagnosis: Diagnosis; format: Format }, string];
}
