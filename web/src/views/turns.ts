// Drawing in short tasks, so that the page never blocks input for long.

import { options } from "preact";
import { useEffect, useState } from "preact/hooks";
import { nextTask } from "../page/next-task";

let queue = Promise.resolve();

/** Runs some work in a task of its own, after the work that was given before it. */
export function inTurn(work: () => void): void {
  queue = queue.then(nextTask).then(work).catch(reportError);
}

/** False at first, and true from a task of the component's own. */
export function useTurn(): boolean {
  const [come, setCome] = useState(false);
  useEffect(() => inTurn(() => setCome(true)), []);
  return come;
}

/**
 * One answer from the engine may change the state several times. Those changes are drawn once, in a later task.
 * window.event still holds the message while the promises that it settled run. Where it does not, they are only drawn sooner.
 */
export function drawAnswersApart(): void {
  options.debounceRendering = (draw) =>
    window.event instanceof MessageEvent ? setTimeout(draw) : queueMicrotask(draw);
}
