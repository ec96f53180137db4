// The form's controls. Each edits one Spec key as text, with help and defaults from Go.

import type { JSX } from "preact";
import type { Column } from "../api";
import type { Setting } from "../engine/protocol";
import { chosenEffects, items } from "../page/settings";
import { Field, type WithStore } from "./parts";

interface Props extends WithStore {
  name: string;
  label: string;
}

function lookUp({ store, name }: Props): Setting & { value: string } {
  const { catalogue, texts } = store.state;
  const setting = catalogue.settings.find(({ key }) => key === name);
  if (!setting) throw new Error(`there is no setting ${name}`);
  return { ...setting, value: texts[name]?.[0] ?? "" };
}

export function TextField(props: Props & { placeholder?: string }): JSX.Element {
  const { help, value, default: usual } = lookUp(props);
  return (
    <Field
      label={props.label}
      help={help}
      control={(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          spellcheck={false}
          value={value}
          placeholder={usual ?? props.placeholder}
          onInput={(event) => props.store.type(props.name, event.currentTarget.value)}
        />
      )}
    />
  );
}

export function ChoiceField(props: Props): JSX.Element {
  const { help, value, choices = [], default: usual } = lookUp(props);
  return (
    <Field
      label={props.label}
      help={help}
      control={(control) => (
        <select
          {...control}
          value={value || usual}
          onChange={(event) => props.store.type(props.name, event.currentTarget.value)}
        >
          {[...new Set([...choices, value || usual])].map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      )}
    />
  );
}

export function SwitchField(props: Props): JSX.Element {
  const { help, value } = lookUp(props);
  return (
    <Field
      label={props.label}
      help={help}
      control={(control) => (
        <input
          {...control}
          type="checkbox"
          checked={value === "true"}
          onChange={(event) => props.store.type(props.name, event.currentTarget.checked ? "true" : "")}
        />
      )}
    />
  );
}

/** Past this many columns a menu is slow to build and to search, so names are typed. */
const maxMenu = 1000;

function options(columns: readonly Column[]): JSX.Element[] {
  return columns.map(({ name, label, numeric }) => (
    <option key={name} value={name}>
      {`${name}${label ? `: ${label}` : ""}${numeric ? "" : " (text)"}`}
    </option>
  ));
}

export function ColumnField(props: Props & { required?: boolean }): JSX.Element {
  const { help, value } = lookUp(props);
  const columns = props.store.state.dataset?.table.columns ?? [];
  if (columns.length > maxMenu) return <TextField {...props} placeholder="Column name" />;
  return (
    <Field
      label={props.label}
      help={help}
      control={(control) => (
        <select
          {...control}
          value={value}
          onChange={(event) => props.store.type(props.name, event.currentTarget.value)}
        >
          <option value="">{props.required ? "Choose a column" : "None"}</option>
          {value && !columns.some(({ name }) => name === value) && <option value={value}>{value}</option>}
          {options(columns)}
        </select>
      )}
    />
  );
}

export function ColumnsField(props: Props): JSX.Element {
  const { help, value } = lookUp(props);
  const columns = props.store.state.dataset?.table.columns ?? [];
  if (columns.length > maxMenu) return <TextField {...props} placeholder="Column names, with commas between" />;
  const chosen = items(value);
  const set = (names: string[]): void => props.store.type(props.name, names.length > 0 ? JSON.stringify(names) : "");
  return (
    <Field
      label={props.label}
      help={help}
      control={(control) => (
        <>
          <select
            {...control}
            value=""
            onChange={(event) => event.currentTarget.value && set([...chosen, event.currentTarget.value])}
          >
            <option value="">Add a column</option>
            {options(columns.filter(({ name }) => !chosen.includes(name)))}
          </select>
          <div class="chips">
            {chosen.map((name) => (
              <button
                type="button"
                key={name}
                aria-label={`Remove ${name}`}
                onClick={() => set(chosen.filter((other) => other !== name))}
              >
                {name} ×
              </button>
            ))}
          </div>
        </>
      )}
    />
  );
}

export function LinesField(props: Props): JSX.Element {
  return (
    <Field
      label={props.label}
      help={`${lookUp(props).help} One on each line.`}
      control={(control) => (
        <textarea
          {...control}
          rows={2}
          spellcheck={false}
          value={props.store.state.texts[props.name]?.join("\n") ?? ""}
          onInput={(event) => props.store.type(props.name, ...event.currentTarget.value.split("\n"))}
        />
      )}
    />
  );
}

export function EffectsField(props: Props): JSX.Element {
  const { help, choices = [] } = lookUp(props);
  const { texts, catalogue } = props.store.state;
  const chosen = chosenEffects(catalogue, texts);
  const toggle = (name: string): void =>
    props.store.type(props.name, choices.filter((choice) => chosen.includes(choice) !== (choice === name)).join(","));
  return (
    <fieldset class="field wide">
      <legend>{props.label}</legend>
      <div class="checks">
        {choices.map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={chosen.includes(name)}
              disabled={chosen.length === 1 && chosen[0] === name}
              onChange={() => toggle(name)}
            />
            {name}
          </label>
        ))}
      </div>
      <small>{help}</small>
    </fieldset>
  );
}
