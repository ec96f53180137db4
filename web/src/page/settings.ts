// What the form's texts mean, as far as the page must know. Go parses and checks them.

import type { Catalogue, Setting, Texts } from "../engine/protocol";
import type { State } from "./state";

/** A setting that is on or off. */
export const isSwitch = (setting: Setting): boolean => setting.field.control === "switch";

/** A list is a JSON array when its items may hold commas. */
export function items(text: string): string[] {
  try {
    const parsed: unknown = JSON.parse(text);
    if (Array.isArray(parsed)) return parsed.map(String);
  } catch {
    // Not JSON, so commas divide it.
  }
  return text.split(",").filter(Boolean);
}

/** The effects that the form names, or else those that its design has by default. */
export function chosenEffects(catalogue: Catalogue, texts: Texts): string[] {
  if (texts.effects?.[0]) return items(texts.effects[0]);
  if (texts.treatment && !texts.slopeLeft && !texts.slopeRight) return catalogue.fuzzyEffects;
  return items(catalogue.settings.find(({ key }) => key === "effects")?.default ?? "");
}

/** A setting's value in one spelling, since a control that is changed back may write it in another. */
function meaning(catalogue: Catalogue, texts: Texts, { key, field, default: usual = "" }: Setting): string[] {
  if (key === "effects") return [...chosenEffects(catalogue, texts)].sort();
  if (field.control === "columns") return items(texts[key]?.[0] ?? "").sort();
  const values = (texts[key] ?? []).map((text) => text.trim()).filter(Boolean);
  return values.length > 0 ? values : [usual];
}

/** Whether the form has moved from the settings behind the result on show. */
export function isOutdated({ catalogue, texts, outcome }: State): boolean {
  const spell = (form: Texts): string =>
    JSON.stringify(catalogue.settings.map((setting) => meaning(catalogue, form, setting)));
  return outcome !== undefined && spell(texts) !== spell(outcome.form);
}
