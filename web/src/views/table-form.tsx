// The controls that shape a table.

import type { JSX } from "preact";
import type { TableStyle } from "../api";
import type { TablePreview } from "../engine/operations.gen";
import type { Subject } from "../page/subject";
import { panelsOn } from "../page/table-style";
import { Field, Fold } from "./parts";

interface Props {
  subject: Subject;
  /** It says what the table has where the style is silent. */
  preview?: TablePreview;
}

const changer =
  ({ style, restyle }: Subject) =>
  (change: TableStyle): void =>
    restyle({ ...style, ...change });

function Tick({ label, on, set }: { label: string; on: boolean; set(on: boolean): void }): JSX.Element {
  return (
    <label>
      <input type="checkbox" checked={on} onChange={({ currentTarget }) => set(currentTarget.checked)} />
      {label}
    </label>
  );
}

const decimalChoices = Array.from({ length: 11 }, (_, decimals) => decimals);

export function TableForm({ subject, preview }: Props): JSX.Element {
  const { style } = subject;
  const change = changer(subject);
  return (
    <div class="table-form">
      <div class="checks">
        <Tick label="Stars" on={style.stars ?? false} set={(on) => change({ stars: on || undefined })} />
        <Tick
          label="Intervals"
          on={style.interval ?? preview?.interval ?? false}
          set={(interval) => change({ interval })}
        />
        <label>
          Decimals
          <select
            aria-label="Decimals"
            value={String(style.decimals ?? "")}
            onChange={({ currentTarget: { value } }) => change({ decimals: value ? Number(value) : undefined })}
          >
            <option value="">Automatic</option>
            {decimalChoices.map((decimals) => (
              <option key={decimals}>{decimals}</option>
            ))}
          </select>
        </label>
      </div>
      <Fold summary="Panels">
        <Panels subject={subject} />
      </Fold>
      <Fold summary="Caption, note and names">
        <Wording subject={subject} preview={preview} />
      </Fold>
      {subject.noun === "result" && (
        <small>A spec file, a link and a command hold no style. To save it, keep the result as a column.</small>
      )}
    </div>
  );
}

function Panels({ subject }: Props): JSX.Element {
  const on = panelsOn(subject);
  const keys = subject.panels.map(({ key }) => key);
  const set = (key: string, wanted: boolean): void =>
    changer(subject)({ panels: keys.filter((other) => (other === key ? wanted : on.includes(other))) });
  return (
    <fieldset class="field" aria-label="Panels">
      <div class="checks">
        {subject.panels.map(({ key, label }) => (
          <Tick key={key} label={label} on={on.includes(key)} set={(wanted) => set(key, wanted)} />
        ))}
      </div>
    </fieldset>
  );
}

function Wording({ subject, preview }: Props): JSX.Element {
  const { caption = "", note = "", noteOnly = false, names = {} } = subject.style;
  const change = changer(subject);
  const name = (text: string, typed: string): void => {
    const entries = Object.entries({ ...names, [text]: typed }).filter(([, value]) => value);
    change({ names: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  };
  // A name that no column reads is listed too, so that it can be cleared.
  const read = preview?.names ?? [];
  const unread = Object.keys(names).filter((text) => read.every((other) => other.text !== text));
  return (
    <>
      <Field
        label="Caption"
        control={(control) => (
          <input
            {...control}
            type="text"
            value={caption}
            placeholder={preview?.caption}
            onInput={({ currentTarget }) => change({ caption: currentTarget.value || undefined })}
          />
        )}
      />
      <Field
        label="Note"
        control={(control) => (
          <textarea
            {...control}
            rows={2}
            value={note}
            placeholder="Such as the source of the data"
            onInput={({ currentTarget }) => change({ note: currentTarget.value || undefined })}
          />
        )}
      />
      <div class="checks">
        <Tick
          label="Describe the design and the method in the note"
          on={!noteOnly}
          set={(on) => change({ noteOnly: !on || undefined })}
        />
      </div>
      <div class="fields">
        {[...read, ...unread.map((text) => ({ text, label: text }))].map(({ text, label }) => (
          <Field
            key={text}
            label={`Name for ${text}`}
            control={(control) => (
              <input
                {...control}
                type="text"
                autocomplete="off"
                value={Object.hasOwn(names, text) ? names[text] : ""}
                placeholder={label}
                onInput={({ currentTarget }) => name(text, currentTarget.value)}
              />
            )}
          />
        ))}
      </div>
    </>
  );
}
