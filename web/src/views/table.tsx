// The table for a paper: its formats, its panels and its preview.

import type { ComponentChildren, JSX } from "preact";
import type { Format, RunOptions } from "../api";
import { type Subject, saveSubject } from "../page/subject";
import { sentence } from "../page/wording";
import { copyRich } from "../share/save";
import { useLatest } from "./latest";
import { useOutdated } from "./outdated";
import { Paper } from "./paper";
import { Fold, type WithStore } from "./parts";

export const formats: { format: Format; label: string; ending: string }[] = [
  { format: "latex", label: "LaTeX", ending: ".tex" },
  { format: "html", label: "HTML", ending: ".html" },
  { format: "markdown", label: "Markdown", ending: ".md" },
  { format: "text", label: "Text", ending: ".txt" },
  { format: "csv", label: "CSV", ending: ".csv" },
  { format: "json", label: "JSON", ending: ".json" },
];

const checksPanel = "checks";

interface Props extends WithStore {
  subject: Subject;
}

type Write = (format: Format, run: RunOptions) => Promise<string>;

/** Its children stand beside the formats. */
export function TableExport({ store, subject, children }: Props & { children?: ComponentChildren }): JSX.Element {
  const outdated = useOutdated();
  const chosen = store.state.panels ?? {};
  const panels = subject.panels.filter(({ key, on }) => chosen[key] ?? on).map(({ key }) => key);
  const write: Write = async (format, run) => {
    const checks = panels.includes(checksPanel) ? await subject.checks(run) : undefined;
    return store.engine.write("table", { ...subject.tabled, format, panels, checks }, run);
  };
  // Until its panels are changed, a result is saved as the command writes it, with readings in text and Markdown.
  const { tabled } = subject;
  const usual = subject.panels.every(({ key, on }) => on === panels.includes(key));
  const writeFile: Write = (format, run) =>
    usual && "result" in tabled ? store.engine.write("format", { ...tabled, format }, run) : write(format, run);
  const copy = (): Promise<boolean> =>
    store.run("share", async (run) => {
      const [html, text] = [await write("html", run), await write("text", run)];
      if (subject.isOutdated()) throw new Error("nothing was copied, since a setting has changed");
      if (!copyRich(html, text))
        throw new Error("the browser refused to copy: try again, or save the HTML and open it in Word");
      store.set({ status: { place: "share", message: "Copied the table. Paste it into your document." } });
    });
  return (
    <>
      <div class="actions">
        <span class="label">Table</span>
        {formats.map(({ format, label, ending }) => (
          <button
            type="button"
            key={format}
            disabled={outdated}
            onClick={() => saveSubject(store, subject, ending, (run) => writeFile(format, run))}
          >
            {label}
          </button>
        ))}
        <button type="button" disabled={outdated} onClick={() => void copy()}>
          Copy for Word
        </button>
        {children}
      </div>
      <Fold summary="Preview the table and choose its panels" open={subject.noun === "comparison"}>
        <fieldset class="field">
          <legend>Panels</legend>
          <div class="checks">
            {subject.panels.map(({ key, label }) => (
              <label key={key}>
                <input
                  type="checkbox"
                  checked={panels.includes(key)}
                  onChange={({ currentTarget }) => store.set({ panels: { ...chosen, [key]: currentTarget.checked } })}
                />
                {label}
              </label>
            ))}
          </div>
        </fieldset>
        <Preview source={subject.source} panels={panels.join()} write={write} />
      </Fold>
    </>
  );
}

function Preview({ source, panels, write }: { source: object; panels: string; write: Write }): JSX.Element {
  const { value } = useLatest(
    async (signal) => {
      try {
        return { source, panels, html: await write("html", { signal }) };
      } catch (error) {
        return { source, panels, problem: sentence(error) };
      }
    },
    0,
    [source, panels],
  );
  const made = value?.source === source ? value : undefined;
  const busy = made?.panels !== panels;
  return (
    <div aria-busy={busy}>
      <div role="status">
        {busy && <small>{panels.includes(checksPanel) ? "Running the checks…" : "Setting the table…"}</small>}
        {made?.problem && <p class="note error">{made.problem}</p>}
      </div>
      {made?.html && <Paper html={made.html} />}
    </div>
  );
}
