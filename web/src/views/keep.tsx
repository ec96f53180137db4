import type { JSX } from "preact";
import { keep, replace } from "../page/comparing";
import type { Outcome } from "../page/state";
import { sameForm } from "../page/study";
import type { WithStore } from "./parts";

/** The way from a result to a comparison, and back to a column that was reopened. */
export function Keep({ store, outcome: { form } }: WithStore & { outcome: Outcome }): JSX.Element {
  const { catalogue, study, reopened } = store.state;
  const columns = study?.columns ?? [];
  const at = columns.findIndex(({ id }) => id === reopened);
  const column = columns[at];
  const unchanged = column !== undefined && sameForm(catalogue, column.texts, form);
  return (
    <div class="actions keep">
      {!study && <small>To compare outcomes, groups or settings:</small>}
      {column && (
        <button type="button" disabled={unchanged} onClick={() => replace(store, column, form, false)}>
          Update column {at + 1}
        </button>
      )}
      {column && columns.length > 1 && (
        <button type="button" disabled={unchanged} onClick={() => replace(store, column, form, true)}>
          Make this change in every column
        </button>
      )}
      <button type="button" onClick={() => keep(store, form)}>
        Keep as a column
      </button>
    </div>
  );
}
