// The lists of values for which a study repeats its columns.

import type { JSX } from "preact";
import type { FormEach, Setting } from "../engine/operations.gen";
import type { Draft } from "../page/study";
import { Field, type WithStore } from "./parts";

/** What people vary most comes first. */
const usualKeys = ["bandwidth", "order", "method", "kernel", "covariates", "donut"];

const examples: Record<string, string> = {
  bandwidth: "5, 10, 15",
  covariates: ", age, [age, tenure]",
  where: "age < 40, age >= 40",
};

const exampleFor = ({ key, choices }: Setting): string =>
  `Such as ${examples[key] ?? choices?.slice(0, 3).join(", ") ?? "a, b, c"}`;

export function GridFields({ store, study }: WithStore & { study: Draft }): JSX.Element {
  const { settings } = store.state.catalogue;
  const rank = ({ key }: Setting): number => (usualKeys.includes(key) ? usualKeys.indexOf(key) : usualKeys.length);
  const offered = settings.toSorted((a, b) => rank(a) - rank(b));
  const given = study.each ?? [];
  const isFree = (key: string): boolean => given.every((level) => level.key !== key);
  // One empty list always waits, for the next level.
  const waits = given.some(({ list }) => !list.trim());
  const next = offered.find(({ key }) => isFree(key));
  const levels = waits || !next ? given : [...given, { key: next.key, list: "" }];
  const change = (at: number, level: FormEach): void => {
    const each = levels.with(at, level).filter(({ list }, i) => i === at || list.trim());
    store.set({ study: { ...study, each } });
  };
  return (
    <>
      {levels.map((level, at) => {
        const setting = settings.find(({ key }) => key === level.key);
        const label = at === 0 ? "Repeat for each" : "And for each";
        return (
          <Field
            key={at}
            label={label}
            help={at === 0 ? "A column for each value. An empty place in the list is the default." : undefined}
            control={(control) => (
              <div class="grid-level">
                <select
                  {...control}
                  value={level.key}
                  onChange={({ currentTarget }) => change(at, { ...level, key: currentTarget.value })}
                >
                  {offered
                    .filter(({ key, wording }) => key === level.key || (isFree(key) && !wording))
                    .map(({ key, field }) => (
                      <option key={key} value={key}>
                        {field.label}
                      </option>
                    ))}
                </select>
                <input
                  type="text"
                  autocomplete="off"
                  spellcheck={false}
                  aria-label={`Values of ${setting?.field.label}`}
                  placeholder={setting && exampleFor(setting)}
                  value={level.list}
                  onInput={({ currentTarget }) => change(at, { ...level, list: currentTarget.value })}
                />
              </div>
            )}
          />
        );
      })}
    </>
  );
}
