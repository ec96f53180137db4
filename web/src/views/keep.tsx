import type { JSX } from "preact";
import { keep, replace } from "../page/comparing";
import type { Outcome } from "../page/state";
import { sameForm } from "../page/study";
import { useOutdated } from "./outdated";
import type { WithStore } from "./parts";

/** The way from a result to a comparison, and back to a column that was reopened. */
export function Keep({ store, outcome: { form } }: WithStore & { outcome: Outcome }): JSX.Element {
  const { catalogue, study, reopened } = store.state;
  const outdated = useOutdated();
  const columns = study?.columns ?? [];
  const at = columns.findIndex(({ id }) => id === reopened);
  const column = columns[at];
  const unchanged = column !== undefined && sameForm(catalogue, column.texts, form);
  return (
    <div class="actions keep">
      {column && (
        <button type="button" disabled={outdated || unchanged} onClick={() => replace(store, column, form, false)}>
          Update column {at + 1}
        </button>
      )}
      {column && columns.length > 1 && (
        <button type="button" disabled={outdated || unchanged} onClick={() => replace(store, column, form, true)}>
          Make this change in every column
        </button>
      )}
      <button type="button" disabled={outdated} onClick={() => keep(store, form)}>
        Keep as a column
      </button>
      {!study && <small>to compare outcomes, groups or settings</small>}
    </div>
  );
}
