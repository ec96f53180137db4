import { useEffect, useState } from "preact/hooks";
import { reword, wordingOf } from "../page/figures";
import { isOutdated } from "../page/state";
import type { Store } from "../page/store";
import { sentence } from "../page/wording";

/** Milliseconds after a key, before the result is described again. */
const pause = 120;

/**
 * Keeps the result in the form's words, and returns why it cannot be.
 * A result that is out of date keeps its own, since the new names may be for other columns.
 */
export function useRewording(store: Store): string | undefined {
  const { state } = store;
  const { outcome, task } = state;
  const typed = wordingOf(state, state.texts);
  const wanted = !isOutdated(state) && outcome !== undefined && typed !== wordingOf(state, outcome.form);
  const idle = task === undefined;
  const [problem, setProblem] = useState<{ typed: string; message: string }>();
  useEffect(() => {
    if (!wanted || !idle) return;
    const controller = new AbortController();
    const { signal } = controller;
    const refuse = (error: unknown): void => {
      if (!signal.aborted) setProblem({ typed, message: sentence(error) });
    };
    const timer = setTimeout(() => reword(store, signal).catch(refuse), pause);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [store, outcome, typed, wanted, idle]);
  return wanted && problem?.typed === typed ? problem.message : undefined;
}
