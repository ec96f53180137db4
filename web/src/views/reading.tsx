import type { JSX } from "preact";
import type { Reading, ReadOptions } from "../api";
import { openFile } from "../page/actions";
import { Field, Fold, type WithStore } from "./parts";

interface Props extends WithStore {
  options: ReadOptions;
  /** What was detected, when the file could be read. */
  reading?: Reading;
  onChange: (options: ReadOptions) => void;
}

/** The overrides that apply to a file's format. Changing one reads the file again. */
export function ReadingOptions({ store, options, reading, onChange }: Props): JSX.Element {
  const format = reading?.format ?? "text";
  const isTyped = format !== "text" && format !== "xlsx";
  const holdsSheets = format === "xlsx" && !reading?.member;
  const detected = { ...reading, sheet: [reading?.member, reading?.sheet].filter(Boolean).join("/") };
  const menu = (key: Exclude<keyof ReadOptions, "header">, label: string, choices: string[]): JSX.Element => (
    <Field
      label={label}
      control={(props) => (
        <select
          {...props}
          value={options[key] ?? ""}
          onChange={(event) => onChange({ ...options, [key]: event.currentTarget.value || undefined })}
        >
          <option value="">{detected[key] && !options[key] ? `Detected: ${detected[key]}` : "Detect"}</option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {choice}
            </option>
          ))}
        </select>
      )}
    />
  );
  return (
    <div class="fields">
      {reading?.sheets && menu("sheet", holdsSheets ? "Sheet" : "Table", reading.sheets)}
      {format === "text" && menu("separator", "Separator", ["comma", "semicolon", "tab", "pipe", "space"])}
      {!isTyped && menu("decimal", "Decimal mark", ["point", "comma"])}
      {format !== "xlsx" && menu("encoding", "Encoding", store.state.catalogue.encodings)}
      {!isTyped && (
        <Field
          label="Header line"
          help="The line of the column names, or -1 for none."
          control={(props) => (
            <input
              {...props}
              type="text"
              key={options.header}
              defaultValue={String(options.header ?? "")}
              placeholder={reading ? `Detected: ${reading.header}` : "Detect"}
              onChange={({ currentTarget: { value } }) =>
                onChange({ ...options, header: value.trim() ? Number(value) : undefined })
              }
            />
          )}
        />
      )}
    </div>
  );
}

/** Offers other options for a file that could not be read. */
export function Refused({ store }: WithStore): JSX.Element | null {
  const { refused } = store.state;
  if (!refused) return null;
  return (
    <Fold summary={`Try reading ${refused.file.name} another way`}>
      <ReadingOptions
        store={store}
        options={refused.options}
        onChange={(options) => void openFile(store, refused.file, options)}
      />
    </Fold>
  );
}
