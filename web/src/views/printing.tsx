// Printing the page gives the report of the result or comparison on show.

import { type JSX, render } from "preact";
import { type Compared, isComparisonOutdated, isOutdated, type State, viewOf } from "../page/state";
import type { Store } from "../page/store";
import { ComparisonReport, ResultReport } from "./report";

function reportOf(state: State, table?: string): JSX.Element | undefined {
  const { dataset, outcome, diagnosis, compared } = state;
  const view = viewOf(state);
  if (dataset && outcome && view === "estimate") {
    return <ResultReport dataset={dataset} outcome={outcome} diagnosis={diagnosis} outdated={isOutdated(state)} />;
  }
  if (dataset && compared && view === "comparison") {
    const outdated = isComparisonOutdated(state);
    return <ComparisonReport dataset={dataset} compared={compared} table={table} outdated={outdated} />;
  }
  return undefined;
}

/** A browser does not wait before it prints, so a comparison's table is kept ready. The checks are too slow for that. */
function readyTable(store: Store): () => string | undefined {
  let ready: { compared?: Compared; panels?: State["panels"]; html?: string } = {};
  store.watch(async () => {
    const { compared, panels: chosen } = store.state;
    if (compared === ready.compared && chosen === ready.panels) return;
    const next: typeof ready = { compared, panels: chosen };
    ready = next;
    if (!compared) return;
    const shown = compared.view.panels.filter(({ key, on }) => key !== "checks" && (chosen?.[key] ?? on));
    const request = { comparison: compared.comparison, format: "html" as const, panels: shown.map(({ key }) => key) };
    next.html = await store.engine.write("table", request).catch(() => undefined);
  });
  return () => ready.html;
}

export function printReports(store: Store): void {
  const table = readyTable(store);
  const sheet = Object.assign(document.createElement("div"), { className: "printout" });
  const clear = (): void => {
    render(null, sheet);
    sheet.remove();
  };
  addEventListener("afterprint", clear);
  addEventListener("beforeprint", () => {
    clear();
    const report = reportOf(store.state, table());
    if (!report) return;
    render(report, sheet);
    document.body.append(sheet);
  });
}
