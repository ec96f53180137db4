// What the user can do to a result's names.

import type { Texts } from "../engine/operations.gen";
import { described } from "./estimating";
import type { State } from "./state";
import type { Store } from "./store";

const wordingKeys = ({ catalogue }: State): string[] =>
  catalogue.settings.flatMap(({ key, wording }) => (wording ? [key] : []));

/** A copy in which some keys have another's values, or none if it has none. */
function withKeys<T extends object>(base: T, other: Partial<T>, keys: string[]): T {
  const kept = Object.entries(base).filter(([key]) => !keys.includes(key));
  const taken = Object.entries(other).filter(([key]) => keys.includes(key));
  return Object.fromEntries([...kept, ...taken]) as T;
}

/** A form's wording, in one spelling. */
export const wordingOf = (state: State, form: Texts): string =>
  JSON.stringify(wordingKeys(state).map((key) => form[key]));

/** What names the outcome, the running variable or the treatment while no name is typed. */
function usualName({ texts, dataset }: State, role: string): string {
  const text = texts[role]?.[0] ?? "";
  return dataset?.table.columns.find(({ name }) => name === text)?.label || text;
}

/** For the field of a name, such as outcomeLabel. */
export const placeholderName = (state: State, key: string): string | undefined =>
  key.endsWith("Label") ? usualName(state, key.replace(/Label$/, "")) : undefined;

/** A name with its unit, for a chart that is drawn before there is a result. A formula may change the unit. */
export function axisName(state: State, role: string): string {
  const { texts, dataset } = state;
  const name = texts[`${role}Label`]?.[0]?.trim() || usualName(state, role);
  const unit = texts[`${role}Unit`]?.[0]?.trim();
  const isColumn = dataset?.table.columns.some((column) => column.name === texts[role]?.[0]);
  const isSaid = name.toLowerCase() === unit?.toLowerCase() || name.includes(`(${unit})`);
  return unit && isColumn && !isSaid ? `${name} (${unit})` : name;
}

/** Puts the result on show into the form's words. Its numbers stay. The checks are worded as they run, and so are cleared. */
export async function reword(store: Store, signal: AbortSignal): Promise<void> {
  const { dataset, outcome, texts } = store.state;
  if (!dataset || !outcome) return;
  const keys = wordingKeys(store.state);
  const form = withKeys(outcome.form, texts, keys);
  const { spec } = await store.engine.call("parse", { texts: form }, { signal });
  const result = { ...outcome.result, spec: withKeys(outcome.result.spec, spec, keys) };
  const next = await described(store, dataset, result, form, { signal });
  if (signal.aborted || store.state.outcome !== outcome) return;
  store.set({ outcome: { ...next, sweptFrom: outcome.sweptFrom }, diagnosis: undefined });
}
