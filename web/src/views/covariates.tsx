// The list of covariates, each with the way in which it enters.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CovariateKind as Kind, Setting } from "../engine/operations.gen";
import { items } from "../engine/settings";
import { FormulaInput } from "./formula";
import { useLatest } from "./latest";
import { Field, type WithStore } from "./parts";
import { Adder, placeholderFor } from "./pickers";

export function CovariatesField({
  store,
  setting: { key, help, field },
}: WithStore & { setting: Setting }): JSX.Element {
  const chosen = items(store.state.texts[key]?.[0] ?? "");
  // A formula counts from its first letter, as the list's last item, so none is left out unseen.
  const [written, setWritten] = useState<string>();
  const draft = written === "" || written === chosen.at(-1) ? written : undefined;
  const settled = draft ? chosen.slice(0, -1) : chosen;
  const set = (names: string[], formula?: string): void => {
    const all = formula ? [...names, formula] : names;
    setWritten(formula);
    store.type(key, all.length > 0 ? JSON.stringify(all) : "");
  };
  const add = (column?: string): void => (column ? set([...chosen, column]) : set(chosen, ""));
  const replace = (text: string, ...others: string[]): void =>
    set(
      settled.flatMap((old) => (old === text ? others : [old])),
      draft,
    );
  const table = store.state.dataset?.table;
  const { value: kinds } = useLatest(
    async (signal) =>
      table && (await store.engine.on(table, "covariateKinds", { covariates: settled }, { signal })).kinds,
    0,
    [table, JSON.stringify(settled)],
  );
  return (
    <Field
      label={field.label}
      help={help}
      control={(control) => (
        <>
          <Adder store={store} control={control} prompt="Add a column" taken={chosen} onAdd={add} />
          {draft !== undefined && (
            <FormulaInput
              store={store}
              settingKey={key}
              label={`Formula: ${field.label}`}
              placeholder={placeholderFor(key)}
              value={draft}
              onInput={(formula) => set(settled, formula)}
            />
          )}
          <ul class="covariates">
            {settled.map((text) => {
              const kind = kinds?.find((known) => known.text === text);
              return <Covariate key={text} text={text} kind={kind} replace={(...others) => replace(text, ...others)} />;
            })}
          </ul>
        </>
      )}
    />
  );
}

interface CovariateProps {
  text: string;
  /** Absent until Go has said. */
  kind?: Kind;
  /** With no text, it removes the covariate. */
  replace(...texts: string[]): void;
}

function Covariate({ text, kind, replace }: CovariateProps): JSX.Element {
  const [answered, setAnswered] = useState(false);
  const name = kind?.name ?? text;
  const other = kind?.other;
  return (
    <li>
      <span class="name">{name}</span>
      {kind && (
        <select
          aria-label={`How ${name} enters`}
          value={kind.categories ? "categories" : "number"}
          disabled={!other}
          onChange={() => other && replace(other)}
        >
          <option value="number">as a number</option>
          <option value="categories">as categories</option>
        </select>
      )}
      <button type="button" class="quiet" aria-label={`Remove ${text}`} onClick={() => replace()}>
        ×
      </button>
      <div class="question" role="status">
        {kind?.question && other && !answered && (
          <p class="note warning">
            {kind.question}
            <span class="actions">
              <button type="button" onClick={() => replace(other)}>
                Use categories
              </button>
              <button type="button" onClick={() => setAnswered(true)}>
                Keep the number
              </button>
            </span>
          </p>
        )}
      </div>
    </li>
  );
}
