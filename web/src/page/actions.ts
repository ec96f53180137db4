// What the user can do. Each action runs as the store's task, and changes the state only once it has succeeded.

import type { Dependence, ReadOptions, RunOptions } from "../api";
import type { Method, Texts } from "../engine/operations.gen";
import { type Lesson, lessonIn } from "../share/lesson";
import { parseLink } from "../share/link";
import type { Fix } from "../types.gen";
import { compare, isStudy, openedStudy, viewing } from "./comparing";
import { tellHost } from "./frame";
import { scaleKey, withMethod, withoutMethodDefaults } from "./methods";
import type { Dataset, Outcome, Owner, State } from "./state";
import type { Store } from "./store";

function adopt(store: Store, dataset: Dataset | undefined, change: Partial<State>): void {
  const old = store.state.dataset;
  const cleared = {
    outcome: undefined,
    diagnosis: undefined,
    refused: undefined,
    linkOptions: undefined,
    rerun: undefined,
    lesson: undefined,
    aside: undefined,
    compared: undefined,
    // A study goes where its form goes.
    study: change.texts && change.texts !== store.state.texts ? undefined : store.state.study,
  };
  const next = { ...store.state, ...cleared, dataset, ...change };
  const { view } = next.display;
  const leaves = (view === "start" && !change.display) || (view === "comparison" && !next.study);
  store.set(leaves ? { ...next, display: { ...next.display, view: "estimate" } } : next);
  if (old) void store.engine.close(old.table).catch(() => {});
}

/** Settings carry over to another file only if they were the user's own and fit its columns. */
function textsFor({ dataset: old, texts }: State, dataset: Dataset): Texts {
  if (!old || old.file === dataset.file) return texts;
  const has = (key: string): boolean => dataset.table.columns.some((column) => column.name === texts[key]?.[0]);
  return old.owner === "visitor" && has("outcome") && has("running") ? texts : {};
}

async function read(
  store: Store,
  file: Blob,
  name: string,
  owner: Owner,
  options: ReadOptions,
  run: RunOptions,
): Promise<Dataset> {
  return { name, owner, file, options, table: await store.engine.read(file, options, run) };
}

const exampleSet = (example: string, table: Dataset["table"]): Dataset => ({
  name: `${example}.csv`,
  owner: "example",
  example,
  options: {},
  table,
});

/** Runs the study if that is on show, and otherwise the form. */
const runShown = (store: Store): Promise<void> =>
  store.state.display.view === "comparison" ? compare(store) : estimate(store, false);

/** Opens what the user chose, dropped or pasted: data, a spec file or a lesson. */
export async function openFile(store: Store, file: File, options?: ReadOptions): Promise<void> {
  store.opening++;
  try {
    await store.settling;
    await openByKind(store, file, options ?? store.state.linkOptions ?? {});
  } finally {
    store.opening--;
  }
}

async function openByKind(store: Store, file: File, options: ReadOptions): Promise<void> {
  if (/\.json$/i.test(file.name)) return openSpec(store, file);
  const lesson = /\.html?$/i.test(file.name) && (await lessonIn(file));
  if (lesson) return openLesson(store, lesson);
  const { rerun } = store.state;
  const opened = await store.run("data", async (run) => {
    store.set({ refused: undefined });
    try {
      const dataset = await read(store, file, file.name, "visitor", options, run);
      adopt(store, dataset, { texts: textsFor(store.state, dataset) });
    } catch (error) {
      if (!run.signal.aborted) store.set({ refused: { file, options } });
      throw error;
    }
  });
  if (opened && rerun) await runShown(store);
}

/** Reads the current file again with other options. */
export async function reread(store: Store, options: ReadOptions): Promise<void> {
  const { dataset, lesson } = store.state;
  await store.run("data", async (run) => {
    if (dataset?.file)
      adopt(store, await read(store, dataset.file, dataset.name, dataset.owner, options, run), { lesson });
  });
}

async function savedTexts(store: Store, file: string, run: RunOptions): Promise<Texts> {
  const { texts } = await store.engine.call("parse", { file }, run);
  return withoutMethodDefaults(store.state.catalogue, texts);
}

async function openSpec(store: Store, file: File): Promise<void> {
  await store.run("data", async (run) => {
    const text = await file.slice(0, 1 << 20).text();
    if (isStudy(text)) {
      const next = store.state.dataset ? "Press Compare to run it." : "Now choose the data.";
      const message = `Opened the study in ${file.name}. ${next}`;
      store.set({ ...(await openedStudy(store, text, run)), status: { place: "data", message } });
      return;
    }
    const texts = await savedTexts(store, text, run);
    const next = store.state.dataset ? "Press Estimate to run them." : "Now choose the data.";
    store.set({
      ...viewing(store, "estimate"),
      texts,
      aside: undefined,
      status: { place: "data", message: `Opened the settings in ${file.name}. ${next}` },
    });
  });
}

/** Opens a lesson, under any changes that were made to it before a reload. */
export async function openLesson(
  store: Store,
  load: () => Promise<Lesson>,
  changesTo?: (lesson: Lesson) => Partial<State>,
): Promise<void> {
  const opened = await store.run("data", async (run) => {
    const lesson = await load();
    const { title, note, spec, study, data, options } = lesson;
    const settings = study
      ? await openedStudy(store, JSON.stringify(study), run)
      : { texts: await savedTexts(store, JSON.stringify(spec), run) };
    const dataset = await read(store, data, "lesson.csv.gz", "lesson", options, run);
    adopt(store, dataset, { ...settings, ...changesTo?.(lesson), lesson: { title, note } });
  });
  if (opened) await runShown(store);
}

/** Opens an example under settings that Go may yet refuse, as they stood before a reload. */
export async function reopenExample(store: Store, example: string, settings: Partial<State>): Promise<void> {
  const opened = await store.run("data", async (run) => {
    adopt(store, exampleSet(example, await store.engine.example(example, run)), settings);
  });
  if (opened) await runShown(store);
}

/** Drops the settings that wait for a file. */
export function clearSettings(store: Store): void {
  const cleared = { aside: undefined, study: undefined, linkOptions: undefined, rerun: undefined };
  const status = { place: "data" as const, message: "Cleared." };
  store.set({ ...viewing(store, "estimate"), ...cleared, texts: {}, status });
}

/** Applies a link's fragment or an element's attributes, and estimates if they bring data and a design. */
export async function openLink(store: Store, fragment: string, file?: File, requested = false): Promise<void> {
  let runnable = false;
  const opening = store.run("data", async (run) => {
    const { catalogue } = store.state;
    const { display, options, settings, study } = parseLink(fragment, catalogue.settings);
    store.set({ display });
    if (display.view === "playground") return;
    const example = catalogue.examples.find(({ name }) => name === display.example);
    // An example's link gives only what differs from the example's own settings.
    const base = example && !file ? JSON.stringify(example.spec) : undefined;
    const { texts, spec } = await store.engine.call("parse", { file: base, texts: settings }, run);
    const form = study === undefined ? { texts } : await openedStudy(store, study, run);
    if (file) {
      adopt(store, await read(store, file, file.name, "host", options, run), form);
    } else if (display.example !== undefined) {
      adopt(store, exampleSet(display.example, await store.engine.example(display.example, run)), form);
    } else if (study !== undefined || Object.keys(texts).length > 0) {
      const next = store.state.dataset
        ? `Press ${study === undefined ? "Estimate" : "Compare"} to run them.`
        : "It holds no data: choose the file that they belong to.";
      store.set({
        ...form,
        aside: undefined,
        linkOptions: options,
        status: { place: "data", message: `The link's settings are in place. ${next}` },
      });
      return;
    } else {
      return;
    }
    runnable = study !== undefined || [spec.outcome, spec.running, spec.kink].every((value) => value !== undefined);
  });
  if (!file && !new URLSearchParams(fragment).has("example")) store.settling = opening;
  if ((await opening) && runnable) await (store.state.study ? compare(store) : estimate(store, requested));
}

export function chooseMethod(store: Store, method: Method): void {
  const { catalogue, texts, aside, failure } = store.state;
  store.set({
    ...withMethod(catalogue, { ...aside, ...texts }, method),
    failure: failure?.settings ? undefined : failure,
  });
}

async function outcomeOf({ engine }: Store, dataset: Dataset, form: Texts, run: RunOptions): Promise<Outcome> {
  const { spec } = await engine.call("parse", { texts: form }, run);
  const result = await engine.on(dataset.table, "estimate", { spec }, run);
  const description = await engine.call(
    "describe",
    { result, example: dataset.example, file: dataset.name, options: dataset.options },
    run,
  );
  return { ...description, result, form, requested: false };
}

function show(store: Store, dataset: Dataset, outcome: Outcome): void {
  store.set({ outcome, diagnosis: undefined });
  if (dataset.owner === "example" || dataset.owner === "host") tellHost({ rkd: "result", result: outcome.result });
}

export async function estimate(store: Store, requested = true): Promise<void> {
  const { dataset, texts } = store.state;
  if (!dataset) return;
  await store.run("estimate", async (run) => {
    show(store, dataset, { ...(await outcomeOf(store, dataset, texts, run)), requested });
  });
}

/** Changes the settings as a warning proposes, and estimates again. */
export async function applyFix(store: Store, { texts }: Fix): Promise<void> {
  for (const [key, values] of Object.entries(texts)) store.type(key, ...values);
  await estimate(store);
}

/** Estimates the result on show again, under the method that bounds the curvature and at one scale. */
export async function chooseScale(store: Store, scale: number): Promise<void> {
  const { catalogue, dataset, outcome, texts: before } = store.state;
  const owner = catalogue.settings.find(({ key }) => key === scaleKey)?.method;
  const method = catalogue.methods.find(({ name }) => name === owner);
  if (!dataset || !outcome || !method) return;
  const { texts, aside } = withMethod(catalogue, { ...outcome.form, [scaleKey]: [String(scale)] }, method);
  await store.run("dependence", async (run) => {
    const chosen = await outcomeOf(store, dataset, texts, run);
    // What was typed in the meantime stays, and marks the result as out of date.
    if (store.state.texts === before) store.set({ texts, aside });
    show(store, dataset, { ...chosen, sweptFrom: outcome.sweptFrom ?? outcome.form });
  });
}

/** Takes the settings as they were typed, so that each method fills in its own defaults. */
export async function compareMethods(
  store: Store,
  { form }: Outcome,
  run: RunOptions,
): Promise<Dependence | undefined> {
  const { dataset } = store.state;
  const { spec } = await store.engine.call("parse", { texts: form }, run);
  return dataset && store.engine.on(dataset.table, "methods", { spec }, run);
}

/** Checks the design behind the result on show, unless that has been done. */
export async function diagnose(store: Store, run: RunOptions): Promise<void> {
  const { dataset, outcome, diagnosis } = store.state;
  if (!dataset || !outcome || diagnosis) return;
  const found = await store.engine.on(dataset.table, "diagnose", { spec: outcome.result.spec }, run);
  // The table's preview asks outside the store's task, so another result may be on show by now.
  if (store.state.outcome === outcome) store.set({ diagnosis: found });
}
