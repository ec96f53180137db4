// Gives each view, and each panel of the analysis, an entry in the tab's history. The entry holds the work, and its address links to what is on show.

import type { View } from "../share/display";
import { pageAddress } from "../share/link";
import { viewOf } from "./state";
import type { Store } from "./store";
import { fragmentOf, type Work, workOf } from "./work";

interface Entry {
  format: 1;
  view: View;
  panel?: string;
  /** Absent after a link that was refused, which a reload should try again. */
  work?: Work;
}

/** A browser lists every address that a tab has had, so the address waits for this pause in typing, in ms. */
const typingPause = 600;

const currentEntry = (): Entry | undefined => (history.state?.format === 1 ? history.state : undefined);

export const keptWork = (): Work | undefined => currentEntry()?.work;

function write(how: "pushState" | "replaceState", entry: Entry | undefined, address?: string): void {
  try {
    history[how](entry, "", address);
  } catch {
    // A sandbox may forbid it, and a browser limits its rate. The page works without.
  }
}

/** Not for a frame, whose entries would join its host's. */
export class Trail {
  /** The current entry's view. It is unknown while an address is being opened. */
  private view: View | undefined;
  private written = "";
  private timer: number | undefined;

  constructor(
    private readonly store: Store,
    follow: () => Promise<void>,
  ) {
    store.watch(() => this.record());
    addEventListener("popstate", () => {
      const entry = currentEntry();
      this.forgetAddress();
      if (entry) this.returnTo(entry);
      else void this.arrive(follow);
    });
  }

  /** Opens the current address, which adds no entry. */
  arrive(open: () => Promise<void>): Promise<void> {
    this.view = undefined;
    return open();
  }

  /** Back and Forward change only the view: the data, the settings and the results stay. */
  private returnTo({ view, panel }: Entry): void {
    const change = { display: { ...this.store.state.display, view, panel } };
    const state = { ...this.store.state, ...change };
    this.view = state.dataset ? viewOf(state) : view;
    this.written = "";
    this.store.set(change);
  }

  private record(): void {
    const { state } = this.store;
    const work = workOf(state);
    const spelled = JSON.stringify([viewOf(state), work]);
    const arriving = this.view === undefined;
    if (arriving ? state.task?.place === "data" : spelled === this.written) return;
    this.written = spelled;
    const previous = this.view ?? currentEntry()?.view;
    // After a reload the first screen stands in for a view that waits for its file.
    const waiting = !state.dataset && viewOf(state) === "start" && previous !== "playground";
    const view = (waiting && previous) || viewOf(state);
    const { panel } = state.display;
    const moved = !arriving && (view !== previous || panel !== currentEntry()?.panel);
    this.view = view;
    write(moved ? "pushState" : "replaceState", {
      format: 1,
      view,
      panel,
      work: arriving && state.failure ? undefined : work,
    });
    if (!arriving) this.writeAddress(moved ? 0 : typingPause);
  }

  private forgetAddress(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private writeAddress(pause: number): void {
    this.forgetAddress();
    const timer = window.setTimeout(async () => {
      const fragment = await fragmentOf(this.store).catch(() => undefined);
      if (fragment === undefined || timer !== this.timer) return;
      write("replaceState", currentEntry(), pageAddress() + (fragment && `#${fragment}`));
    }, pause);
    this.timer = timer;
  }
}
