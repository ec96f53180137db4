import type { JSX } from "preact";
import type { Subject } from "../page/subject";
import { CopyField, type WithStore } from "./parts";

/** Joins lists whose entries stand between separators, and keeps each entry once. */
const merged = (lists: string[], separator: string): string =>
  [...new Set(lists.flatMap((list) => list.split(separator)))].join(separator);

/** The works behind a result, or behind every column of a comparison. */
export function Citations({ store, tabled }: WithStore & Pick<Subject, "tabled">): JSX.Element {
  const columns = "result" in tabled ? [tabled] : tabled.comparison.columns;
  const used = store.state.catalogue.methods.filter(({ name }) =>
    columns.some(({ result }) => result?.spec.method === name),
  );
  const citations = used.map((method) => method.citations);
  const bibtex = used.map((method) => method.bibtex);
  return (
    <div class="citations">
      <CopyField
        label="Citations"
        help={`This software, and the papers behind each method in use (${used.map(({ name }) => name).join(", ")}).`}
        text={merged(citations, "\n")}
      />
      <CopyField label="BibTeX" text={merged(bibtex, "\n\n")} />
    </div>
  );
}
