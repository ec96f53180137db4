// The playground's sliders, as a link and the element spell them: play-rows=20000.

import type { Example, Knobs, Slider } from "../engine/operations.gen";

/** Keeps the sliders apart from the settings bandwidth and curvature. */
const prefix = "play-";

type Range = Pick<Slider, "min" | "max" | "value"> & { key: keyof Knobs };

/** Removes the sliders' keys from a link, and returns their texts. */
export function takeKnobs(parameters: URLSearchParams): Record<string, string> {
  const entries = [...parameters].filter(([key]) => key.startsWith(prefix));
  for (const [key] of entries) parameters.delete(key);
  return Object.fromEntries(entries);
}

/** Returns an example's starting values under those of a link, and why any of the link's was not taken. */
export function readKnobs(example: Example, texts: Record<string, string> = {}): { knobs: Knobs; problems: string[] } {
  // People count samples from 1.
  const ranges: Range[] = [...example.sliders, { key: "sample", min: 1, max: 1_000_000, value: 1 }];
  const values: Knobs = { rows: 0, effect: 0, curvature: 0, bandwidth: 0, sample: 0 };
  for (const { key, value } of ranges) values[key] = value;
  const problems: string[] = [];
  for (const [name, text] of Object.entries(texts)) {
    const range = ranges.find(({ key }) => prefix + key === name);
    if (!range) {
      problems.push(`There is no slider "${name}": use ${ranges.map(({ key }) => prefix + key).join(", ")}.`);
      continue;
    }
    const { key, min, max } = range;
    const value = text.trim() === "" ? Number.NaN : Number(text);
    const whole = key === "rows" || key === "sample";
    if (min <= value && value <= max && (!whole || Number.isInteger(value))) {
      values[key] = value;
    } else {
      const kind = whole ? "a whole number" : "a number";
      problems.push(`${name} must be ${kind} from ${min} to ${max}, not "${text}". It starts at ${range.value}.`);
    }
  }
  return { knobs: { ...values, sample: values.sample - 1 }, problems };
}

/** The keys and values that reopen the playground as it stands. */
export function knobEntries(example: Example, knobs: Knobs): [string, string][] {
  return [
    ["view", "playground"],
    ["example", example.name],
    ...example.sliders.map(({ key }): [string, string] => [prefix + key, String(knobs[key])]),
    [`${prefix}sample`, String(knobs.sample + 1)],
  ];
}

/** What a saved figure says of how it was made. */
export function describeKnobs({ title, sliders }: Example, knobs: Knobs): string {
  const values = sliders.map(({ key, label }) => `${label}: ${knobs[key]}.`);
  return `Simulated in the playground. ${title}, sample ${knobs.sample + 1}. ${values.join(" ")}`;
}
