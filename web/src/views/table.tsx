// The table for a paper: its preview and its formats.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Format, RunOptions } from "../api";
import { type Subject, saveSubject, tableRequest } from "../page/subject";
import { checksPanel, panelsOn } from "../page/table-style";
import { sentence } from "../page/wording";
import { copyRich } from "../share/save";
import { useLatest } from "./latest";
import { OutdatedMark, useOutdated } from "./outdated";
import { Paper } from "./paper";
import { Feedback, Fold, Warnings, type WithStore } from "./parts";
import { TableForm } from "./table-form";

export const formats: { format: Format; label: string; ending: string }[] = [
  { format: "latex", label: "LaTeX", ending: ".tex" },
  { format: "html", label: "HTML", ending: ".html" },
  { format: "markdown", label: "Markdown", ending: ".md" },
  { format: "text", label: "Text", ending: ".txt" },
  { format: "csv", label: "CSV", ending: ".csv" },
  { format: "json", label: "JSON", ending: ".json" },
];

interface Props extends WithStore {
  subject: Subject;
}

/** A comparison leads with its table. */
export function TableCard(props: Props): JSX.Element {
  return (
    <article class="card">
      <OutdatedMark />
      <h3 class="unseen">Table</h3>
      <Preview {...props}>
        <Formats {...props} />
      </Preview>
    </article>
  );
}

/** A result's table is one of its exports. Its children stand beside the formats. */
export function TableExport({ children, ...props }: Props & { children?: ComponentChildren }): JSX.Element {
  return (
    <>
      <Formats {...props}>{children}</Formats>
      <Fold summary="Preview and shape the table">
        <Preview {...props} />
      </Fold>
    </>
  );
}

function Formats({ store, subject, children }: Props & { children?: ComponentChildren }): JSX.Element {
  const outdated = useOutdated();
  const [warned, setWarned] = useState<{ source: object; warnings?: string[] }>();
  const write = async (format: Format, run: RunOptions): Promise<string> =>
    store.engine.write("table", { ...(await tableRequest(subject, run)), format }, run);
  const writeFile = async (format: Format, run: RunOptions): Promise<string> => {
    const { tabled, source } = subject;
    if (!("result" in tabled)) return write(format, run);
    if (format === "latex") {
      // A result's preview, which gives these, may be folded away.
      const { warnings } = await store.engine.call("previewTable", await tableRequest(subject, run), run);
      setWarned({ source, warnings });
    }
    // Until it is shaped, a result is saved as the command writes it, with readings in text and Markdown.
    return tabled.style ? write(format, run) : store.engine.write("format", { result: tabled.result, format }, run);
  };
  const copy = (): Promise<boolean> =>
    store.run("table", async (run) => {
      const html = await write("html", run);
      const text = await write("text", run);
      if (subject.isOutdated()) throw new Error("nothing was copied, since a setting has changed");
      if (!copyRich(html, text))
        throw new Error("the browser refused to copy: try again, or save the HTML and open it in Word");
      store.set({ status: { place: "table", message: "Copied the table. Paste it into your document." } });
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
            onClick={() => saveSubject(store, subject, ending, (run) => writeFile(format, run), "table")}
          >
            {label}
          </button>
        ))}
        <button type="button" disabled={outdated} onClick={() => void copy()}>
          Copy for Word
        </button>
        {children}
      </div>
      <div role="status">{warned?.source === subject.source && <Warnings messages={warned.warnings} />}</div>
      <Feedback store={store} place="table" />
    </>
  );
}

/** Its children stand above the table, where they keep their place as it changes. */
function Preview({ store, subject, children }: Props & { children?: ComponentChildren }): JSX.Element {
  const { source } = subject;
  const style = JSON.stringify(subject.style);
  const { value } = useLatest(
    async (signal) => {
      try {
        const request = await tableRequest(subject, { signal });
        return { source, style, preview: await store.engine.call("previewTable", request, { signal }) };
      } catch (error) {
        return { source, style, problem: sentence(error) };
      }
    },
    0,
    [source, style],
  );
  const made = value?.source === source ? value : undefined;
  const busy = made?.style !== style;
  const slow = panelsOn(subject).includes(checksPanel);
  return (
    <>
      {children}
      <div aria-busy={busy}>
        {made?.preview && <Paper html={made.preview.html} />}
        <div role="status">
          {busy && (slow || !made) && <small>{slow ? "Running the checks…" : "Setting the table…"}</small>}
          {made?.problem && <p class="note error">{made.problem}</p>}
          <Warnings messages={made?.preview?.warnings} />
        </div>
      </div>
      <TableForm subject={subject} preview={value?.preview} />
    </>
  );
}
