// What is exported: a result or a comparison, behind one interface.

import type { Comparison, Diagnosis, Result, RunOptions, TableStyle } from "../api";
import type { Panel, Tabled } from "../engine/operations.gen";
import type { Bytes } from "../engine/protocol";
import { extractFor } from "../share/extract";
import type { Taught } from "../share/lesson";
import { formEntries, studyEntries } from "../share/link";
import { save } from "../share/save";
import { diagnose } from "./checking";
import type { Compared, Dataset, Outcome, Place } from "./state";
import { isComparisonOutdated, isOutdated } from "./state";
import type { Store } from "./store";
import { checksPanel, fitted, panelsOn, restyleStudy, studyStyle, styled } from "./table-style";

export interface Subject {
  noun: "result" | "comparison";
  /** The result or comparison itself. It keeps its identity until the next is made. */
  source: object;
  tabled: { result: Result; style?: TableStyle } | { comparison: Comparison };
  /** That of its table. */
  style: TableStyle;
  restyle(style: TableStyle): void;
  settings: Taught;
  /** With no ending. */
  fileName: string;
  command: string;
  commandPowerShell: string;
  /** The file that the commands need beside the data, if any. */
  studyFile?: string;
  panels: Panel[];
  /** A link's keys and values. */
  entries: [string, string][];
  /** The data's columns that it reads. */
  columns: string[];
  isOutdated(): boolean;
  /** One for each column of its table. */
  checks(run: RunOptions): Promise<(Diagnosis | null)[]>;
  /** Some of the data's columns, as CSV that repeats it. */
  extract(columns: number[], run: RunOptions): Promise<Bytes>;
}

export function resultSubject(store: Store, dataset: Dataset, outcome: Outcome): Subject {
  const { result, command, commandPowerShell, view } = outcome;
  const { spec } = result;
  const style = fitted(store.state.resultTable, view.panels);
  return {
    noun: "result",
    source: result,
    tabled: { result, style },
    style: style ?? {},
    restyle: (resultTable) => store.set({ resultTable }),
    settings: { spec },
    fileName: view.fileName,
    command,
    commandPowerShell,
    panels: view.panels,
    entries: formEntries(store.state.catalogue, dataset, outcome.texts),
    columns: result.sample.columns,
    isOutdated: () => isOutdated(store.state),
    async checks(run) {
      await diagnose(store, run);
      return [store.state.diagnosis ?? null];
    },
    extract: async (columns, run) => (await store.engine.on(dataset.table, "extract", { spec, columns }, run)).bytes,
  };
}

const checked = new WeakMap<Comparison, (Diagnosis | null)[]>();

async function checkColumns(store: Store, { table }: Dataset, compared: Compared, run: RunOptions) {
  const known = checked.get(compared.comparison);
  if (known) return known;
  const checks: (Diagnosis | null)[] = [];
  for (const { result } of compared.comparison.columns) {
    checks.push(result ? await store.engine.on(table, "diagnose", { spec: result.spec }, run) : null);
  }
  checked.set(compared.comparison, checks);
  return checks;
}

export function comparisonSubject(store: Store, dataset: Dataset, compared: Compared): Subject {
  const { command, commandPowerShell, studyFile, view } = compared;
  const style = studyStyle(store.state);
  const comparison = styled(compared.comparison, style);
  return {
    noun: "comparison",
    source: compared.comparison,
    tabled: { comparison },
    style: style ?? {},
    restyle: (table) => restyleStudy(store, table),
    settings: { study: comparison.study },
    fileName: view.fileName,
    command,
    commandPowerShell,
    studyFile,
    panels: view.panels,
    entries: studyEntries(dataset, comparison.study),
    columns: comparison.columns.flatMap(({ result }) => result?.sample.columns ?? []),
    isOutdated: () => isComparisonOutdated(store.state),
    checks: (run) => checkColumns(store, dataset, compared, run),
    extract: (columns, run) => extractFor(store.engine, dataset.table, columns, comparison, run),
  };
}

/** What Go needs for the subject's table. The checks are run if it has their panel. */
export async function tableRequest(subject: Subject, run: RunOptions): Promise<Tabled> {
  const checks = panelsOn(subject).includes(checksPanel) ? await subject.checks(run) : undefined;
  return { ...subject.tabled, checks };
}

export type Make = (run: RunOptions) => Promise<BlobPart>;

/** Saves a file named for the subject, unless a setting changed while it was being made. */
export function saveSubject(store: Store, subject: Subject, suffix: string, make: Make, place: Place = "share"): void {
  void store.run(place, async (run) => {
    const content = await make(run);
    if (subject.isOutdated())
      throw new Error("nothing was saved, since a setting has changed: save again once the result is up to date");
    save(subject.fileName + suffix, content);
  });
}
