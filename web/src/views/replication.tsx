// The replication package: Go's files, with the figures that only the page can draw.

import type { JSX } from "preact";
import type { Result, RunOptions } from "../api";
import { overlays, robustness, seriesOf } from "../charts/comparison";
import { effectFigure, perStep } from "../charts/effect";
import { captionOf, figureFile, lackingNote, type Notes } from "../charts/export";
import { type Figure, type Panels, print, printGrey } from "../charts/figure";
import { policyPanels } from "../charts/result-scatter";
import type { PackedFigure, ResultView } from "../engine/operations.gen";
import type { Bytes } from "../engine/protocol";
import type { Compared, Dataset, State } from "../page/state";
import { type Subject, saveSubject, tableRequest } from "../page/subject";
import { panelsOn } from "../page/table-style";
import { base64 } from "../share/save";
import { type FigureChoices, useFigureChoices } from "./figure-choices";
import { comparisonNotes, notesOf } from "./figure-notes";
import { useOutdated } from "./outdated";
import type { WithStore } from "./parts";

interface Drawn {
  figure: Figure | Panels;
  notes: Notes;
}

const scatterOf = (result: Result, view: ResultView, choices: FigureChoices): Drawn => ({
  figure: policyPanels(result, view, choices),
  notes: notesOf({ view }),
});

function resultFigures(result: Result, view: ResultView, shown: string[], choices: FigureChoices): Drawn[] {
  const curves = result.effects.flatMap((effect, i) => {
    const words = view.effects[i];
    const isCurve = effect.points[0]?.at !== null && shown.includes(effect.name);
    const figure = isCurve && words && effectFigure(perStep(effect, view.step), words);
    return figure ? [{ figure, notes: notesOf({ view }) }] : [];
  });
  return [scatterOf(result, view, choices), ...curves];
}

/** Each effect in the table, and then each column's scatter. */
function comparisonFigures(compared: Compared, shown: string[], choices: FigureChoices): Drawn[] {
  const scatters = compared.comparison.columns.flatMap(({ result }, i) => {
    const { title, view } = compared.view.columns[i] ?? {};
    if (!result || !view) return [];
    const { figure, notes } = scatterOf(result, view, choices);
    return [{ figure: { ...figure, title: `Column ${i + 1}: ${title}` }, notes }];
  });
  const effects = shown.flatMap((name): (Figure | Panels)[] => {
    const whole = seriesOf(compared, name).length > 0 && robustness(compared, name)?.whole;
    return whole ? [whole] : overlays(compared, name).map(({ figure }) => figure);
  });
  return [...effects.map((figure) => ({ figure, notes: comparisonNotes(compared) })), ...scatters];
}

function figuresOf({ outcome, compared }: State, subject: Subject, choices: FigureChoices): Drawn[] {
  const shown = panelsOn(subject);
  if (subject.noun === "comparison") return compared ? comparisonFigures(compared, shown, choices) : [];
  return outcome ? resultFigures(outcome.result, outcome.view, shown, choices) : [];
}

interface Props extends WithStore {
  dataset: Dataset;
  subject: Subject;
}

export function PackageButton({ store, dataset, subject }: Props): JSX.Element {
  const choices = useFigureChoices();
  const make = async (run: RunOptions): Promise<Bytes> => {
    const options = { format: "PDF" as const, size: choices.size, palette: choices.grey ? printGrey : print };
    const figures: PackedFigure[] = [];
    const lacking = new Set<string>();
    for (const { figure, notes } of figuresOf(store.state, subject, choices)) {
      const made = await figureFile(figure, notes, options);
      for (const character of made.lacking) lacking.add(character);
      figures.push({ title: figure.title, caption: captionOf(figure, notes), pdf: await base64(made.file) });
    }
    const source = { file: dataset.name, options: dataset.options };
    const request = { ...source, ...(await tableRequest(subject, run)), figures };
    const { bytes } = await store.engine.on(dataset.table, "package", request, run);
    if (lacking.size > 0) store.set({ status: { place: "share", message: lackingNote([...lacking]) } });
    return bytes;
  };
  return (
    <button
      type="button"
      disabled={useOutdated()}
      title="The study, its commands, tables and figures, and the data file's SHA-256. No data."
      onClick={() => saveSubject(store, subject, "-replication.zip", make)}
    >
      Replication package
    </button>
  );
}
