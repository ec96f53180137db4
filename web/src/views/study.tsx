// The card in which a study's columns are edited.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { isChanged, items, settingsFor } from "../engine/settings";
import { compare, setColumns, viewing } from "../page/comparing";
import { estimate } from "../page/estimating";
import { withForm } from "../page/names";
import type { State } from "../page/state";
import { type Draft, type Kept, outcomeOf, variantsFor } from "../page/study";
import { FormulaInput } from "./formula";
import { GridFields } from "./grid-fields";
import { Feedback, Field, type WithStore } from "./parts";
import { Adder, Picker } from "./pickers";

interface Props extends WithStore {
  study: Draft;
}

export function StudyCard({ store, study }: Props): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that led here is gone. Scrolling from inside a frame would move the host's page too.
  useEffect(() => {
    if (parent !== window) return;
    heading.current?.focus({ preventScroll: true });
    heading.current?.scrollIntoView();
  }, []);
  const split = (by: string): void => store.set({ study: { ...study, by } });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) void compare(store);
  };
  return (
    <section class="card study" aria-labelledby="columns" onKeyDown={onKeyDown}>
      <h2 id="columns" tabIndex={-1} ref={heading}>
        Columns to compare
      </h2>
      <p class="muted">Each column keeps its own settings. Reopen one to change it, or to keep a variant beside it.</p>
      <ol>
        {study.columns.map((column, at) => (
          <ColumnRow key={column.id} store={store} study={study} column={column} at={at} />
        ))}
      </ol>
      <div class="fields">
        <MoreOutcomes store={store} study={study} />
        <GridFields store={store} study={study} />
        <Field
          label="Split by"
          help="Repeats every column for each value of a column or formula."
          control={(control) => (
            <Picker
              store={store}
              control={control}
              settingKey="by"
              label="Split by"
              none="None"
              text={study.by}
              onPick={split}
              onType={split}
            />
          )}
        />
      </div>
      <button type="button" class="primary go" onClick={() => void compare(store)}>
        Compare
      </button>
      <Feedback store={store} place="comparison" />
    </section>
  );
}

function MoreOutcomes({ store, study: { columns } }: Props): JSX.Element {
  // A formula is a column from its first letter, so none is left out unseen.
  const [writing, setWriting] = useState<number[]>([]);
  const written = columns.find(({ id }) => writing.includes(id));
  const add = (outcome?: string): void => {
    const earlier = columns.filter((other) => !writing.includes(other.id) || outcomeOf(other));
    const added = variantsFor(store.state.catalogue, earlier, outcome ?? "");
    setWriting(outcome === undefined ? added.map(({ id }) => id) : []);
    setColumns(store, [...earlier, ...added]);
  };
  const write = (formula: string): void =>
    setColumns(
      store,
      columns.map((other) =>
        writing.includes(other.id) ? { ...other, texts: { ...other.texts, outcome: [formula] } } : other,
      ),
    );
  return (
    <Field
      label="Add an outcome"
      help="It gets every variant that the first outcome has."
      control={(control) => (
        <>
          <Adder store={store} control={control} prompt="Choose a column" taken={columns.map(outcomeOf)} onAdd={add} />
          {written && (
            <FormulaInput
              store={store}
              settingKey="outcome"
              label="Formula: Add an outcome"
              placeholder="Such as log(weeks)"
              value={outcomeOf(written)}
              onInput={write}
            />
          )}
        </>
      )}
    />
  );
}

/** A column's outcome, and its settings in which the columns differ. */
function particulars({ catalogue }: State, { columns }: Draft, { texts }: Kept): string {
  const differs = (key: string): boolean => columns.some((other) => String(other.texts[key]) !== String(texts[key]));
  return settingsFor(catalogue, texts)
    .filter((setting) => isChanged(texts, setting) && (setting.key === "outcome" || differs(setting.key)))
    .map(({ key, field }) => {
      const values = texts[key] ?? [];
      return `${field.label}: ${(field.control === "columns" ? values.flatMap(items) : values).join(", ")}`;
    })
    .join("; ");
}

/** The title that Go last gave a column. */
function givenTitle({ compared }: State, column: Kept): string | undefined {
  if (!compared) return undefined;
  const { draft, comparison } = compared;
  const repeats = comparison.columns.length / draft.columns.length;
  const given = comparison.columns[repeats * draft.columns.indexOf(column)];
  // The grid's values and the group are its last parts.
  const repeated = (comparison.study.each?.length ?? 0) + (given?.group ? 1 : 0);
  return given?.parts?.slice(0, given.parts.length - repeated).join(", ") || undefined;
}

function ColumnRow({ store, study, column, at }: Props & { column: Kept; at: number }): JSX.Element {
  const { columns } = study;
  const name = `column ${at + 1}`;
  const others = columns.toSpliced(at, 1);
  const reopen = (): void => {
    const cleared = { aside: undefined, outcome: undefined, diagnosis: undefined };
    store.set({
      ...viewing(store, "estimate"),
      ...cleared,
      ...withForm(store.state, column.texts),
      reopened: column.id,
    });
    void estimate(store);
  };
  const move = (to: number, way: string, arrow: string): JSX.Element => (
    <button
      type="button"
      aria-label={`Move ${name} ${way}`}
      title={`Move ${way}`}
      disabled={!columns[to]}
      onClick={() => setColumns(store, others.toSpliced(to, 0, column))}
    >
      {arrow}
    </button>
  );
  return (
    <li>
      <input
        type="text"
        aria-label={`Title of ${name}`}
        autocomplete="off"
        value={column.title}
        placeholder={givenTitle(store.state, column) ?? outcomeOf(column)}
        onInput={(event) => setColumns(store, columns.with(at, { ...column, title: event.currentTarget.value }))}
      />
      <small>{particulars(store.state, study, column)}</small>
      <div class="actions">
        {move(at - 1, "up", "↑")}
        {move(at + 1, "down", "↓")}
        <button type="button" aria-label={`Reopen ${name}`} onClick={reopen}>
          Reopen
        </button>
        <button type="button" aria-label={`Remove ${name}`} onClick={() => setColumns(store, others)}>
          Remove
        </button>
      </div>
    </li>
  );
}
