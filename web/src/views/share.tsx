import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Format, RunOptions } from "../api";
import { diagnose, openFile } from "../page/actions";
import { isOutdated } from "../page/settings";
import type { Dataset, Outcome } from "../page/state";
import { writeLesson } from "../share/lesson";
import { linkEntries, pageAddress, snippets, writeLink } from "../share/link";
import { writeReport } from "../share/report";
import { save } from "../share/save";
import { OutdatedMark, useOutdated } from "./outdated";
import { CopyField, count, Feedback, Field, FileButton, Fold, type WithStore } from "./parts";

interface Props extends WithStore {
  dataset: Dataset;
  outcome: Outcome;
}

const tables: [Format, string, string][] = [
  ["csv", "CSV", "csv"],
  ["latex", "LaTeX", "tex"],
  ["markdown", "Markdown", "md"],
  ["json", "JSON", "json"],
];

type Make = (run: RunOptions) => Promise<BlobPart>;

/** Saves a file made from the result, unless a setting changed while it was being made. */
function saveResult(store: WithStore["store"], file: string, make: Make): void {
  void store.run("share", async (run) => {
    const content = await make(run);
    if (isOutdated(store.state)) throw new Error("nothing was saved, since a setting has changed: estimate again");
    save(file, content);
  });
}

export function Share(props: Props): JSX.Element {
  const { store, dataset, outcome } = props;
  const { engine } = store;
  const { result } = outcome;
  const outdated = useOutdated();
  const button = (label: string, file: string, make: Make): JSX.Element => (
    <button type="button" key={label} disabled={outdated} onClick={() => saveResult(store, file, make)}>
      {label}
    </button>
  );
  const saveData = (): Promise<boolean> =>
    store.run("share", async (run) => save(dataset.name, await engine.on(dataset.table, "download", {}, run)));
  const report = async (run: RunOptions): Promise<Blob> => {
    await diagnose(store, run);
    const checksum = await engine.on(dataset.table, "checksum", {}, run);
    const { diagnosis } = store.state;
    if (!diagnosis) throw new Error("the checks did not finish: try again");
    return writeReport(dataset, outcome, diagnosis, checksum);
  };
  return (
    <section aria-labelledby="share">
      <h2 id="share" class="major">
        Export and share
      </h2>
      <div class="card">
        <OutdatedMark detail="A setting has changed, so this result cannot be exported." undo />
        <div class="actions">
          <span class="label">Table</span>
          {tables.map(([format, label, ending]) =>
            button(label, `rkd-result.${ending}`, (run) => engine.call("format", { result, format }, run)),
          )}
          {button("Printable report", "rkd-report.html", report)}
        </div>
        <div class="actions">
          <span class="label">Settings</span>
          {button("Save spec file", "rkd-spec.json", async () => `${JSON.stringify(result.spec, null, 2)}\n`)}
          <FileButton label="Open spec file" onFile={(file) => void openFile(store, file)} />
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
            text={writeLink(pageAddress(), linkEntries(store.state, dataset, outcome))}
          />
          <CopyField
            label="Command"
            help="Repeats this result in a POSIX shell, beside the data file."
            text={outcome.command}
          />
        </Fold>
        <Fold summary="Embed in a course site">
          <Embed {...props} />
        </Fold>
        <Fold summary="Save as a lesson">
          <LessonForm {...props} key={dataset.name} />
        </Fold>
        <Feedback store={store} place="share" />
      </div>
    </section>
  );
}

function Embed({ store, dataset, outcome }: Props): JSX.Element {
  const hosted = /^https?:/.test(location.href) && !/^(localhost|127\.)/.test(location.hostname);
  const [page, setPage] = useState(hosted ? pageAddress() : "rkd-lab/index.html");
  const { element, frame } = snippets(page, dataset, linkEntries(store.state, dataset, outcome));
  return (
    <>
      <Field
        label="Address of RKD Lab on your site"
        help="Put index.html and embed.js in one folder of any static host."
        control={(props) => (
          <input {...props} type="text" value={page} onInput={(event) => setPage(event.currentTarget.value)} />
        )}
      />
      <CopyField
        label="Element"
        help={
          dataset.example
            ? "Sizes itself to its content."
            : "Sizes itself. It needs the data file beside your page, where every visitor can read it."
        }
        text={element}
      />
      <CopyField
        label="Plain frame"
        help={`For course systems that strip scripts.${dataset.example ? "" : " Students choose the data file themselves; to include it, save a lesson."}`}
        text={frame}
      />
    </>
  );
}

/** More columns than this are not offered for a lesson, beyond those in use. */
const maxOffered = 200;

function LessonForm({ store, dataset, outcome }: Props): JSX.Element {
  const [title, setTitle] = useState(store.state.lesson?.title ?? "");
  const [note, setNote] = useState(store.state.lesson?.note ?? "");
  const [extras, setExtras] = useState<string[]>([]);
  const { table } = dataset;
  const { spec, sample } = outcome.result;
  const included = (name: string): boolean => sample.columns.includes(name) || extras.includes(name);
  const outdated = useOutdated();
  const saveLesson = (): void =>
    saveResult(store, "rkd-lesson.html", async (run) => {
      const columns = table.columns.flatMap(({ name }, i) => (included(name) ? [i] : []));
      const csv = await store.engine.on(table, "extract", { spec, columns }, run);
      return writeLesson(title, note, spec, csv);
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
        <div class="checks">
          {table.columns
            .filter(({ name }, i) => i < maxOffered || included(name))
            .map(({ name }) => (
              <label key={name}>
                <input
                  type="checkbox"
                  checked={included(name)}
                  disabled={sample.columns.includes(name)}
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
