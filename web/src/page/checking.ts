// Running the checks of the design, and those of any columns that the user adds to them.

import type { Check, Diagnosis, RunOptions, Spec } from "../api";
import { isLogOf } from "./formulas";
import type { AddedChecks, Dataset, State } from "./state";
import type { Store } from "./store";
import { sentence } from "./wording";

/** Each column is checked alone, so its missing values cost the others no rows. */
async function checksOf(
  store: Store,
  { table }: Dataset,
  spec: Spec,
  column: string,
  run: RunOptions,
): Promise<Check[]> {
  if ([spec.outcome, spec.treatment].some((text) => text === column || isLogOf(text, column))) {
    throw new Error(
      `"${column}" is part of the design, and should bend: check a column that was fixed before the policy`,
    );
  }
  const { checks = [] } = await store.engine.on(table, "covariates", { spec: { ...spec, covariates: [column] } }, run);
  if (checks.length === 0) throw new Error(`"${column}" gives nothing to check: choose a column that varies`);
  return checks;
}

/** Stands in for an added check that later settings do not allow. */
const notRun = (column: string, error: unknown): Check => ({
  name: "covariate-kink",
  title: `Kink in ${column}`,
  column,
  p: null,
  estimate: null,
  se: null,
  flagged: false,
  why: { code: "added-check", cause: "These settings do not allow it." },
  verdict: "Not run",
  reading: `Not run. ${sentence(error)}`,
});

/** The design's own checks, and then the added ones that they lack. */
export function allChecks({ diagnosis, added = [] }: State): Diagnosis | undefined {
  if (!diagnosis) return undefined;
  const isFresh = ({ title }: Check): boolean => diagnosis.checks.every((own) => own.title !== title);
  return { ...diagnosis, checks: [...diagnosis.checks, ...added.flatMap(({ checks }) => checks).filter(isFresh)] };
}

/** Checks the design behind the result on show, and the added columns, unless that has been done. */
export async function diagnose(store: Store, run: RunOptions): Promise<void> {
  const { dataset, outcome } = store.state;
  if (!dataset || !outcome || store.state.diagnosis) return;
  const { spec } = outcome.result;
  const diagnosis = await store.engine.on(dataset.table, "diagnose", { spec }, run);
  const added: AddedChecks[] = [];
  for (const { column } of store.state.added ?? []) {
    const checks = await checksOf(store, dataset, spec, column, run).catch((error: unknown) => [notRun(column, error)]);
    run.signal?.throwIfAborted();
    added.push({ column, checks });
  }
  // The table's preview asks outside the store's task, so another result may be on show by now.
  if (store.state.outcome === outcome) store.set({ diagnosis, added });
}

export function addCheck(store: Store, column: string): Promise<boolean> {
  return store.run("more-checks", async (run) => {
    const { dataset, outcome } = store.state;
    if (!dataset || !outcome) return;
    const checks = await checksOf(store, dataset, outcome.result.spec, column, run);
    const shown = allChecks(store.state)?.checks ?? [];
    if (checks.every(({ title }) => shown.some((check) => check.title === title))) {
      store.set({ status: { place: "more-checks", message: `"${column}" is checked already.` } });
      return;
    }
    const message = checks.map(({ title, reading }) => `${title}. ${reading}`).join(" ");
    store.set({ added: [...(store.state.added ?? []), { column, checks }], status: { place: "more-checks", message } });
  });
}

export function removeCheck(store: Store, column: string): void {
  const added = store.state.added?.filter((other) => other.column !== column);
  store.set({ added, status: { place: "more-checks", message: `Removed the check of "${column}".` } });
}
