// Running the checks of the design, with any covariates that the user adds to them.

import type { Check, Diagnosis, RunOptions, Spec } from "../api";
import type { Dataset } from "./state";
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
  const { checks = [] } = await store.engine.on(table, "covariates", { spec: { ...spec, covariates: [column] } }, run);
  if (checks.length === 0) throw new Error(`"${column}" gives nothing to check: choose a column that varies`);
  return checks;
}

function withChecks(diagnosis: Diagnosis, added: Check[]): Diagnosis {
  const fresh = added.filter(({ title }) => !diagnosis.checks.some((check) => check.title === title));
  return { ...diagnosis, checks: [...diagnosis.checks, ...fresh] };
}

/** Checks the design behind the result on show, unless that has been done. */
export async function diagnose(store: Store, run: RunOptions): Promise<void> {
  const { dataset, outcome, diagnosis, checked = [] } = store.state;
  if (!dataset || !outcome || diagnosis) return;
  const { spec } = outcome.result;
  let found = await store.engine.on(dataset.table, "diagnose", { spec }, run);
  const lost: string[] = [];
  for (const column of checked) {
    try {
      found = withChecks(found, await checksOf(store, dataset, spec, column, run));
    } catch (error) {
      run.signal?.throwIfAborted();
      lost.push(`The added check of "${column}" could not be run. ${sentence(error)}`);
    }
  }
  // The table's preview asks outside the store's task, so another result may be on show by now.
  if (store.state.outcome !== outcome) return;
  store.set({ diagnosis: found });
  if (lost.length > 0) store.set({ status: { place: "checks", message: lost.join(" ") } });
}

/** Adds a column's check to those on show. */
export function checkCovariate(store: Store, column: string): Promise<boolean> {
  return store.run("more-checks", async (run) => {
    const { dataset, outcome, diagnosis, checked = [] } = store.state;
    if (!dataset || !outcome || !diagnosis) return;
    const added = await checksOf(store, dataset, outcome.result.spec, column, run);
    const whole = withChecks(diagnosis, added);
    const readings = added.map(({ title, reading }) => `${title}. ${reading}`).join(" ");
    const message = whole.checks.length > diagnosis.checks.length ? readings : `"${column}" is checked already.`;
    store.set({
      diagnosis: whole,
      checked: [...new Set([...checked, column])],
      status: { place: "more-checks", message },
    });
  });
}
