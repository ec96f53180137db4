// Small pieces that several views share.

import type { ComponentChildren, JSX } from "preact";
import { useContext, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Place } from "../page/state";
import type { Store } from "../page/store";
import { copy } from "../share/save";
import { Printed } from "./chart";
import { type Described, FaultNote, useDescribed } from "./fault";
import { FixButton } from "./fix";
import { useOutdated } from "./outdated";
import { TaskProgress } from "./progress";

export interface WithStore {
  store: Store;
}

/** The progress, failure or outcome of the task that belongs to a place. A failure may be shown elsewhere. */
export function Feedback({ store, place, elsewhere }: WithStore & { place: Place; elsewhere?: boolean }): JSX.Element {
  const { task, failure, status } = store.state;
  return (
    <div class="feedback" tabIndex={-1}>
      {task?.place === place && <TaskProgress store={store} />}
      {failure?.place === place && !elsewhere && (
        <p class="note error" role="alert" data-code={failure.code} ref={failure.quiet ? undefined : reveal}>
          {failure.message}
        </p>
      )}
      <div role="status">{status?.place === place && <p class="note">{status.message}</p>}</div>
    </div>
  );
}

/** Scrolling from inside a frame would move the host's page too. */
function reveal(element: HTMLElement | null): void {
  if (parent === window) element?.scrollIntoView({ block: "nearest" });
}

export function Warnings({ messages = [] }: { messages?: string[] }): JSX.Element {
  return (
    <>
      {messages.map((message) => (
        <p class="note warning" key={message}>
          {message}
          <FixButton message={message} />
        </p>
      ))}
    </>
  );
}

/** A table that may scroll sideways, by keyboard too. */
export function Grid({
  label,
  header,
  rows,
}: {
  label: string;
  header: ComponentChildren[];
  rows: readonly (readonly string[])[];
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must take the focus
    <section class="scroll" tabIndex={0} aria-label={label}>
      <table>
        <thead>
          <tr>
            {header.map((name, i) =>
              name === "" ? (
                <td key={i} />
              ) : (
                <th scope="col" key={i}>
                  {name}
                </th>
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr key={i}>
              {row.map((cell, k) => (
                <td key={k}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export interface ControlProps extends Described {
  id: string;
}

/** A control with its label, a line of help and any error. */
export function Field({
  label,
  help,
  control,
}: {
  label: string;
  help?: string;
  control: (props: ControlProps) => JSX.Element;
}): JSX.Element {
  const id = useId();
  const described = useDescribed(help ? `${id}-help` : undefined);
  return (
    <div class="field">
      <label for={id} title={help}>
        {label}
      </label>
      {control({ id, ...described })}
      <FaultNote />
      {help && (
        <small class="help" id={`${id}-help`}>
          {help}
        </small>
      )}
    </div>
  );
}

export function CopyField({ label, help, text }: { label: string; help?: string; text: string }): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const outdated = useOutdated();
  const [said, say] = useState<{ text: string; message: string }>();
  const onClick = async (): Promise<void> => {
    if (field.current) say({ text, message: (await copy(field.current)) ? "Copied" : "Selected: press Ctrl+C" });
  };
  return (
    <Field
      label={label}
      help={help}
      control={(props) => (
        <div class="copy">
          <textarea
            {...props}
            ref={field}
            readOnly
            rows={Math.max(3, text.split("\n").length)}
            value={outdated ? "" : text}
            placeholder="Out of date: estimate again."
            spellcheck={false}
          />
          <div>
            <button type="button" disabled={outdated} aria-label={`Copy: ${label}`} onClick={onClick}>
              Copy
            </button>
            <small role="status">{!outdated && said?.text === text && said.message}</small>
          </div>
        </div>
      )}
    />
  );
}

export function FileButton({
  label,
  primary,
  onFile,
}: {
  label: string;
  primary?: boolean;
  onFile: (file: File) => void;
}): JSX.Element {
  return (
    <label class={primary ? "button primary" : "button"}>
      {label}
      <input
        type="file"
        class="unseen"
        onChange={({ currentTarget: input }) => {
          if (input.files?.[0]) onFile(input.files[0]);
          input.value = "";
        }}
      />
    </label>
  );
}

/** A fold whose content is made only once it has been opened. On paper it is open. */
export function Fold({
  summary,
  open = false,
  openFor,
  children,
}: {
  summary: string;
  open?: boolean;
  /** Each new value opens the fold, which then stays open. */
  openFor?: object;
  children: ComponentChildren;
}): JSX.Element {
  const [opened, setOpened] = useState(open);
  const printed = useContext(Printed);
  const fold = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (openFor && fold.current) fold.current.open = true;
  }, [openFor]);
  return (
    <details open={open || printed} onToggle={() => setOpened(true)} ref={fold}>
      <summary>{summary}</summary>
      {(opened || printed) && children}
    </details>
  );
}

export { count } from "../charts/spots";
