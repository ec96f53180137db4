// The form's controls. Each edits one Spec key as text, with help and defaults from Go.

import type { JSX } from "preact";
import type { Column } from "../api";
import type { Setting } from "../engine/protocol";
import { chosenMethod, isChanged, items } from "../page/settings";
import { MethodField } from "./method";
import { Field, type WithStore } from "./parts";

interface Props extends WithStore {
  setting: Setting;
}

/** The controls of some settings, in the order of their declaration. */
export function Fields({ store, settings }: WithStore & { settings: Setting[] }): JSX.Element {
  return (
    <>
      {settings.map((setting) => {
        const Control = setting.key === "method" ? MethodField : controls[setting.field.control];
        return <Control key={setting.key} store={store} setting={setting} />;
      })}
    </>
  );
}

function lookUp({ store, setting }: Props): Setting & { value: string } {
  return { ...setting, value: store.state.texts[setting.key]?.[0] ?? "" };
}

/** The choices that the form's method refuses. */
function refusedChoices({ store: { state }, setting }: Props): string[] {
  return chosenMethod(state.catalogue, state.texts)?.refuses[setting.key] ?? [];
}

/** Choosing the default clears the key, which then follows the method. */
function choose({ store, setting }: Props, text: string): void {
  store.type(setting.key, isChanged({ [setting.key]: [text] }, setting) ? text : "");
}

function TextField(props: Props & { placeholder?: string }): JSX.Element {
  const { help, value, default: usual } = lookUp(props);
  return (
    <Field
      label={props.setting.field.label}
      help={help}
      control={(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          spellcheck={false}
          value={value}
          placeholder={usual ?? props.placeholder ?? props.setting.field.empty}
          onInput={(event) => props.store.type(props.setting.key, event.currentTarget.value)}
        />
      )}
    />
  );
}

function ChoiceField(props: Props): JSX.Element {
  const { help, value, choices = [], default: usual = "" } = lookUp(props);
  return (
    <Field
      label={props.setting.field.label}
      help={help}
      control={(control) => (
        <select {...control} value={value || usual} onChange={(event) => choose(props, event.currentTarget.value)}>
          {[...new Set([...choices, value || usual])].map((choice) => (
            <option key={choice} disabled={refusedChoices(props).includes(choice)}>
              {choice}
            </option>
          ))}
        </select>
      )}
    />
  );
}

function SwitchField(props: Props): JSX.Element {
  const { help, value } = lookUp(props);
  return (
    <Field
      label={props.setting.field.label}
      help={help}
      control={(control) => (
        <input
          {...control}
          type="checkbox"
          checked={value === "true"}
          onChange={(event) => props.store.type(props.setting.key, event.currentTarget.checked ? "true" : "")}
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

function ColumnField(props: Props): JSX.Element {
  const { help, value } = lookUp(props);
  const columns = props.store.state.dataset?.table.columns ?? [];
  if (columns.length > maxMenu) return <TextField {...props} placeholder="Column name" />;
  return (
    <Field
      label={props.setting.field.label}
      help={help}
      control={(control) => (
        <select
          {...control}
          value={value}
          onChange={(event) => props.store.type(props.setting.key, event.currentTarget.value)}
        >
          <option value="">{props.setting.field.required ? "Choose a column" : "None"}</option>
          {value && !columns.some(({ name }) => name === value) && <option value={value}>{value}</option>}
          {options(columns)}
        </select>
      )}
    />
  );
}

function ColumnsField(props: Props): JSX.Element {
  const { help, value } = lookUp(props);
  const columns = props.store.state.dataset?.table.columns ?? [];
  if (columns.length > maxMenu) return <TextField {...props} placeholder="Column names, with commas between" />;
  const chosen = items(value);
  const set = (names: string[]): void =>
    props.store.type(props.setting.key, names.length > 0 ? JSON.stringify(names) : "");
  return (
    <Field
      label={props.setting.field.label}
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

function LinesField(props: Props): JSX.Element {
  return (
    <Field
      label={props.setting.field.label}
      help={`${lookUp(props).help} One on each line.`}
      control={(control) => (
        <textarea
          {...control}
          rows={2}
          spellcheck={false}
          value={props.store.state.texts[props.setting.key]?.join("\n") ?? ""}
          onInput={(event) => props.store.type(props.setting.key, ...event.currentTarget.value.split("\n"))}
        />
      )}
    />
  );
}

function EffectsField(props: Props): JSX.Element {
  const { help, value, choices = [], default: usual = "" } = lookUp(props);
  const chosen = items(value || usual);
  const toggle = (name: string): void =>
    choose(props, choices.filter((choice) => chosen.includes(choice) !== (choice === name)).join(","));
  return (
    <fieldset class="field wide">
      <legend>{props.setting.field.label}</legend>
      <div class="checks">
        {choices.map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={chosen.includes(name)}
              disabled={chosen.includes(name) ? chosen.length === 1 : refusedChoices(props).includes(name)}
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

const controls: Record<Setting["field"]["control"], (props: Props) => JSX.Element> = {
  text: TextField,
  switch: SwitchField,
  choice: ChoiceField,
  choices: EffectsField,
  column: ColumnField,
  columns: ColumnsField,
  lines: LinesField,
};
