import type { JSX } from "preact";
import { openFile, reread } from "../page/actions";
import type { Dataset, State } from "../page/state";
import { count, FileButton, Fold, Grid, Warnings, type WithStore } from "./parts";
import { ReadingOptions } from "./reading";
import { openExample } from "./start";
import { useTurn } from "./turns";

function howRead({ table: { reading } }: Dataset): string {
  if (reading.format === "xlsx") return `Sheet ${reading.sheet}.`;
  if (reading.format === "text")
    return `Read as ${reading.encoding} text, ${reading.separator}-separated, with a decimal ${reading.decimal}.`;
  return "";
}

function dataTitle({ catalogue, lesson }: State, dataset: Dataset): string {
  const example = catalogue.examples.find(({ name }) => name === dataset.example);
  return example?.title ?? (lesson ? lesson.title || "Lesson" : dataset.name);
}

/** Which data are open, and the way to others. */
export function Source({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  return (
    <>
      <p>
        <strong>{dataTitle(store.state, dataset)}</strong>
        <small>{count(dataset.table.rows)} rows</small>
      </p>
      <FileButton label="Open a file" onFile={(file) => void openFile(store, file)} />
    </>
  );
}

/** The columns past these are out of view, and wait for their turn. */
const columnsInView = 14;

export function Data({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  const { table, options } = dataset;
  const { examples } = store.state.catalogue;
  const example = examples.find(({ name }) => name === dataset.example);
  const header = table.columns.slice(0, table.preview[0]?.length).map(({ name, label }) => (
    <>
      {name}
      {label && <small>{label}</small>}
    </>
  ));
  const drawn = useTurn() ? header.length : columnsInView;
  return (
    <section class="card" aria-labelledby="data">
      <div class="heading">
        <h2 id="data">{dataTitle(store.state, dataset)}</h2>
        <div class="actions">
          {example && <small>Another example:</small>}
          {example &&
            examples
              .filter((other) => other !== example)
              .map(({ name, title }) => (
                <button type="button" key={name} onClick={() => void openExample(store, name)}>
                  {title}
                </button>
              ))}
        </div>
      </div>
      <p class="muted">
        {[
          `${count(table.rows)} rows, ${count(table.columns.length)} columns.`,
          example?.description,
          howRead(dataset),
          ...(table.reading.notes ?? []),
        ].join(" ")}
      </p>
      <Warnings messages={table.reading.cautions} />
      <Fold
        key={dataset.name}
        summary={
          header.length < table.columns.length ? `First rows, of the first ${header.length} columns` : "First rows"
        }
        open
      >
        <Grid
          label="First rows of the data"
          header={header.slice(0, drawn)}
          rows={table.preview.map((row) => row.slice(0, drawn))}
        />
      </Fold>
      {dataset.file && (
        <Fold
          key={`${dataset.name} options`}
          summary="Change how the file is read"
          open={(table.reading.sheets?.length ?? 0) > 1}
        >
          <ReadingOptions
            store={store}
            options={options}
            reading={table.reading}
            onChange={(changed) => void reread(store, changed)}
          />
        </Fold>
      )}
    </section>
  );
}
