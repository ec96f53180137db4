import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Result, RunOptions } from "../api";
import { openFile } from "../page/actions";
import { allChecks, diagnose } from "../page/checking";
import type { Dataset, Outcome } from "../page/state";
import { resultSubject, type Subject, saveSubject } from "../page/subject";
import { type Taught, writeLesson } from "../share/lesson";
import { pageAddress, writeLink } from "../share/link";
import { save } from "../share/save";
import { Citations } from "./citations";
import { EmbedForm } from "./embed-form";
import { GreySwitch } from "./grey";
import { OutdatedMark, useOutdated } from "./outdated";
import { CopyField, count, Feedback, Field, FileButton, Fold, type WithStore } from "./parts";
import { PackageButton } from "./replication";
import { writeReport } from "./report";
import { TableExport } from "./table";

interface Props extends WithStore {
  dataset: Dataset;
  subject: Subject;
}

export function ResultShare({
  store,
  dataset,
  outcome,
}: WithStore & { dataset: Dataset; outcome: Outcome }): JSX.Element {
  const subject = resultSubject(store, dataset, outcome);
  const report = async (run: RunOptions): Promise<Blob> => {
    await diagnose(store, run);
    const diagnosis = allChecks(store.state);
    const { sha256 } = await store.engine.on(dataset.table, "checksum", {}, run);
    if (!diagnosis) throw new Error("the checks did not finish: try again");
    return writeReport(dataset, outcome, diagnosis, sha256);
  };
  return (
    <Share store={store} dataset={dataset} subject={subject}>
      <button
        type="button"
        disabled={useOutdated()}
        onClick={() => saveSubject(store, subject, "-report.html", report)}
      >
        Printable report
      </button>
    </Share>
  );
}

/** Its children stand beside the table's formats. */
export function Share({ children, ...props }: Props & { children?: ComponentChildren }): JSX.Element {
  const { store, dataset, subject } = props;
  const { noun, settings } = subject;
  const kind = settings.study ? "study" : "spec";
  const saveSettings = (): void =>
    saveSubject(store, subject, `.${kind}.json`, async () => `${JSON.stringify(settings[kind], null, 2)}\n`);
  const saveData = (): Promise<boolean> =>
    store.run("share", async (run) => {
      const { bytes } = await store.engine.on(dataset.table, "download", {}, run);
      save(dataset.name, bytes);
    });
  return (
    <section aria-labelledby="share">
      <h2 id="share" class={settings.study ? "major" : "unseen"}>
        Export and share
      </h2>
      <div class="card exports">
        {noun === "comparison" && (
          <OutdatedMark detail="A setting has changed, so this comparison cannot be exported." undo />
        )}
        {subject.noun === "result" && (
          <TableExport store={store} subject={subject}>
            {children}
          </TableExport>
        )}
        <Figures {...props} />
        <div class="actions">
          <span class="label">Settings</span>
          <button type="button" disabled={useOutdated()} onClick={saveSettings}>
            Save {kind} file
          </button>
          <FileButton label={`Open ${kind} file`} onFile={(file) => void openFile(store, file)} />
          <PackageButton {...props} />
          {dataset.owner !== "visitor" && (
            <button type="button" onClick={() => void saveData()}>
              Download the data
            </button>
          )}
        </div>
        <Fold summary="Link and command">
          <CopyField
            label="Link"
            help={
              dataset.example
                ? "Opens this example with these settings."
                : "Holds the settings, with column names and filters, and never the data."
            }
            text={writeLink(pageAddress(), subject.entries)}
          />
          <CopyField
            label="Command"
            help={`Repeats this ${noun} in a POSIX shell, beside the data file${subject.studyFile ? " and the saved study file" : ""}.`}
            text={subject.command}
          />
          <CopyField
            label="PowerShell"
            help="The same command, quoted for PowerShell. It needs version 7.3 or later."
            text={subject.commandPowerShell}
          />
        </Fold>
        <Fold summary="Cite">
          <Citations store={store} tabled={subject.tabled} />
        </Fold>
        <Fold summary="Embed in a course site">
          <EmbedForm dataset={dataset} entries={subject.entries} />
        </Fold>
        <Fold summary="Save as a lesson">
          <LessonForm {...props} key={dataset.name} />
        </Fold>
        <Feedback store={store} place="share" />
      </div>
    </section>
  );
}

function Figures({ store, subject }: Props): JSX.Element {
  const outdated = useOutdated();
  const { tabled } = subject;
  const savePlot = (result: Result): void =>
    saveSubject(store, subject, "-plot.csv", (run) => store.engine.write("format", { result, format: "plot" }, run));
  return (
    <div class="actions">
      <span class="label">Figures</span>
      {"result" in tabled && (
        <button type="button" disabled={outdated} onClick={() => savePlot(tabled.result)}>
          Bins and curves as CSV
        </button>
      )}
      <GreySwitch />
    </div>
  );
}

/** More columns than this are not offered for a lesson, beyond those in use. */
const maxOffered = 200;

/** A lesson's data is CSV, so its spec takes the names that a Stata file's labels gave. */
function taughtOf({ tabled, settings }: Subject): Taught {
  if (!("result" in tabled)) return settings;
  const { spec, sample } = tabled.result;
  const labels = new Map(Object.entries(sample.labels ?? {}));
  const outcomeLabel = spec.outcomeLabel ?? labels.get(spec.outcome);
  const runningLabel = spec.runningLabel ?? labels.get(spec.running);
  const treatmentLabel = spec.treatmentLabel ?? labels.get(spec.treatment ?? "");
  return { spec: { ...spec, outcomeLabel, runningLabel, treatmentLabel } };
}

function LessonForm({ store, dataset, subject }: Props): JSX.Element {
  const [title, setTitle] = useState(store.state.lesson?.title ?? "");
  const [note, setNote] = useState(store.state.lesson?.note ?? "");
  const [extras, setExtras] = useState<string[]>([]);
  const { table } = dataset;
  const included = (name: string): boolean => subject.columns.includes(name) || extras.includes(name);
  const outdated = useOutdated();
  const saveLesson = (): void =>
    saveSubject(store, subject, "-lesson.html", async (run) => {
      const columns = table.columns.flatMap(({ name }, i) => (included(name) ? [i] : []));
      return writeLesson(title, note, taughtOf(subject), await subject.extract(columns, run));
    });
  return (
    <>
      <p class="muted">One HTML file that opens with your note, these settings and the data, and needs no server.</p>
      <Field
        label="Title"
        control={(props) => (
          <input {...props} type="text" value={title} onInput={(event) => setTitle(event.currentTarget.value)} />
        )}
      />
      <Field
        label="Note to students"
        control={(props) => (
          <textarea {...props} rows={3} value={note} onInput={(event) => setNote(event.currentTarget.value)} />
        )}
      />
      <fieldset class="field">
        <legend>Columns to include</legend>
        <div class="checks aligned">
          {table.columns
            .filter(({ name }, i) => i < maxOffered || included(name))
            .map(({ name }) => (
              <label key={name}>
                <input
                  type="checkbox"
                  checked={included(name)}
                  disabled={subject.columns.includes(name)}
                  onChange={() =>
                    setExtras(extras.includes(name) ? extras.filter((other) => other !== name) : [...extras, name])
                  }
                />
                {name}
              </label>
            ))}
        </div>
      </fieldset>
      <p class="note warning">
        <strong>The lesson contains your data.</strong> Anyone who has the file can read all {count(table.rows)} rows of
        the ticked columns, including rows that a filter leaves out.
      </p>
      <button type="button" disabled={outdated} onClick={saveLesson}>
        Save the lesson with its data
      </button>
    </>
  );
}
