// Printing the page gives the report of the result or comparison on show.

import { type JSX, render } from "preact";
import { allChecks } from "../page/checking";
import { type Compared, isComparisonOutdated, isOutdated, type State, viewOf } from "../page/state";
import type { Store } from "../page/store";
import { checksPanel, studyStyle } from "../page/table-style";
import { ComparisonReport, ResultReport } from "./report";

function reportOf(state: State, table?: string): JSX.Element | undefined {
  const { dataset, outcome, compared } = state;
  const view = viewOf(state);
  if (dataset && outcome && view === "estimate") {
    return (
      <ResultReport dataset={dataset} outcome={outcome} diagnosis={allChecks(state)} outdated={isOutdated(state)} />
    );
  }
  if (dataset && compared && view === "comparison") {
    const outdated = isComparisonOutdated(state);
    return <ComparisonReport dataset={dataset} compared={compared} table={table} outdated={outdated} />;
  }
  return undefined;
}

/** A browser does not wait before it prints, so a comparison's table is kept ready. The checks are too slow for that. */
function readyTable(store: Store): () => string | undefined {
  let ready: { compared?: Compared; html?: string } = {};
  store.watch(async () => {
    const { compared } = store.state;
    if (compared === ready.compared) return;
    const next: typeof ready = { compared };
    ready = next;
    if (!compared) return;
    const style = studyStyle(store.state);
    const panels = style?.panels?.filter((key) => key !== checksPanel);
    const request = { comparison: compared.comparison, format: "html" as const, style, panels };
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
