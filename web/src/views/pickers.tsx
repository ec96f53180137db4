// The controls that name columns. Each is a menu, and offers a formula.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Column } from "../api";
import type { Setting } from "../engine/operations.gen";
import { kinkColumns, lessKink, loggedColumn, logOf } from "../page/formulas";
import { FormulaInput, useVocabulary } from "./formula";
import { type ControlProps, Field, type WithStore } from "./parts";
import { useTurn } from "./turns";

interface Props extends WithStore {
  setting: Setting;
}

/** Past this many columns a menu is slow to build and to search, so names are typed. */
const maxMenu = 1000;

/** The value of a menu's entry for a formula. No column has this name. */
const formulaEntry = "\0formula";

const examples: Record<string, string> = {
  outcome: "weeks > 13",
  running: "wage - cap",
  covariates: "factor(district)",
  cluster: "factor(state, year)",
  by: "age >= 40",
};

export const placeholderFor = (key: string): string => `Such as ${examples[key] ?? "amount / 100"}`;

const columnsOf = ({ state }: WithStore["store"]): readonly Column[] => state.dataset?.table.columns ?? [];

function option({ name, label, numeric }: Column): JSX.Element {
  return (
    <option key={name} value={name}>
      {`${name}${label ? `: ${label}` : ""}${numeric ? "" : " (text)"}`}
    </option>
  );
}

interface OptionsProps {
  columns: readonly Column[];
  chosen?: string;
  without?: string[];
}

/** A menu's entries are most of the form. All but the chosen one wait for their turn, and are made again only if they change. */
function ColumnOptions({ columns, chosen, without = [] }: OptionsProps): JSX.Element {
  const whole = useTurn();
  const isOffered = ({ name }: Column): boolean => (whole ? !without.includes(name) : name === chosen);
  return useMemo(
    () => <>{columns.filter(isOffered).map(option)}</>,
    [columns, whole || chosen, JSON.stringify(without)],
  );
}

interface PickerProps extends WithStore {
  control: ControlProps;
  settingKey: string;
  label: string;
  /** What the menu calls no choice. */
  none: string;
  text: string;
  /** The column that the menu shows for the text, if that is not the text itself. */
  column?: string;
  onPick(column: string): void;
  onType(text: string): void;
}

/** A menu of the columns, over a formula field when one is asked for or the text is no column. */
export function Picker(props: PickerProps): JSX.Element {
  const { store, control, settingKey, text, column = text } = props;
  // The field stays open for as long as the text is the one that it wrote.
  const [written, setWritten] = useState<string>();
  const columns = columnsOf(store);
  const onInput = (typed: string): void => {
    setWritten(typed);
    props.onType(typed);
  };
  const field = { store, settingKey, value: text, onInput };
  if (columns.length > maxMenu) return <FormulaInput {...field} {...control} placeholder="Column name" />;
  const isFormula = written === text || (column !== "" && !columns.some(({ name }) => name === column));
  const pick = (entry: string): void => {
    setWritten(entry === formulaEntry ? text : undefined);
    if (entry !== formulaEntry) props.onPick(entry);
  };
  return (
    <>
      <select {...control} value={isFormula ? formulaEntry : column} onChange={(e) => pick(e.currentTarget.value)}>
        <option value="">{props.none}</option>
        <option value={formulaEntry}>A formula…</option>
        <ColumnOptions columns={columns} chosen={column} />
      </select>
      {isFormula && (
        <FormulaInput
          {...field}
          {...(control["aria-invalid"] && { ...control, id: undefined })}
          label={`Formula: ${props.label}`}
          placeholder={placeholderFor(settingKey)}
        />
      )}
    </>
  );
}

function Switch(props: { text: string; label: string; on: boolean; disabled: boolean; flip(): void }): JSX.Element {
  return (
    <label class="switch">
      <input
        type="checkbox"
        aria-label={props.label}
        checked={props.on}
        disabled={props.disabled}
        onChange={props.flip}
      />
      {props.text}
    </label>
  );
}

const loggable = ["outcome", "treatment"];

export function ColumnField({ store, setting: { key, help, field } }: Props): JSX.Element {
  const { texts } = store.state;
  const text = texts[key]?.[0] ?? "";
  const vocabulary = useVocabulary(store);
  const logged = vocabulary && loggable.includes(key) ? loggedColumn(vocabulary, text) : undefined;
  const pair = vocabulary && key === "running" ? kinkColumns(vocabulary, texts) : undefined;
  const pick = (column: string): void => {
    if (vocabulary && column && logged) store.type(key, logOf(vocabulary, column));
    else if (vocabulary && column && pair) store.type(key, lessKink(vocabulary, column, pair.kink));
    else store.type(key, column);
    // That 0 stood for the kink's column.
    if (pair && !column) store.type("kink");
  };
  return (
    <Field
      label={field.label}
      help={help}
      control={(control) => (
        <>
          <Picker
            store={store}
            control={control}
            settingKey={key}
            label={field.label}
            none={field.required ? "Choose a column" : "None"}
            text={text}
            column={logged ?? pair?.running}
            onPick={pick}
            onType={(typed) => store.type(key, typed)}
          />
          {loggable.includes(key) && (
            <Switch
              text="Take the log"
              label={`Take the log of the ${key}`}
              on={logged !== undefined}
              disabled={logged === undefined && !vocabulary?.spellings.has(text)}
              flip={() => vocabulary && store.type(key, logged ?? logOf(vocabulary, text))}
            />
          )}
        </>
      )}
    />
  );
}

/** A number, or a column that is taken from the running variable. */
export function KinkField({ store, setting: { key, help, field } }: Props): JSX.Element {
  const { texts } = store.state;
  const vocabulary = useVocabulary(store);
  const [wanted, setWanted] = useState(false);
  const pair = vocabulary && kinkColumns(vocabulary, texts);
  const running = pair?.running ?? texts.running?.[0] ?? "";
  const possible = vocabulary?.spellings.has(running) === true && columnsOf(store).length <= maxMenu;
  const byColumn = possible && (pair !== undefined || (wanted && !texts[key]));
  const pick = (column: string): void => {
    store.type("running", vocabulary && column ? lessKink(vocabulary, running, column) : running);
    store.type(key, column && "0");
  };
  const flip = (): void => {
    setWanted(!byColumn);
    pick("");
  };
  const columnHelp = pair
    ? `The running variable is then ${texts.running?.[0]}, with its kink at 0.`
    : "The column that holds each row's kink, such as a cap that changes by year.";
  return (
    <Field
      label={field.label}
      help={byColumn ? columnHelp : help}
      control={(control) => (
        <>
          {byColumn ? (
            <select {...control} value={pair?.kink ?? ""} onChange={(event) => pick(event.currentTarget.value)}>
              <option value="">Choose a column</option>
              <ColumnOptions columns={columnsOf(store)} chosen={pair?.kink} without={[running]} />
            </select>
          ) : (
            <input
              {...control}
              type="text"
              autocomplete="off"
              spellcheck={false}
              value={texts[key]?.[0] ?? ""}
              onInput={(event) => store.type(key, event.currentTarget.value)}
            />
          )}
          <Switch
            text="From a column"
            label="Take the kink from a column"
            on={byColumn}
            disabled={!possible}
            flip={flip}
          />
        </>
      )}
    />
  );
}

/** A menu that hands over a column and is then ready for the next. Past the menu's limit it offers only a formula. */
export function Adder(
  props: WithStore & { control: ControlProps; prompt: string; taken: string[]; onAdd(column?: string): void },
): JSX.Element {
  const columns = columnsOf(props.store);
  const onChange = ({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void => {
    const entry = menu.value;
    menu.value = "";
    if (entry) props.onAdd(entry === formulaEntry ? undefined : entry);
  };
  return (
    <select {...props.control} value="" onChange={onChange}>
      <option value="">{props.prompt}</option>
      <option value={formulaEntry}>{columns.length > maxMenu ? "A name or a formula…" : "A formula…"}</option>
      {columns.length <= maxMenu && <ColumnOptions columns={columns} without={props.taken} />}
    </select>
  );
}
