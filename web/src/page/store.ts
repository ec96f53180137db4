import type { RunOptions } from "../api";
import type { Engine } from "../engine/engine";
import { refusalOf } from "./refusal";
import { type Place, type State, sentence } from "./state";

/** The page's state, and the one long task that may be running. */
export class Store {
  /** How many of the visitor's files are being opened. */
  opening = 0;
  /** Settings on their way from a link. A file waits for them, or it would abort them. */
  settling: Promise<unknown> | undefined;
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

  /** Sets one key of the form, and clears an error that concerns it. */
  type(key: string, ...values: string[]): void {
    const { [key]: _, ...texts } = this.state.texts;
    const { failure } = this.state;
    this.set({
      texts: values.some((value) => value !== "") ? { ...texts, [key]: values } : texts,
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
  async run(place: Place, work: (run: Required<RunOptions>) => Promise<void>): Promise<boolean> {
    this.running?.abort();
    this.idling?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    this.running = controller;
    this.set({ task: { place, progress: { stage: "Starting", fraction: 0 } }, failure: undefined, status: undefined });
    try {
      await work({ signal, onProgress: (progress) => signal.aborted || this.set({ task: { place, progress } }) });
      return !signal.aborted;
    } catch (error) {
      if (signal.aborted) return false;
      // A link or a spec file is written in keys, so its errors keep them.
      const refusal = place === "data" ? { message: sentence(error) } : await refusalOf(this.engine, error);
      if (!signal.aborted) this.set({ failure: { place, ...refusal } });
      return false;
    } finally {
      if (this.running === controller) this.set({ task: undefined });
    }
  }
}
