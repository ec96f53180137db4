// The button on a warning that a change of settings can answer.

import { createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { applyFix } from "../page/estimating";
import { isOutdated } from "../page/state";
import type { Store } from "../page/store";

/** Given where warnings belong to the form's own result. A new value redraws the buttons inside cards that are drawn once. */
export const Fixable = createContext<{ store: Store } | undefined>(undefined);

export function FixButton({ message }: { message: string }): JSX.Element | null {
  const store = useContext(Fixable)?.store;
  const fix = store?.state.outcome?.result.warnings.find((warning) => warning.message === message)?.fix;
  if (!store || !fix) return null;
  // A fix is made for the settings behind the result, and would undo later changes.
  return (
    <button type="button" class="fix" disabled={isOutdated(store.state)} onClick={() => applyFix(store, fix)}>
      {fix.label}
    </button>
  );
}
