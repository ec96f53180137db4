// What the user can do with a study.

import type { RunOptions } from "../api";
import type { Texts } from "../engine/operations.gen";
import type { Display } from "../share/display";
import { withoutMethodDefaults } from "./methods";
import type { State } from "./state";
import type { Store } from "./store";
import { type Draft, gridOf, type Kept, kept, sameForm, withChanges } from "./study";
import { describedWith, studyStyle } from "./table-style";

export const viewing = ({ state }: Store, view: Display["view"]): Pick<State, "display"> => ({
  display: { ...state.display, view },
});

/** Reads a study file, and returns the state in which it is open. */
export async function openedStudy(store: Store, file: string, run: RunOptions): Promise<Partial<State>> {
  const { study, columns, each } = await store.engine.call("parseStudy", { file }, run);
  const own = columns.map(({ title, texts }) => kept(withoutMethodDefaults(store.state.catalogue, texts), title));
  return {
    ...viewing(store, "comparison"),
    study: { columns: own, by: study.by ?? "", each, table: study.table },
    texts: own[0]?.texts ?? {},
    aside: undefined,
    compared: undefined,
  };
}

/** Tells a study file from a spec file, as Go does. Text that is neither is left for Go to refuse. */
export function isStudy(file: string): boolean {
  try {
    return ["spec", "columns", "by", "each", "table"].some((key) => key in JSON.parse(file));
  } catch {
    return false;
  }
}

export async function compare(store: Store): Promise<void> {
  const { engine } = store;
  const { dataset, study: draft } = store.state;
  if (!dataset || !draft) return;
  await store.run("comparison", async (run) => {
    const columns = draft.columns.map(({ title, texts }) => ({ title: title.trim(), texts }));
    const unnamed = columns.findIndex(({ texts }) => !texts.outcome?.[0]);
    const inGrid = gridOf(draft).some(({ key }) => key === "outcome");
    if (unnamed >= 0 && !inGrid) throw new Error(`column ${unnamed + 1} has no outcome: give it one, or remove it`);
    const study = await engine.call("makeStudy", { columns, by: draft.by.trim(), each: draft.each }, run);
    const comparison = await engine.on(dataset.table, "compare", { study }, run);
    // The panels that the style may have are known only now.
    const plain = await describedWith(store, dataset, comparison, undefined, run);
    const compared = { ...plain, comparison, draft };
    const table = studyStyle({ ...store.state, compared });
    store.set({
      compared: { ...compared, ...(table && (await describedWith(store, dataset, comparison, table, run))) },
    });
  });
}

/** Without columns there is no study. */
export function setColumns(store: Store, columns: Kept[]): void {
  const { study, task, resultTable } = store.state;
  if (columns.length > 0) {
    // A new study takes the result's style, except for the panels, whose defaults differ.
    store.set({ study: { by: "", table: { ...resultTable, panels: undefined }, ...study, columns } });
    return;
  }
  if (task?.place === "comparison") store.cancel();
  store.set({ ...viewing(store, "estimate"), study: undefined, compared: undefined, status: undefined });
}

export const isComparable = (study: Draft): boolean =>
  study.columns.length > 1 || study.by.trim() !== "" || gridOf(study).length > 0;

export function showColumns(store: Store, columns: Kept[]): void {
  setColumns(store, columns);
  store.set({ ...viewing(store, "comparison"), reopened: undefined });
  const { study } = store.state;
  if (study && isComparable(study)) void compare(store);
}

/** Adds a form as the last column, unless a column has those settings already. */
export function keep(store: Store, form: Texts): void {
  const { catalogue, study } = store.state;
  const columns = study?.columns ?? [];
  const twin = columns.findIndex(({ texts }) => sameForm(catalogue, texts, form));
  if (twin < 0) {
    showColumns(store, [...columns, kept(form)]);
    return;
  }
  const message = `Column ${twin + 1} has these settings already.`;
  store.set({ ...viewing(store, "comparison"), status: { place: "comparison", message } });
}

/** Puts a form in place of a column's, and makes the same changes in the others if asked. */
export function replace(store: Store, column: Kept, form: Texts, everywhere: boolean): void {
  const { catalogue } = store.state;
  const update = (other: Kept): Kept => {
    if (other.id === column.id) return { ...other, texts: form };
    return everywhere ? { ...other, texts: withChanges(catalogue, other.texts, column.texts, form) } : other;
  };
  showColumns(store, store.state.study?.columns.map(update) ?? []);
}
