import type { Check, Comparison, Diagnosis, ReadOptions, Result, Table, TableStyle } from "../api";
import type { Catalogue, ComparisonDescription, Description, Texts } from "../engine/operations.gen";
import { spelled } from "../engine/settings";
import type { Display, View } from "../share/display";
import { type Draft, gridOf } from "./study";
import type { Fault } from "./wording";

/** Who supplied the data. Only results on the host's own data or an example may reach a host page. */
export type Owner = "visitor" | "host" | "lesson" | "example";

export interface Dataset {
  name: string;
  owner: Owner;
  table: Table;
  options: ReadOptions;
  /** Absent for an example. */
  file?: Blob;
  example?: string;
}

export interface Outcome extends Description {
  result: Result;
  /** The form as it stood, by which a later change is noticed. */
  form: Texts;
  /** Set when its bound was chosen on the chart: the form for which the chart was first drawn. */
  sweptFrom?: Texts;
}

/** The checks of a column that the user has added to the design's own. */
export interface AddedChecks {
  column: string;
  checks: Check[];
}

export interface Compared extends ComparisonDescription {
  comparison: Comparison;
  /** The study as it stood, by which a later change is noticed. */
  draft: Draft;
}

/** The part of the page that a task's progress and failure belong to. */
export type Place =
  "data" | "estimate" | "dependence" | "checks" | "more-checks" | "comparison" | "table" | "share" | "playground";

export interface State {
  catalogue: Catalogue;
  display: Display;
  /** The look of the page around the element, which applies unless the display names a theme. */
  hostTheme?: Display["theme"];
  texts: Texts;
  /** Settings that the chosen method refuses. They return with a method that takes them. */
  aside?: Texts;
  /** The names, units and steps of variables that have left the form, by role and variable. */
  words?: Record<string, Texts>;
  /** Reading options from a link, for the file that is yet to be chosen. */
  linkOptions?: ReadOptions;
  /** Whether the settings had been run before a reload, and so run once the file is chosen. */
  rerun?: boolean;
  dataset?: Dataset;
  /** A file that could not be read, which other options may yet open. */
  refused?: { file: File; options: ReadOptions };
  outcome?: Outcome;
  /** The mean of the estimate that is running, the titles of the effects that it lacks, and whether they could undo it. */
  early?: { outcome: Outcome; pending: string[]; unsettled: boolean };
  /** The form of the latest run, whatever became of it. */
  asked?: Texts;
  /** Whether that run took so long that the next should wait for the button. */
  slow?: boolean;
  diagnosis?: Diagnosis;
  /** They are run again with each diagnosis. No spec holds them, so a table, which a command must repeat, leaves them out. */
  added?: AddedChecks[];
  study?: Draft;
  /** The id of the study's column that the form was last filled from. */
  reopened?: number;
  compared?: Compared;
  /** The style of a lone result's table. A study has its own. */
  resultTable?: TableStyle;
  lesson?: { title: string; note: string };
  task?: { place: Place };
  /** A quiet failure is of a run that the user did not ask for. */
  failure?: Fault & { place: Place; quiet?: boolean };
  /** What has just been done, for a screen reader as well. */
  status?: { place: Place; message: string };
}

/** The view on show. */
export function viewOf({ display: { view }, dataset, study }: State): View {
  if (view === "playground") return view;
  if (!dataset) return "start";
  return view === "comparison" && !study ? "estimate" : view;
}

/** Each render asks many times, and a form never changes in place. */
const numericSpellings = new WeakMap<Texts, string>();

function numericSpelling(catalogue: Catalogue, form: Texts): string {
  const numeric = { ...catalogue, settings: catalogue.settings.filter(({ wording }) => !wording) };
  const spelling = numericSpellings.get(form) ?? spelled(numeric, form);
  numericSpellings.set(form, spelling);
  return spelling;
}

/** Whether another form gives the same numbers as the present one. Wording needs no new estimate. */
export const isSameEstimate = ({ catalogue, texts }: State, form: Texts): boolean =>
  numericSpelling(catalogue, texts) === numericSpelling(catalogue, form);

/** Whether the form has moved from the settings behind the result on show. */
export const isOutdated = (state: State): boolean =>
  state.outcome !== undefined && !isSameEstimate(state, state.outcome.form);

/** Whether the study has moved from the one behind the comparison on show. */
export function isComparisonOutdated({ catalogue, study, compared }: State): boolean {
  const spell = (draft?: Draft): string =>
    JSON.stringify([
      draft?.by.trim(),
      draft && gridOf(draft),
      draft?.columns.map(({ title, texts }) => [title.trim(), spelled(catalogue, texts)]),
    ]);
  return compared !== undefined && spell(study) !== spell(compared.draft);
}
