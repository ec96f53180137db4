import { useEffect, useState } from "preact/hooks";
import { sentence } from "../page/wording";

export interface Latest<T> {
  /** The last answer, kept while the next is on its way. */
  value?: T;
  error?: string;
}

/** Asks again, after a pause, whenever the inputs change, and cancels the question before. */
export function useLatest<T>(
  ask: (signal: AbortSignal) => Promise<T | undefined>,
  pause: number,
  inputs: unknown[],
): Latest<T> {
  const [latest, setLatest] = useState<Latest<T>>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      ask(signal).then(
        (value) => {
          if (!signal.aborted) setLatest({ value });
        },
        (error: unknown) => {
          if (!signal.aborted) setLatest(({ value }) => ({ value, error: sentence(error) }));
        },
      );
    }, pause);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, inputs);
  return latest;
}
