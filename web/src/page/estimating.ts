// Estimating the form, and what follows from a result.

import type { Dependence, Result, RunOptions } from "../api";
import type { Method, Texts } from "../engine/operations.gen";
import type { Fix } from "../types.gen";
import { tellHost } from "./frame";
import { scaleKey, withMethod } from "./methods";
import type { Dataset, Outcome } from "./state";
import type { Store } from "./store";

export function chooseMethod(store: Store, method: Method): void {
  const { catalogue, texts, aside, failure } = store.state;
  store.set({
    ...withMethod(catalogue, { ...aside, ...texts }, method),
    failure: failure?.settings ? undefined : failure,
  });
}

/** Puts a result into words. */
export async function described(
  { engine }: Store,
  { example, name, options }: Dataset,
  result: Result,
  form: Texts,
  run: RunOptions,
): Promise<Outcome> {
  const description = await engine.call("describe", { result, example, file: name, options }, run);
  return { ...description, result, form };
}

async function outcomeOf(store: Store, dataset: Dataset, form: Texts, run: RunOptions): Promise<Outcome> {
  const { spec } = await store.engine.call("parse", { texts: form }, run);
  const result = await store.engine.on(dataset.table, "estimate", { spec }, run);
  return described(store, dataset, result, form, run);
}

function show(store: Store, dataset: Dataset, outcome: Outcome): void {
  store.set({ outcome, early: undefined, diagnosis: undefined });
  if (dataset.owner === "example" || dataset.owner === "host") tellHost({ rkd: "result", result: outcome.result });
}

/** Under this many rows all effects are ready at once, and an early mean would only flicker. */
const earlyRows = 20_000;

async function showMean(store: Store, dataset: Dataset, form: Texts, { signal }: Required<RunOptions>): Promise<void> {
  const { spec } = await store.engine.call("parse", { texts: form }, { signal });
  const {
    result,
    pending = [],
    unsettled = false,
  } = await store.engine.on(dataset.table, "mean", { spec }, { signal });
  if (!result) return;
  const outcome = await described(store, dataset, result, form, { signal });
  if (!signal.aborted) store.set({ early: { outcome, pending, unsettled } });
}

let firstNumber: Promise<unknown> = Promise.resolve();

/** Resolves once any early mean is on show. Work that can wait does, since the engine has one thread to share. */
export const afterFirstNumber = (): Promise<unknown> => firstNumber;

/** After a run of more milliseconds than this, the next waits for the button. */
const slowRun = 5000;

/** Estimates the form. One that the user did not ask for leaves the focus alone if it is refused. */
export async function estimate(store: Store, unasked = false): Promise<void> {
  const { dataset, texts } = store.state;
  if (!dataset) return;
  const start = performance.now();
  store.set({ asked: texts, early: undefined });
  const work = async (run: Required<RunOptions>): Promise<void> => {
    if (dataset.table.rows >= earlyRows) {
      const shown = showMean(store, dataset, texts, run);
      firstNumber = Promise.allSettled([shown]);
      await shown;
    }
    const outcome = await outcomeOf(store, dataset, texts, run);
    if (!run.signal.aborted) show(store, dataset, outcome);
  };
  const finished = await store.run("estimate", work, unasked);
  if (store.state.dataset !== dataset || store.state.task?.place === "estimate") return;
  const slow = performance.now() - start > slowRun;
  store.set({ early: undefined, slow: finished ? slow : slow || store.state.slow });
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
