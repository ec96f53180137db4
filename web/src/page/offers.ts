// Taking up a design that Go has read from the policy's schedule.

import type { Offer, Texts } from "../engine/operations.gen";
import { showColumns } from "./comparing";
import { withOwnWords } from "./names";
import type { Store } from "./store";
import { kept } from "./study";

/** The form under one of an offer's designs. The user's own conditions stay, and those of the offer's other designs go. */
function withDesign(form: Texts, offer: Offer, design: Texts): Texts {
  const offered = [...offer.kinks, ...(offer.pooled ? [offer.pooled] : [])].map(({ texts }) => texts);
  const keys = offered.flatMap((texts) => Object.keys(texts));
  const conditions = offered.flatMap((texts) => texts.where ?? []);
  const own = (form.where ?? []).filter((condition) => condition.trim() && !conditions.includes(condition));
  const where = [...own, ...(design.where ?? [])];
  // Slopes from before would turn a fuzzy design into a sharp one, and a stated level is that of one kink.
  const replaced = [...keys, "slopeLeft", "slopeRight", "where", ...(isTaken(form, design) ? [] : ["treatmentAtKink"])];
  const rest = Object.fromEntries(Object.entries(form).filter(([key]) => !replaced.includes(key)));
  return { ...rest, ...design, ...(where.length > 0 && { where }) };
}

export function takeDesign(store: Store, offer: Offer, design: Texts): void {
  const { state } = store;
  store.set({ ...withOwnWords(state, withDesign(state.texts, offer, design)), failure: undefined });
}

/** Whether the form has a design's running variable and kink. */
export const isTaken = (form: Texts, design: Texts): boolean =>
  ["running", "kink"].every((key) => form[key]?.[0] === design[key]?.[0]);

/** Adds a column for each kink to the study, under the form's other settings. */
export function compareKinks(store: Store, offer: Offer): void {
  const { texts, study } = store.state;
  const earlier = study?.columns.filter(({ title }) => !offer.kinks.some(({ label }) => label === title)) ?? [];
  const formOf = (design: Texts): Texts => withOwnWords(store.state, withDesign(texts, offer, design)).texts;
  const columns = offer.kinks.map((kink) => kept(formOf(kink.texts), kink.label));
  showColumns(store, [...earlier, ...columns]);
}
