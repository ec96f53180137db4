// What is exported: a result or a comparison, behind one interface.

import type { Diagnosis, RunOptions } from "../api";
import type { Bytes } from "../engine/protocol";
import type { Panel, Tabled } from "../engine/studies";
import { diagnose } from "../page/actions";
import { isOutdated } from "../page/settings";
import type { Compared, Dataset, Outcome } from "../page/state";
import type { Store } from "../page/store";
import { isComparisonOutdated } from "../page/study";
import { extractFor } from "./extract";
import type { Taught } from "./lesson";
import { formEntries, studyEntries } from "./link";
import { save } from "./save";

export interface Subject {
  noun: "result" | "comparison";
  /** The result or comparison itself. It keeps its identity until the next is made. */
  source: object;
  tabled: Tabled;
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
  const { result, fileName, command, commandPowerShell, view } = outcome;
  const { spec } = result;
  return {
    noun: "result",
    source: result,
    tabled: { result },
    settings: { spec },
    fileName,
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
    extract: (columns, run) => store.engine.on(dataset.table, "extract", { spec, columns }, run),
  };
}

const checked = new WeakMap<Compared, (Diagnosis | null)[]>();

async function checkColumns(store: Store, { table }: Dataset, compared: Compared, run: RunOptions) {
  const known = checked.get(compared);
  if (known) return known;
  const checks: (Diagnosis | null)[] = [];
  for (const { result } of compared.comparison.columns) {
    checks.push(result ? await store.engine.on(table, "diagnose", { spec: result.spec }, run) : null);
  }
  checked.set(compared, checks);
  return checks;
}

export function comparisonSubject(store: Store, dataset: Dataset, compared: Compared): Subject {
  const { comparison, fileName, command, commandPowerShell, studyFile, view } = compared;
  return {
    noun: "comparison",
    source: comparison,
    tabled: { comparison },
    settings: { study: comparison.study },
    fileName,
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

export type Make = (run: RunOptions) => Promise<BlobPart>;

/** Saves a file named for the subject, unless a setting changed while it was being made. */
export function saveSubject(store: Store, subject: Subject, suffix: string, make: Make): void {
  void store.run("share", async (run) => {
    const content = await make(run);
    if (subject.isOutdated()) throw new Error("nothing was saved, since a setting has changed: estimate again");
    save(subject.fileName + suffix, content);
  });
}
