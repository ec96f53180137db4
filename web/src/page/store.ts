import type { Progress, RunOptions } from "../api";
import type { Engine } from "../engine/engine";
import { withOwnWords } from "./names";
import type { Place, State } from "./state";
import { fileFault, formFault } from "./wording";

const starting: Progress = { stage: "Starting", fraction: 0 };

/** The page's state, and the one long task that may be running. */
export class Store {
  /** How many of the visitor's files are being opened. */
  opening = 0;
  /** Settings on their way from a link. A file waits for them, or it would abort them. */
  settling: Promise<unknown> | undefined;
  /** The running task's. It changes 50 times a second, so it stands apart from the state, and only its bar follows it. */
  progress: Progress = starting;
  private readonly bars = new Set<(progress: Progress) => void>();
  private readonly watchers = new Set<() => void>();
  private running: AbortController | undefined;
  private idling: AbortController | undefined;

  constructor(
    readonly engine: Engine,
    public state: State,
  ) {}

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const watcher of this.watchers) watcher();
  }

  watch(watcher: () => void): void {
    this.watchers.add(watcher);
  }

  /** Returns the function that stops it. */
  watchProgress(bar: (progress: Progress) => void): () => void {
    this.bars.add(bar);
    return () => void this.bars.delete(bar);
  }

  private advance(progress: Progress): void {
    this.progress = progress;
    for (const bar of this.bars) bar(progress);
  }

  /** Sets one key of the form, and clears an error that concerns it. */
  type(key: string, ...values: string[]): void {
    const { [key]: _, ...others } = this.state.texts;
    const texts = values.some((value) => value !== "") ? { ...others, [key]: values } : others;
    const { failure } = this.state;
    this.set({
      ...withOwnWords(this.state, texts),
      failure: failure?.settings?.includes(key) ? undefined : failure,
    });
  }

  cancel(): void {
    const place = this.state.task?.place;
    this.running?.abort();
    if (place) this.set({ task: undefined, status: { place, message: "Cancelled." } });
  }

  /** Starts work that gives way: the next task aborts it. */
  background(): AbortController {
    this.idling = new AbortController();
    return this.idling;
  }

  /** Runs a task in place of any other, and reports whether it finished. A failure changes nothing else. */
  async run(place: Place, work: (run: Required<RunOptions>) => Promise<void>, quiet = false): Promise<boolean> {
    this.running?.abort();
    this.idling?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    this.running = controller;
    // A run that nobody asked for must not wipe out another task's failure before it has been read.
    const failure = quiet && this.state.failure?.place !== place ? this.state.failure : undefined;
    this.advance(starting);
    this.set({ task: { place }, failure, status: undefined });
    try {
      const onProgress = (progress: Progress): void => {
        if (!signal.aborted) this.advance(progress);
      };
      await work({ signal, onProgress });
      return !signal.aborted;
    } catch (error) {
      if (signal.aborted) return false;
      const fault = place === "data" ? fileFault(error) : formFault(error);
      this.set({ failure: { place, quiet, ...fault } });
      return false;
    } finally {
      if (this.running === controller) this.set({ task: undefined });
    }
  }
}
