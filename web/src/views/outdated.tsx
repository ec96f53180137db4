// Marks a result whose settings have changed since it was estimated.

import { createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { estimate } from "../page/actions";
import type { Store } from "../page/store";

/** Set only while the result is out of date. It is a new object at each render, so that the marks follow the store. */
export const Outdated = createContext<{ store: Store } | undefined>(undefined);

export const useOutdated = (): boolean => useContext(Outdated) !== undefined;

/** Heads a panel, and stays in view for as long as the panel does. */
export function OutdatedMark({ detail, undo = false }: { detail?: string; undo?: boolean }): JSX.Element | null {
  const store = useContext(Outdated)?.store;
  if (!store) return null;
  const { task, outcome } = store.state;
  const busy = task?.place === "estimate";
  return (
    <div class="note warning stale">
      <span>
        <strong>Out of date.</strong> {detail}
      </span>
      <span class="actions">
        {undo && outcome && (
          <button
            type="button"
            disabled={busy}
            onClick={() => store.set({ texts: outcome.form, aside: undefined, failure: undefined })}
          >
            Undo the changes
          </button>
        )}
        <button type="button" disabled={busy} onClick={() => void estimate(store)}>
          {busy ? "Estimating…" : "Estimate again"}
        </button>
      </span>
    </div>
  );
}
