// Estimates again when the settings change.

import type { Setting } from "../engine/operations.gen";
import { estimate } from "./estimating";
import { isOutdated, isSameEstimate, type State, viewOf } from "./state";
import type { Store } from "./store";

/** Milliseconds without a change before a run starts, so that a number is not estimated digit by digit. */
const pause = 450;

/** On more rows than this, even the first run waits for the button. */
const slowRows = 2_000_000;

export const waitsForButton = ({ slow, dataset }: State): boolean => slow ?? (dataset?.table.rows ?? 0) > slowRows;

const isGiven = ({ texts }: State, key: string): boolean => Boolean(texts[key]?.[0]?.trim());

/** A policy needs both of its slopes, or else a treatment and neither. */
export function statesPolicy(state: State): boolean {
  const slopes = ["slopeLeft", "slopeRight"].filter((key) => isGiven(state, key));
  return slopes.length === 2 || (slopes.length === 0 && isGiven(state, "treatment"));
}

/** The required settings that the form still lacks. */
export const lacking = (state: State): Setting[] =>
  state.catalogue.settings.filter(({ key, field }) => field.required && !isGiven(state, key));

const isComplete = (state: State): boolean => statesPolicy(state) && lacking(state).length === 0;

function isDue(state: State): boolean {
  const { task, asked, texts, outcome } = state;
  if (viewOf(state) !== "estimate" || texts === asked || waitsForButton(state) || !isComplete(state)) return false;
  if (task?.place === "estimate") return asked !== undefined && !isSameEstimate(state, asked);
  // The checks are of the earlier result, and give way. A file that is being read or saved does not.
  if (task && task.place !== "checks" && task.place !== "more-checks") return false;
  return outcome === undefined || isOutdated(state);
}

export function followSettings(store: Store): void {
  let awaited: State["texts"] | undefined;
  let timer: number | undefined;
  store.watch(() => {
    const due = isDue(store.state) ? store.state.texts : undefined;
    if (due === awaited) return;
    awaited = due;
    clearTimeout(timer);
    if (due) timer = window.setTimeout(() => void estimate(store, true), pause);
  });
}
