// A field for a formula, which suggests names and shows its error in place.

import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Table } from "../api";
import type { FormulaProblem } from "../engine/operations.gen";
import { suggest, type Vocabulary } from "../page/formulas";
import type { Store } from "../page/store";
import { sentence } from "../page/wording";
import { useLatest } from "./latest";
import type { ControlProps, WithStore } from "./parts";

const vocabularies = new WeakMap<Table, Promise<Vocabulary>>();

async function vocabularyOf({ engine }: Store, table: Table): Promise<Vocabulary> {
  const { functions, names } = await engine.on(table, "formula", { key: "outcome", text: "" });
  return { functions, spellings: new Map(table.columns.map(({ name }, i) => [name, names[i] ?? name])) };
}

/** The open table's vocabulary, once Go has given it. */
export function useVocabulary(store: Store): Vocabulary | undefined {
  const table = store.state.dataset?.table;
  const { value } = useLatest(
    async () => {
      if (!table) return undefined;
      if (!vocabularies.has(table)) vocabularies.set(table, vocabularyOf(store, table));
      return { table, vocabulary: await vocabularies.get(table) };
    },
    0,
    [table],
  );
  return value?.table === table ? value?.vocabulary : undefined;
}

interface Fault extends FormulaProblem {
  formula: string;
}

/** The problem of the first line that has one. */
function useFault(store: Store, key: string, text: string): Fault | undefined {
  const table = store.state.dataset?.table;
  const { value } = useLatest(
    async (signal) => {
      for (const formula of text.split("\n").filter(Boolean)) {
        const problem = table && (await store.engine.on(table, "formula", { key, text: formula }, { signal })).problem;
        if (problem) return { ...problem, formula };
      }
      return undefined;
    },
    400,
    [table, key, text],
  );
  return value;
}

interface Props extends WithStore, Partial<ControlProps> {
  /** The Spec key that the formula is for, or `by`. */
  settingKey: string;
  /** Needed unless a label points to the field. */
  label?: string;
  value: string;
  /** Takes one formula on each line. */
  lines?: boolean;
  placeholder?: string;
  onInput(text: string): void;
}

export function FormulaInput(props: Props): JSX.Element {
  const { store, value, onInput } = props;
  const faultId = useId();
  const vocabulary = useVocabulary(store);
  const fault = useFault(store, props.settingKey, value);
  const holder = useRef<HTMLDivElement>(null);
  const [typed, setTyped] = useState<{ text: string; caret: number; completed?: boolean }>();
  useLayoutEffect(() => {
    if (!typed?.completed) return;
    const field = holder.current?.querySelector<HTMLInputElement | HTMLTextAreaElement>("input, textarea");
    field?.focus();
    field?.setSelectionRange(typed.caret, typed.caret);
  }, [typed]);
  const caret = typed?.text === value && !typed.completed ? typed.caret : 0;
  const { start = 0, words = [] } = vocabulary ? suggest(vocabulary, value, caret) : {};
  const complete = (word: string): void => {
    const text = value.slice(0, start) + word + value.slice(caret);
    setTyped({ text, caret: start + word.length, completed: true });
    onInput(text);
  };
  const shared = {
    id: props.id,
    "aria-label": props.label,
    "aria-describedby": [faultId, props["aria-describedby"]].join(" ").trim(),
    "aria-invalid": fault !== undefined || props["aria-invalid"] === true,
    autocomplete: "off",
    autocapitalize: "off" as const,
    spellcheck: false,
    placeholder: props.placeholder,
    value,
    onInput: ({ currentTarget: field }: { currentTarget: HTMLInputElement | HTMLTextAreaElement }) => {
      setTyped({ text: field.value, caret: field.selectionStart ?? 0 });
      onInput(field.value);
    },
  };
  return (
    <div class="formula" ref={holder}>
      {props.lines ? <textarea {...shared} rows={2} /> : <input {...shared} type="text" />}
      <div class="chips">
        {words.map((word) => (
          <button type="button" key={word} aria-label={`Insert ${word}`} onClick={() => complete(word)}>
            {word}
          </button>
        ))}
      </div>
      <div id={faultId} role="status">
        {fault && (
          <p class="note error">
            <code>
              {fault.formula.slice(0, fault.start)}
              <mark>{fault.formula.slice(fault.start, fault.end) || " "}</mark>
              {fault.formula.slice(fault.end)}
            </code>{" "}
            {sentence(fault.message)}
          </p>
        )}
      </div>
    </div>
  );
}
