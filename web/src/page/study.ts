// A study as the user edits it: forms that were kept as columns, what repeats them, and their table's style.

import type { TableStyle } from "../api";
import type { Catalogue, FormEach, Texts } from "../engine/operations.gen";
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
  /** The grid's levels. One with an empty list is no part of it yet. */
  each?: FormEach[];
  table?: TableStyle;
}

/** The levels that have values. */
export const gridOf = ({ each = [] }: Draft): FormEach[] => each.filter(({ list }) => list.trim());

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

export const outcomeOf = ({ texts }: Kept): string => texts.outcome?.[0] ?? "";

/** New columns for an outcome: one for each that the first outcome has. Titles carry over only if they tell those apart. */
export function variantsFor(catalogue: Catalogue, columns: Kept[], outcome: string): Kept[] {
  const change = { outcome: [outcome] };
  const [first] = columns.map(outcomeOf);
  const models = columns.filter((column) => outcomeOf(column) === first);
  const variants = models.map(({ texts, title }) =>
    kept({ ...suitedTo(catalogue, texts, { ...texts, ...change }), ...change }, models.length > 1 ? title : ""),
  );
  // Two that differed only in the outcome's units are now the same.
  return variants.filter((one, i) => i === variants.findIndex(({ texts }) => sameForm(catalogue, texts, one.texts)));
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
