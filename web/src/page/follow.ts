// Estimates again when the settings change.

import { estimate } from "./estimating";
import { isOutdated, isSameEstimate, type State, viewOf } from "./state";
import type { Store } from "./store";

/** Milliseconds without a change before a run starts, so that a number is not estimated digit by digit. */
const pause = 450;

/** On more rows than this, even the first run waits for the button. */
const slowRows = 2_000_000;

export const waitsForButton = ({ slow, dataset }: State): boolean => slow ?? (dataset?.table.rows ?? 0) > slowRows;

/** Whether the form states a whole design: a policy needs both of its slopes, or else a treatment and neither. */
export function isComplete({ catalogue, texts }: State): boolean {
  const given = (key: string): boolean => Boolean(texts[key]?.[0]?.trim());
  const policy = given("slopeLeft") === given("slopeRight") && (given("slopeLeft") || given("treatment"));
  return policy && catalogue.settings.every(({ key, field }) => !field.required || given(key));
}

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
