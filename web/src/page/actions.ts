// What the user can do. Each action runs as the store's task, and changes the state only once it has succeeded.

import type { Dependence, ReadOptions, RunOptions } from "../api";
import type { Method, Texts } from "../engine/protocol";
import { type Lesson, lessonIn } from "../share/lesson";
import { parseLink } from "../share/link";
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
    lesson: undefined,
    aside: undefined,
  };
  store.set({ ...cleared, dataset, ...change });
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

/** Opens what the user chose, dropped or pasted: data, a spec file or a lesson. */
export async function openFile(store: Store, file: File, options = store.state.linkOptions ?? {}): Promise<void> {
  if (/\.json$/i.test(file.name)) return openSpec(store, file);
  const lesson = /\.html?$/i.test(file.name) && (await lessonIn(file));
  if (lesson) return openLesson(store, lesson);
  await store.run("data", async (run) => {
    store.set({ refused: undefined });
    try {
      const dataset = await read(store, file, file.name, "visitor", options, run);
      adopt(store, dataset, { texts: textsFor(store.state, dataset) });
    } catch (error) {
      if (!run.signal.aborted) store.set({ refused: { file, options } });
      throw error;
    }
  });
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
    const texts = await savedTexts(store, await file.slice(0, 1 << 20).text(), run);
    const next = store.state.dataset ? "Press Estimate to run them." : "Now choose the data.";
    store.set({
      texts,
      aside: undefined,
      status: { place: "data", message: `Opened the settings in ${file.name}. ${next}` },
    });
  });
}

export async function openLesson(store: Store, load: () => Promise<Lesson>): Promise<void> {
  const opened = await store.run("data", async (run) => {
    const { title, note, spec, data, options } = await load();
    const texts = await savedTexts(store, JSON.stringify(spec), run);
    adopt(store, await read(store, data, "lesson.csv.gz", "lesson", options, run), { texts, lesson: { title, note } });
  });
  if (opened) await estimate(store, false);
}

/** Applies a link's fragment or an element's attributes, and estimates if they bring data and a design. */
export async function openLink(store: Store, fragment: string, file?: File, requested = false): Promise<void> {
  let runnable = false;
  const opened = await store.run("data", async (run) => {
    const { catalogue } = store.state;
    const { display, options, settings } = parseLink(fragment, catalogue.settings);
    store.set({ display });
    if (display.view === "playground") return;
    const example = catalogue.examples.find(({ name }) => name === display.example);
    // An example's link gives only what differs from the example's own settings.
    const base = example && !file ? JSON.stringify(example.spec) : undefined;
    const { texts, spec } = await store.engine.call("parse", { file: base, texts: settings }, run);
    if (file) {
      adopt(store, await read(store, file, file.name, "host", options, run), { texts });
    } else if (display.example !== undefined) {
      const table = await store.engine.example(display.example, run);
      adopt(
        store,
        { name: `${display.example}.csv`, owner: "example", example: display.example, options: {}, table },
        { texts },
      );
    } else if (Object.keys(texts).length > 0) {
      const next = store.state.dataset
        ? "Press Estimate to run them."
        : "It holds no data: choose the file that they belong to.";
      store.set({
        texts,
        aside: undefined,
        linkOptions: options,
        status: { place: "data", message: `The link's settings are in place. ${next}` },
      });
      return;
    } else {
      return;
    }
    runnable = spec.outcome !== undefined && spec.running !== undefined && spec.kink !== undefined;
  });
  if (opened && runnable) await estimate(store, requested);
}

export function chooseMethod(store: Store, method: Method): void {
  const { catalogue, texts, aside } = store.state;
  store.set(withMethod(catalogue, { ...aside, ...texts }, method));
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
  store.set({ diagnosis: await store.engine.on(dataset.table, "diagnose", { spec: outcome.result.spec }, run) });
}
