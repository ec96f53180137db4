import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Check, Diagnosis, Format } from "../api";
import { checkFigure } from "../charts/check";
import { addCheck, allChecks, diagnose, removeCheck } from "../page/checking";
import { waitsForButton } from "../page/follow";
import type { Outcome } from "../page/state";
import { save } from "../share/save";
import { Chart } from "./chart";
import { useAging, useOutdated } from "./outdated";
import { Feedback, Field, type WithStore } from "./parts";
import { Picker } from "./pickers";
import { formats } from "./table";

const invitation =
  "Is the bend the policy's doing? Test for sorting, jumps, bends in covariates, bandwidth sensitivity and placebo kinks.";

export function Checks({ store }: WithStore): JSX.Element {
  const { outcome } = store.state;
  const diagnosis = allChecks(store.state);
  const outdated = useOutdated();
  const start = (): void => void store.run("checks", (options) => diagnose(store, options));
  // Opening the panel runs the checks, once for each result, so that Cancel holds.
  const started = useRef<object | undefined>(undefined);
  const due = !diagnosis && !outdated && !store.state.task && !waitsForButton(store.state);
  useEffect(() => {
    if (!due || started.current === outcome) return;
    started.current = outcome;
    start();
  });
  return (
    <section aria-labelledby="checks">
      <h2 id="checks" class="unseen">
        Checks of the design
      </h2>
      <div class="card">
        <div class="heading">
          <p role="status">{diagnosis ? <Tally diagnosis={diagnosis} /> : invitation}</p>
          {!diagnosis && (
            <button type="button" disabled={outdated} onClick={start}>
              Run all checks
            </button>
          )}
        </div>
        <Feedback store={store} place="checks" />
      </div>
      {diagnosis && outcome && <CheckCards diagnosis={diagnosis} view={outcome.view} />}
      {diagnosis && (
        <div class="card">
          <CovariatePicker store={store} />
          <SaveChecks store={store} diagnosis={diagnosis} />
          <Feedback store={store} place="more-checks" />
        </div>
      )}
    </section>
  );
}

function Tally({ diagnosis }: { diagnosis: Diagnosis }): JSX.Element {
  const run = diagnosis.checks.filter((check) => check.p !== null);
  const flagged = run.filter((check) => check.flagged).map(({ title }) => title);
  const named = flagged.length > 0 ? `: ${flagged.join("; ")}` : "";
  return (
    <>
      <strong>
        {flagged.length} of {run.length} checks {flagged.length === 1 ? "flags" : "flag"} a concern{named}.
      </strong>{" "}
      With several tests, an occasional flag is chance; and passing them does not prove a design sound.
    </>
  );
}

function CovariatePicker({ store }: WithStore): JSX.Element {
  const outdated = useOutdated();
  const [text, setText] = useState("");
  const label = "Check a covariate";
  const add = (): void => void addCheck(store, text.trim());
  const picker = useRef<HTMLDivElement>(null);
  const remove = (column: string): void => {
    removeCheck(store, column);
    // The button is about to go.
    picker.current?.querySelector<HTMLElement>("select, input")?.focus();
  };
  return (
    <div class="covariate" ref={picker}>
      <Field
        label={label}
        help="Something fixed before the policy, such as age, should not bend at the kink. The check leaves out rows that lack it, and the estimate stays as it is."
        control={(control) => (
          <div class="choice">
            <div>
              <Picker
                store={store}
                control={control}
                settingKey="covariates"
                label={label}
                none="Choose a column"
                text={text}
                onPick={setText}
                onType={setText}
              />
            </div>
            <button type="button" disabled={outdated || !text.trim()} onClick={add}>
              Add its check
            </button>
          </div>
        )}
      />
      <div class="chips">
        {store.state.added?.map(({ column }) => (
          <button
            type="button"
            key={column}
            aria-label={`Remove the check of ${column}`}
            onClick={() => remove(column)}
          >
            {column} ×
          </button>
        ))}
      </div>
    </div>
  );
}

function SaveChecks({ store, diagnosis }: WithStore & { diagnosis: Diagnosis }): JSX.Element {
  const outdated = useOutdated();
  const name = `${store.state.outcome?.view.fileName}-checks`;
  const saveAs = (format: Format, ending: string): Promise<boolean> =>
    store.run("more-checks", async (run) => {
      // The caption and the note are the other table's.
      const { names, decimals } = store.state.resultTable ?? {};
      const request = { diagnosis, format, style: { names, decimals } };
      const { text, warnings } = await store.engine.call("formatChecks", request, run);
      save(name + ending, text);
      if (warnings) store.set({ status: { place: "more-checks", message: warnings.join(" ") } });
    });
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

export function CheckCards({ diagnosis, view }: { diagnosis: Diagnosis; view: Outcome["view"] }): JSX.Element {
  const [run, skipped] = [true, false].map((wanted) =>
    diagnosis.checks.filter((check) => (check.p !== null) === wanted),
  );
  return (
    <div class="cards">
      {[...(run ?? []), ...(skipped ?? [])].map((check) => (
        <CheckCard key={check.title} check={check} view={view} />
      ))}
    </div>
  );
}

function CheckCard({ check, view }: { check: Check; view: Outcome["view"] }): JSX.Element {
  const figure = useMemo(() => checkFigure(check, view), [check, view]);
  return (
    <article class={useAging("card")} data-check={check.name}>
      <div class="heading">
        <h3>{check.title}</h3>
        <span class={check.flagged ? "badge flagged" : "badge"}>{check.verdict}</span>
      </div>
      <p>{check.reading}</p>
      {figure && <Chart figure={figure} />}
    </article>
  );
}
