import type { Texts } from "../engine/operations.gen";
import type { State } from "./state";

/**
 * Returns the form as it should be once a setting has a new text. An example's names, units and step
 * leave with its own variable, and return with it. Those that the user typed stay.
 */
export function withExampleWords({ catalogue, dataset, texts }: State, key: string, text?: string): Texts {
  const example = catalogue.examples.find(({ name }) => name === dataset?.example)?.texts ?? {};
  const form = { ...texts };
  for (const setting of catalogue.settings) {
    const own = example[setting.key];
    if (!own || !setting.wording || !setting.unitsOf?.includes(key)) continue;
    if (text === example[key]?.[0]) form[setting.key] ??= own;
    else if (form[setting.key]?.[0] === own[0]) delete form[setting.key];
  }
  return form;
}
