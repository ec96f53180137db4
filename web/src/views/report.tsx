import { type ComponentChildren, type JSX, render } from "preact";
import type { Diagnosis } from "../api";
import type { Compared, Dataset, Outcome } from "../page/state";
import { Answer } from "./answer";
import { Printed } from "./chart";
import { CheckCards } from "./checks";
import { Differences, Overlays } from "./comparison";
import { CriticalWarnings, ResultEffect, ShiftCard } from "./effects";
import { gathered } from "./figure-notes";
import { HowEstimated } from "./overview";
import { Paper } from "./paper";
import { Warnings } from "./parts";
import { Scatter } from "./scatter";

interface Source {
  dataset: Dataset;
  checksum?: string;
  outdated?: boolean;
}

interface ReportProps extends Source {
  title: string;
  critical: string[];
  version?: string;
  settings: object;
  command: string;
  children: ComponentChildren;
}

const outdatedNote = "Out of date. The settings on the page have changed, and this report is for those below.";

function Report(props: ReportProps): JSX.Element {
  return (
    <Printed.Provider value={true}>
      <main class="page report">
        <h1>Regression kink report: {props.title}</h1>
        <Warnings messages={props.outdated ? [outdatedNote] : []} />
        <CriticalWarnings messages={props.critical} />
        {props.children}
        <h2>To repeat this</h2>
        <dl class="facts">
          <dt>Data file</dt>
          <dd>{props.dataset.name}</dd>
          {props.checksum && (
            <>
              <dt>SHA-256</dt>
              <dd>
                <code>{props.checksum}</code>
              </dd>
            </>
          )}
          <dt>Software</dt>
          <dd>RKD Lab {props.version}, after Wang and Zhang (arXiv 2506.11663)</dd>
          <dt>Settings</dt>
          <dd>
            <code>{JSON.stringify(props.settings, null, 1)}</code>
          </dd>
          <dt>Command</dt>
          <dd>
            <code>{props.command}</code>
          </dd>
        </dl>
      </main>
    </Printed.Provider>
  );
}

export function ResultReport({
  outcome,
  diagnosis,
  ...source
}: Source & { outcome: Outcome; diagnosis?: Diagnosis }): JSX.Element {
  const { result, view, command } = outcome;
  return (
    <Report
      {...source}
      title={view.yLabel}
      critical={view.critical}
      version={result.version}
      settings={result.spec}
      command={command}
    >
      <h2>Results</h2>
      <article class="card">
        <Answer outcome={outcome} />
        <div class="pair">
          <Scatter outcome={outcome} />
          <div>
            <HowEstimated outcome={outcome} />
            <Warnings messages={view.warnings.filter((message) => !view.critical.includes(message))} />
          </div>
        </div>
      </article>
      {view.effects.map(({ name }) => (
        <ResultEffect key={name} outcome={outcome} name={name} />
      ))}
      {view.shift && <ShiftCard shift={view.shift} />}
      <h2>Checks of the design</h2>
      {diagnosis ? <CheckCards diagnosis={diagnosis} view={view} /> : <p>The checks have not been run.</p>}
    </Report>
  );
}

/** The table is Go's HTML. */
export function ComparisonReport({
  compared,
  table,
  ...source
}: Source & { compared: Compared; table?: string }): JSX.Element {
  const { comparison, view, command } = compared;
  const effects = new Set(view.columns.flatMap((column) => column.view?.effects ?? []).map(({ name }) => name));
  return (
    <Report
      {...source}
      title={view.title}
      critical={gathered(compared, (column) => column.view?.critical ?? [])}
      version={comparison.columns.find(({ result }) => result)?.result?.version}
      settings={comparison.study}
      command={command}
    >
      <h2>Comparison</h2>
      <p class="reading">{view.reading}</p>
      <Warnings messages={gathered(compared, ({ reason }) => (reason ? [`No estimate: ${reason}`] : []))} />
      {table && <Paper html={table} />}
      {[...effects].map((name) => (
        <div key={name}>
          <Overlays compared={compared} name={name} brief={false} />
          <Differences compared={compared} name={name} brief={false} />
        </div>
      ))}
    </Report>
  );
}

/** Returns a page to print, with no script and no rows of data. */
export function writeReport(dataset: Dataset, outcome: Outcome, diagnosis: Diagnosis, checksum: string): Blob {
  const body = document.createElement("body");
  render(<ResultReport dataset={dataset} outcome={outcome} diagnosis={diagnosis} checksum={checksum} />, body);
  const html = `<!doctype html>
<html lang="en" data-theme="light"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Regression kink report</title>
${document.getElementById("styles")?.outerHTML}</head>${body.outerHTML}</html>`;
  render(null, body);
  return new Blob([html], { type: "text/html" });
}
