// What the form's texts mean, as far as the page must know. Go parses and checks them.

import type { Catalogue, Method, Setting, Texts } from "./operations.gen";

/** A setting that is on or off. */
export const isSwitch = (setting: Setting): boolean => setting.field.control === "switch";

/** A list is a JSON array when its items may hold commas. */
export function items(text: string): string[] {
  const isPlain = !/["'`([]/.test(text);
  if (isPlain)
    return text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
  try {
    const parsed: unknown = JSON.parse(text);
    if (Array.isArray(parsed)) return parsed.map(String);
  } catch {
    // Not JSON, so commas divide it.
  }
  return splitList(text);
}

/** Quoted text, or any one character. A quote inside a word, as in driver's age, opens nothing. */
const listToken = /(?<![\p{L}\p{N}])(["'`]).*?\1|./gsu;

/** Divides a list as Go does: at each comma that no pair of brackets or quotes holds. */
function splitList(text: string): string[] {
  const commas: number[] = [];
  const commasAtOpening: number[] = [];
  for (const { 0: token, index } of text.matchAll(listToken)) {
    if (token === ",") commas.push(index);
    else if (token === "(" || token === "[") commasAtOpening.push(commas.length);
    else if (token === ")" || token === "]") commas.splice(commasAtOpening.pop() ?? commas.length);
  }
  return [-1, ...commas].map((comma, i) => text.slice(comma + 1, commas[i]).trim()).filter(Boolean);
}

/** The method that the form names, or else the default. Nothing if the name is unknown. */
export function chosenMethod({ methods }: Catalogue, texts: Texts): Method | undefined {
  return texts.method ? methods.find(({ name }) => name === texts.method?.[0]) : methods[0];
}

/** Every setting, with the default that it has under the form's method and design. */
export function settingsFor(catalogue: Catalogue, texts: Texts): Setting[] {
  const fuzzy = texts.treatment && !texts.slopeLeft && !texts.slopeRight;
  const defaults: Record<string, string> = {
    ...(fuzzy && { effects: catalogue.fuzzyEffects.join(",") }),
    ...chosenMethod(catalogue, texts)?.defaults,
  };
  return catalogue.settings.map((setting) => ({ ...setting, default: defaults[setting.key] ?? setting.default }));
}

/** A setting's value in one spelling, since a control that is changed back may write it in another. */
function meaning(texts: Texts, { key, field, default: usual = "" }: Setting): string {
  const typed = (texts[key] ?? []).map((text) => text.trim()).filter(Boolean);
  const values = typed.length > 0 ? typed : [usual];
  const unordered = field.control === "columns" || field.control === "choices";
  return JSON.stringify(unordered ? values.flatMap(items).sort() : values);
}

/** Whether a setting differs from its default. */
export const isChanged = (texts: Texts, setting: Setting): boolean => meaning(texts, setting) !== meaning({}, setting);

/** A whole form in one spelling. */
export const spelled = (catalogue: Catalogue, form: Texts): string =>
  JSON.stringify(settingsFor(catalogue, form).map((setting) => meaning(form, setting)));
