import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Check, Diagnosis, Format } from "../api";
import { checkFigure } from "../charts/check";
import { diagnose } from "../page/actions";
import { save } from "../share/save";
import { Chart } from "./chart";
import { OutdatedMark, useOutdated } from "./outdated";
import { Feedback, type WithStore } from "./parts";
import { formats } from "./table";

export function Checks({ store }: WithStore): JSX.Element {
  const { diagnosis } = store.state;
  const outdated = useOutdated();
  const run = diagnosis?.checks.filter((check) => check.p !== null) ?? [];
  return (
    <section aria-labelledby="checks">
      <h2 id="checks" class="major">
        Checks of the design
      </h2>
      <div class="card">
        <OutdatedMark />
        <div class="heading">
          <p role="status">
            {diagnosis
              ? `${run.filter((check) => check.flagged).length} of ${run.length} checks flag a concern. With several tests, an occasional flag is chance; and passing them does not prove a design sound.`
              : "Is the bend the policy's doing? Test for sorting, jumps, bends in covariates, bandwidth sensitivity and placebo kinks."}
          </p>
          {!diagnosis && (
            <button
              type="button"
              disabled={outdated}
              onClick={() => void store.run("checks", (options) => diagnose(store, options))}
            >
              Run all checks
            </button>
          )}
        </div>
        {diagnosis && <SaveChecks store={store} diagnosis={diagnosis} />}
        <Feedback store={store} place="checks" />
      </div>
      {diagnosis && <CheckCards diagnosis={diagnosis} />}
    </section>
  );
}

function SaveChecks({ store, diagnosis }: WithStore & { diagnosis: Diagnosis }): JSX.Element {
  const outdated = useOutdated();
  const name = `${store.state.outcome?.fileName}-checks`;
  const saveAs = (format: Format, ending: string): Promise<boolean> =>
    store.run("checks", async (run) =>
      save(name + ending, await store.engine.call("formatChecks", { diagnosis, format }, run)),
    );
  return (
    <div class="actions">
      <span class="label">Save as</span>
      {formats.map(({ format, label, ending }) => (
        <button
          type="button"
          key={format}
          disabled={outdated}
          aria-label={`Save the checks as ${label}`}
          onClick={() => void saveAs(format, ending)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export function CheckCards({ diagnosis }: { diagnosis: Diagnosis }): JSX.Element {
  const [run, skipped] = [true, false].map((wanted) =>
    diagnosis.checks.filter((check) => (check.p !== null) === wanted),
  );
  return (
    <div class="cards">
      {[...(run ?? []), ...(skipped ?? [])].map((check) => (
        <CheckCard key={check.title} check={check} />
      ))}
    </div>
  );
}

function CheckCard({ check }: { check: Check }): JSX.Element {
  const figure = useMemo(() => check.chart && checkFigure(check, check.chart), [check]);
  return (
    <article class="card" data-check={check.name}>
      <OutdatedMark />
      <div class="heading">
        <h3>{check.title}</h3>
        <span class={check.flagged ? "badge flagged" : "badge"}>
          {check.flagged ? "Flagged" : check.p === null ? "Not run" : "Not flagged"}
        </span>
      </div>
      <p>{check.reading}</p>
      {figure && <Chart figure={figure} />}
    </article>
  );
}
