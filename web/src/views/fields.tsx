// The form's controls. Each edits one Spec key as text, with help and defaults from Go.

import type { JSX } from "preact";
import type { Setting } from "../engine/operations.gen";
import { chosenMethod, isChanged, items } from "../engine/settings";
import { placeholderName } from "../page/figures";
import { CovariatesField } from "./covariates";
import { FaultNote, FieldFault, useDescribed } from "./fault";
import { FormulaInput } from "./formula";
import { MethodField } from "./method";
import { Field, type WithStore } from "./parts";
import { ColumnField, KinkField } from "./pickers";

interface Props extends WithStore {
  setting: Setting;
}

/** The controls of some settings, in the order of their declaration. */
export function Fields({ store, settings }: WithStore & { settings: Setting[] }): JSX.Element {
  const { failure } = store.state;
  const refusal = failure?.place === "estimate" ? failure : undefined;
  return (
    <>
      {settings.map((setting) => {
        const Control = ownControls[setting.key] ?? controls[setting.field.control];
        const at = refusal?.settings?.indexOf(setting.key) ?? -1;
        return (
          <FieldFault.Provider key={setting.key} value={refusal && at >= 0 ? { refusal, first: at === 0 } : undefined}>
            <Control store={store} setting={setting} />
          </FieldFault.Provider>
        );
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

function TextField(props: Props): JSX.Element {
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
          placeholder={usual ?? props.setting.field.empty ?? placeholderName(props.store.state, props.setting.key)}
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

function LinesField(props: Props): JSX.Element {
  return (
    <Field
      label={props.setting.field.label}
      help={`${lookUp(props).help} One on each line.`}
      control={(control) => (
        <FormulaInput
          {...control}
          store={props.store}
          settingKey={props.setting.key}
          lines
          value={props.store.state.texts[props.setting.key]?.join("\n") ?? ""}
          onInput={(text) => props.store.type(props.setting.key, ...text.split("\n"))}
        />
      )}
    />
  );
}

function EffectsField(props: Props): JSX.Element {
  const { help, value, choices = [], default: usual = "" } = lookUp(props);
  const chosen = items(value || usual);
  const described = useDescribed();
  const toggle = (name: string): void =>
    choose(props, choices.filter((choice) => chosen.includes(choice) !== (choice === name)).join(","));
  return (
    <fieldset class="field wide">
      <legend>{props.setting.field.label}</legend>
      <div class="checks">
        {choices.map((name) => (
          <label key={name}>
            <input
              {...described}
              type="checkbox"
              checked={chosen.includes(name)}
              disabled={chosen.includes(name) ? chosen.length === 1 : refusedChoices(props).includes(name)}
              onChange={() => toggle(name)}
            />
            {name}
          </label>
        ))}
      </div>
      <FaultNote />
      <small class="help">{help}</small>
    </fieldset>
  );
}

const controls: Record<Setting["field"]["control"], (props: Props) => JSX.Element> = {
  text: TextField,
  switch: SwitchField,
  choice: ChoiceField,
  choices: EffectsField,
  column: ColumnField,
  columns: CovariatesField,
  lines: LinesField,
};

const ownControls: Record<string, (props: Props) => JSX.Element> = { method: MethodField, kink: KinkField };
