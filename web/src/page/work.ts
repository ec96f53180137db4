// What outlasts a reload: the settings as they were typed, and never the data, a result or the file's name.

import type { ReadOptions } from "../api";
import type { MakeStudyRequest, Texts } from "../engine/operations.gen";
import type { Display } from "../share/display";
import type { Lesson } from "../share/lesson";
import { formEntries, studyEntries } from "../share/link";
import { openLesson, reopenExample } from "./actions";
import { isComparisonOutdated, isOutdated, type State, viewOf } from "./state";
import type { Store } from "./store";
import { kept } from "./study";

export interface Work {
  display: Display;
  texts: Texts;
  aside?: Texts;
  words?: State["words"];
  study?: MakeStudyRequest;
  options: ReadOptions;
  example?: string;
  /** The lesson's title, if the data is a lesson's. */
  lesson?: string;
  /** Whether these settings had been run. */
  ran: boolean;
}

function hasRun(state: State): boolean {
  if (!state.dataset) return state.rerun === true;
  if (viewOf(state) === "comparison") return state.compared !== undefined && !isComparisonOutdated(state);
  return state.outcome !== undefined && !isOutdated(state);
}

export function workOf(state: State): Work {
  const { display, texts, aside, words, study, dataset, linkOptions, lesson } = state;
  return {
    display,
    texts,
    aside,
    words,
    study: study && { ...study, columns: study.columns.map(({ title, texts }) => ({ title, texts })) },
    options: lesson ? {} : (dataset?.options ?? linkOptions ?? {}),
    example: dataset?.example,
    lesson: lesson?.title,
    ran: hasRun(state),
  };
}

async function viewEntries({ engine, state }: Store, work: Work): Promise<[string, string][]> {
  const { view, example, knobs } = work.display;
  if (view === "playground") return Object.entries({ view, ...(example && { example }), ...knobs });
  if (view === "start" && state.dataset) return [];
  if (view === "comparison" && work.study) return studyEntries(work, await engine.call("makeStudy", work.study));
  return formEntries(state.catalogue, work, work.texts);
}

/** The fragment of a link to what is on show. It fails while Go refuses a study's columns. */
export async function fragmentOf(store: Store): Promise<string> {
  const work = workOf(store.state);
  const parameters = new URLSearchParams(await viewEntries(store, work));
  if (work.display.theme) parameters.set("theme", work.display.theme);
  if (work.display.compact) parameters.set("compact", "true");
  return parameters.toString();
}

/** Puts the work back, with its data if that is an example or the page's own lesson. */
export async function resume(store: Store, work: Work, ownLesson?: () => Promise<Lesson>): Promise<void> {
  const { display, texts, aside, words, options, example } = work;
  const study = work.study && { ...work.study, columns: work.study.columns.map((c) => kept(c.texts, c.title)) };
  const settings = { display, texts, aside, words, study };
  if (example !== undefined) return reopenExample(store, example, settings);
  if (ownLesson && work.lesson !== undefined) {
    return openLesson(store, ownLesson, ({ title }) => (title === work.lesson ? settings : {}));
  }
  const message = "Your settings are in place. The data was not stored: choose the file again.";
  const status = study || Object.keys(texts).length > 0 ? { place: "data" as const, message } : undefined;
  store.set({ ...settings, linkOptions: options, rerun: work.ran, status });
}
