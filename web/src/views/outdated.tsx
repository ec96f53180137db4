// Marks a result or a comparison whose settings have changed since it was estimated.

import { createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { compare } from "../page/comparing";
import { estimate } from "../page/estimating";
import { withForm } from "../page/names";
import type { Compared } from "../page/state";
import type { Store } from "../page/store";

/** Set only while the result is out of date. It is a new object at each render, so that the marks follow the store. */
export const Outdated = createContext<{ store: Store; compared?: Compared } | undefined>(undefined);

export const useOutdated = (): boolean => useContext(Outdated) !== undefined;

/** Adds the class that greys what is out of date. */
export const useAging = (classes: string): string => (useOutdated() ? `${classes} aging` : classes);

/** A comparison is long, so each of its cards is marked. A result has one mark, above its panels. */
export function CardMark(): JSX.Element | null {
  return useContext(Outdated)?.compared ? <OutdatedMark /> : null;
}

/** Heads a panel, and stays in view for as long as the panel does. */
export function OutdatedMark({ detail, undo = false }: { detail?: string; undo?: boolean }): JSX.Element | null {
  const { store, compared } = useContext(Outdated) ?? {};
  if (!store) return null;
  const { task, outcome, study } = store.state;
  const busy = task?.place === (compared ? "comparison" : "estimate");
  const undoChanges = (): void => {
    const earlier = compared
      ? { study: { ...compared.draft, table: study?.table } }
      : outcome && { ...withForm(store.state, outcome.form), aside: undefined };
    store.set({ ...earlier, failure: undefined, status: undefined });
    // The button is about to go.
    document.getElementById(compared ? "comparison" : "results")?.focus({ preventScroll: true });
  };
  const again = compared ? "Compare again" : "Estimate again";
  return (
    <div class="note warning stale">
      <span>
        <strong>Out of date.</strong> {detail}
      </span>
      <span class="actions">
        {undo && (compared || outcome) && (
          <button type="button" disabled={busy} onClick={undoChanges}>
            Undo the changes
          </button>
        )}
        <button type="button" disabled={busy} onClick={() => void (compared ? compare(store) : estimate(store))}>
          {busy ? "Estimating…" : again}
        </button>
      </span>
    </div>
  );
}
