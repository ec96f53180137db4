// A name, a unit and a step belong to one variable. They leave the form with it, and return with it.

import type { Texts } from "../engine/operations.gen";
import { isLogOf } from "./formulas";
import type { State } from "./state";

const roles = ["outcome", "running", "treatment"];

/** Keys the words that a treatment's column left with its slopes. They pass to no other column. */
const onLoan = "on loan";

const only = (texts: Texts, keys: string[]): Texts =>
  Object.fromEntries(Object.entries(texts).filter(([key]) => keys.includes(key)));

/** Go says "log" beside the name of an outcome or a treatment, so there the column's name still suits its log. */
const keepsName = (role: string, before: string, after: string): boolean =>
  role !== "running" && isLogOf(after, before);

/** With both slopes, the policy is the same without its column. A formula's words leave with it: they may be for a log. */
function isSamePolicy({ dataset, texts }: State, next: Texts): boolean {
  const wasColumn = dataset?.table.columns.some(({ name }) => name === texts.treatment?.[0]);
  return Boolean(wasColumn && !next.treatment && next.slopeLeft && next.slopeRight);
}

function wordingKeys({ catalogue }: State, role: string): string[] {
  return catalogue.settings.filter(({ wording, unitsOf }) => wording && unitsOf?.includes(role)).map(({ key }) => key);
}

/** The words that a variable had when it last left the form, or else those that the open example gives it. */
function knownWords(state: State, role: string, variable: string): Texts {
  const { catalogue, dataset, words } = state;
  const example = catalogue.examples.find(({ name }) => name === dataset?.example)?.texts ?? {};
  return (
    words?.[`${role} ${variable}`] ?? (variable === example[role]?.[0] ? only(example, wordingKeys(state, role)) : {})
  );
}

/** Moves the form to other texts, in which each variable that has changed has its own words. */
export function withOwnWords(state: State, next: Texts): Pick<State, "texts" | "words"> {
  const texts = { ...next };
  const words = { ...state.words };
  for (const role of roles) {
    const before = state.texts[role]?.[0] ?? "";
    const after = next[role]?.[0] ?? "";
    if (before === after) continue;
    const keys = wordingKeys(state, role);
    const leaving = only(state.texts, keys);
    if (role === "treatment" && isSamePolicy(state, next)) {
      words[`${role} ${before}`] = leaving;
      words[onLoan] = leaving;
      continue;
    }
    const known = knownWords(state, role, after);
    for (const key of keys) delete texts[key];
    if (before === "") {
      // What was typed with no column chosen is for this one.
      const lent = role === "treatment" ? state.words?.[onLoan] : undefined;
      const typed = keys.filter((key) => String(leaving[key]) !== String(lent?.[key]));
      Object.assign(texts, known, only(leaving, typed));
      if (lent) delete words[onLoan];
    } else {
      words[`${role} ${before}`] = leaving;
      if (keepsName(role, before, after)) Object.assign(texts, only(leaving, [`${role}Label`]));
      Object.assign(texts, known);
    }
  }
  return { texts, words };
}

/** Puts back a whole form, which has its own words. */
export const withForm = (state: State, texts: Texts): Pick<State, "texts" | "words"> => ({
  texts,
  words: withOwnWords(state, texts).words,
});
