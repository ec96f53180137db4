// A study as the user edits it: forms that were kept as columns, and what splits them.

import type { Catalogue, Texts } from "../engine/protocol";
import { spelled } from "./settings";
import type { State } from "./state";

export interface Kept {
  /** Stays the same when the column is renamed or moved. */
  id: number;
  /** Go titles the column if this is empty. */
  title: string;
  texts: Texts;
}

export interface Draft {
  columns: Kept[];
  by: string;
}

let lastId = 0;

export const kept = (texts: Texts, title = ""): Kept => ({ id: ++lastId, title, texts });

/** Settings that name the outcome or are in its units. */
const ofOutcome = ["outcomeLabel", "outcomeUnit", "thresholds", "curvature"];

export function withOutcome(texts: Texts, outcome: string): Texts {
  const shared = Object.entries(texts).filter(([key]) => !ofOutcome.includes(key));
  return { ...Object.fromEntries(shared), outcome: [outcome] };
}

/** Makes in one form the changes that turned another from before to after. */
export function withChanges(texts: Texts, before: Texts, after: Texts): Texts {
  const changed = (key: string): boolean => JSON.stringify(before[key]) !== JSON.stringify(after[key]);
  return Object.fromEntries([
    ...Object.entries(texts).filter(([key]) => !changed(key)),
    ...Object.entries(after).filter(([key]) => changed(key)),
  ]);
}

export const sameForm = (catalogue: Catalogue, a: Texts, b: Texts): boolean =>
  spelled(catalogue, a) === spelled(catalogue, b);

/** Whether the study has moved from the one behind the comparison on show. */
export function isComparisonOutdated({ catalogue, study, compared }: State): boolean {
  const spell = (draft?: Draft): string =>
    JSON.stringify([
      draft?.by.trim(),
      draft?.columns.map(({ title, texts }) => [title.trim(), spelled(catalogue, texts)]),
    ]);
  return compared !== undefined && spell(study) !== spell(compared.draft);
}
