// A link holds settings in its fragment, which a browser never sends to a server. It never holds data.

import type { ReadOptions, Study } from "../api";
import type { Catalogue, Setting, Texts } from "../engine/operations.gen";
import { isSwitch, settingsFor } from "../engine/settings";
import type { Display } from "./display";
import { takeKnobs } from "./knobs";

export interface Link {
  display: Display;
  options: ReadOptions;
  /** Formats 2 and 3: the text of a study file, in place of settings. */
  study?: string;
  /** All other keys, which Go checks. */
  settings: Texts;
}

function choice<T extends string>(key: string, value: string | undefined, choices: T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw new Error(`${key} must be ${choices.join(" or ")}, not "${value}"`);
}

export function parseLink(fragment: string, known: Setting[]): Link {
  const parameters = new URLSearchParams(fragment);
  // A switch with no value is on, as an HTML attribute is.
  for (const { flag } of known.filter(isSwitch)) {
    if (parameters.get(flag) === "") parameters.set(flag, "true");
  }
  const take = (key: string): string | undefined => {
    const value = parameters.get(key) ?? undefined;
    parameters.delete(key);
    return value;
  };
  const theme = choice("theme", take("theme"), ["light", "dark", "auto"]);
  const display: Display = {
    view: choice("view", take("view"), ["estimate", "playground"]) ?? "estimate",
    compact: (take("compact") ?? "false") !== "false",
    theme: theme === "auto" ? undefined : theme,
    example: take("example"),
    knobs: takeKnobs(parameters),
  };
  const header = take("header");
  const options: ReadOptions = {
    sheet: take("sheet"),
    separator: take("separator") as ReadOptions["separator"],
    decimal: take("decimal") as ReadOptions["decimal"],
    encoding: take("encoding"),
    header: header === undefined ? undefined : Number(header),
  };
  const study = take("study");
  const [stray] = parameters.keys();
  if (study !== undefined && stray !== undefined)
    throw new Error(`a study holds all of its settings, so "${stray}" cannot stand beside it: move it into the study`);
  return {
    display,
    options,
    study,
    settings: Object.fromEntries([...parameters.keys()].map((key) => [key, parameters.getAll(key)])),
  };
}

/** What a link says of the data. */
interface Source {
  example?: string;
  options: ReadOptions;
}

/** The keys and values that restore a form, as a link and the element spell them. */
export function formEntries(catalogue: Catalogue, dataset: Source, texts: Texts): [string, string][] {
  const base = catalogue.examples.find(({ name }) => name === dataset.example)?.texts;
  const entries: [string, string][] = dataset.example ? [["example", dataset.example]] : [];
  const replaced = (key: string): boolean => key in texts && texts[key]?.[0] !== base?.[key]?.[0];
  for (const { key, flag, wording, unitsOf, default: usual = "" } of settingsFor(catalogue, texts)) {
    const values = (texts[key] ?? []).filter((text) => text.trim());
    const value = values.length > 1 ? JSON.stringify(values) : (values[0] ?? "");
    // A link inherits no name for a variable that it replaces. An empty value clears what it would inherit.
    const inherited = wording && unitsOf?.some(replaced) ? undefined : base?.[key]?.[0];
    if (value !== (inherited ?? (value && usual))) entries.push([flag, value]);
  }
  return [...entries, ...readingEntries(dataset)];
}

const readingEntries = ({ options }: Source): [string, string][] =>
  Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));

/** The same for a comparison. */
export function studyEntries(dataset: Source, study: Study): [string, string][] {
  const entries: [string, string][] = dataset.example ? [["example", dataset.example]] : [];
  return [...entries, ["study", JSON.stringify(study)], ...readingEntries(dataset)];
}

export const pageAddress = (): string => location.href.replace(/#.*/s, "");

export const writeLink = (page: string, entries: [string, string][]): string =>
  `${page}#${new URLSearchParams(entries)}`;

const attribute = (value: string): string =>
  `"${value.replace(/[&"<>]/g, (c) => ({ "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" })[c] ?? c)}"`;

/** A plain frame cannot size itself, so it is given a height, in px. */
export const frameHeights = { compact: 900, full: 1800 };

/** Returns the element's snippet and the plain frame's, for a page hosted at an address. */
export function snippets(
  page: string,
  dataset: { name: string; example?: string },
  entries: [string, string][],
  height: number,
): { element: string; frame: string } {
  const attributes = dataset.example ? entries : [["src", encodeURIComponent(dataset.name)] as const, ...entries];
  const script = page.replace(/[^/]*$/, "embed.js");
  return {
    element: `<script src=${attribute(script)}></script>\n<rkd-lab ${attributes.map(([key, value]) => `${key}=${attribute(value)}`).join(" ")}></rkd-lab>`,
    frame: `<iframe src=${attribute(writeLink(page, entries))} title="RKD Lab" sandbox="allow-scripts allow-downloads" style="width:100%;height:${height}px;border:0"></iframe>`,
  };
}
