// Opening data, settings, lessons and links. Each action runs as the store's task, and changes the state only once it has succeeded.

import type { ReadOptions, RunOptions } from "../api";
import type { Texts } from "../engine/operations.gen";
import { type Lesson, lessonIn } from "../share/lesson";
import { parseLink } from "../share/link";
import { compare, isStudy, openedStudy, viewing } from "./comparing";
import { estimate } from "./estimating";
import { withoutMethodDefaults } from "./methods";
import type { Dataset, Owner, State } from "./state";
import type { Store } from "./store";

function adopt(store: Store, dataset: Dataset | undefined, change: Partial<State>): void {
  const old = store.state.dataset;
  const newForm = change.texts && change.texts !== store.state.texts;
  const cleared = {
    outcome: undefined,
    early: undefined,
    asked: undefined,
    slow: undefined,
    diagnosis: undefined,
    refused: undefined,
    linkOptions: undefined,
    rerun: undefined,
    lesson: undefined,
    aside: undefined,
    added: undefined,
    compared: undefined,
    // Names that were set aside, a study and a table's style go where their form goes.
    words: newForm ? undefined : store.state.words,
    study: newForm ? undefined : store.state.study,
    resultTable: newForm ? undefined : store.state.resultTable,
  };
  const next = { ...store.state, ...cleared, dataset, ...change };
  const { view } = next.display;
  const leaves = (view === "start" && !change.display) || (view === "comparison" && !next.study);
  // The Data panel stays for another reading of the same file, and a link or a reload brings its own panel.
  const stays = change.display || !old || (old.file && old.file === dataset?.file);
  const panel = stays ? next.display.panel : undefined;
  store.set({ ...next, display: { ...next.display, view: leaves ? "estimate" : view, panel } });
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
  store.state.display.view === "comparison" ? compare(store) : estimate(store);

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
    const next = store.state.dataset ? "" : " Now choose the data.";
    store.set({
      ...viewing(store, "estimate"),
      texts,
      aside: undefined,
      words: undefined,
      status: { place: "data", message: `Opened the settings in ${file.name}.${next}` },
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
  const cleared = { aside: undefined, words: undefined, study: undefined, linkOptions: undefined, rerun: undefined };
  const status = { place: "data" as const, message: "Cleared." };
  store.set({ ...viewing(store, "estimate"), ...cleared, texts: {}, status });
}

/** Applies a link's fragment or an element's attributes, and estimates if they bring data and a design. */
export async function openLink(store: Store, fragment: string, file?: File): Promise<void> {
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
      const toRun = study === undefined ? "" : " Press Compare to run them.";
      const next = store.state.dataset ? toRun : " It holds no data: choose the file that they belong to.";
      store.set({
        ...form,
        aside: undefined,
        words: undefined,
        linkOptions: options,
        status: { place: "data", message: `The link's settings are in place.${next}` },
      });
      return;
    } else {
      return;
    }
    runnable = study !== undefined || [spec.outcome, spec.running, spec.kink].every((value) => value !== undefined);
  });
  if (!file && !new URLSearchParams(fragment).has("example")) store.settling = opening;
  if ((await opening) && runnable) await (store.state.study ? compare(store) : estimate(store));
}
