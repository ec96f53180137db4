// A study as the user edits it: forms that were kept as columns, and what splits them.

import type { Catalogue, Texts } from "../engine/operations.gen";
import { settingsFor, spelled } from "../engine/settings";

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

export function kept(texts: Texts, title = ""): Kept {
  lastId += 1;
  return { id: lastId, title, texts };
}

/** Leaves out the settings whose units, as Go declares them, are not the same in another form. */
function suitedTo(catalogue: Catalogue, texts: Texts, other: Texts): Texts {
  const value = (form: Texts, key: string): string | undefined =>
    form[key]?.[0] ?? settingsFor(catalogue, form).find((setting) => setting.key === key)?.default;
  const replaced = (key: string): boolean => {
    const [before, after] = [value(texts, key), value(other, key)];
    return before !== undefined && after !== undefined && before !== after;
  };
  const unsuited = catalogue.settings.filter((setting) => !setting.kept && setting.unitsOf?.some(replaced));
  return Object.fromEntries(Object.entries(texts).filter(([key]) => !unsuited.some((setting) => setting.key === key)));
}

export function withOutcome(catalogue: Catalogue, texts: Texts, outcome: string): Texts {
  const change = { outcome: [outcome] };
  return { ...suitedTo(catalogue, texts, { ...texts, ...change }), ...change };
}

/** Makes in one form the changes that turned another from before to after, except those in other units than its own. */
export function withChanges(catalogue: Catalogue, texts: Texts, before: Texts, after: Texts): Texts {
  const merge = (own: Texts, from: Texts, to: Texts): Texts => {
    const changed = (key: string): boolean => JSON.stringify(from[key]) !== JSON.stringify(to[key]);
    return Object.fromEntries([
      ...Object.entries(own).filter(([key]) => !changed(key)),
      ...Object.entries(to).filter(([key]) => changed(key)),
    ]);
  };
  const whole = merge(texts, before, after);
  const suited = (form: Texts): Texts => suitedTo(catalogue, form, whole);
  return merge(suited(texts), suited(before), suited(after));
}

export const sameForm = (catalogue: Catalogue, a: Texts, b: Texts): boolean =>
  spelled(catalogue, a) === spelled(catalogue, b);
