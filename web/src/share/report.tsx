import { render } from "preact";
import type { Diagnosis } from "../api";
import type { Dataset, Outcome } from "../page/state";
import { Printed } from "../views/chart";
import { CheckCards } from "../views/checks";
import { CriticalWarnings, ResultCards } from "../views/results";

/** Returns a page to print, with no script and no rows of data. */
export function writeReport(dataset: Dataset, outcome: Outcome, diagnosis: Diagnosis, checksum: string): Blob {
  const { result } = outcome;
  const body = document.createElement("body");
  render(
    <Printed.Provider value={true}>
      <main class="page report">
        <h1>Regression kink report: {result.spec.outcome}</h1>
        <CriticalWarnings messages={outcome.view.critical} />
        <dl class="facts">
          <dt>Data file</dt>
          <dd>{dataset.name}</dd>
          <dt>SHA-256</dt>
          <dd>
            <code>{checksum}</code>
          </dd>
          <dt>Software</dt>
          <dd>RKD Lab {result.version}, after Wang and Zhang (arXiv 2506.11663)</dd>
          <dt>Settings</dt>
          <dd>
            <code>{JSON.stringify(result.spec, null, 1)}</code>
          </dd>
          <dt>Command</dt>
          <dd>
            <code>{outcome.command}</code>
          </dd>
        </dl>
        <h2>Results</h2>
        <ResultCards outcome={outcome} />
        <h2>Checks of the design</h2>
        <CheckCards diagnosis={diagnosis} view={outcome.view} />
      </main>
    </Printed.Provider>,
    body,
  );
  const html = `<!doctype html>
<html lang="en" data-theme="light"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Regression kink report</title>
${document.getElementById("styles")?.outerHTML}</head>${body.outerHTML}</html>`;
  render(null, body);
  return new Blob([html], { type: "text/html" });
}
