import type { JSX } from "preact";
import type { Example, Knobs } from "../engine/operations.gen";
import { knobEntries } from "../share/knobs";
import { pageAddress, writeLink } from "../share/link";
import { EmbedForm } from "./embed-form";
import { CopyField } from "./parts";

/** The snippets and the link that reopen the playground as it stands. */
export function PlaygroundEmbed({ example, knobs }: { example: Example; knobs: Knobs }): JSX.Element {
  const entries = knobEntries(example, knobs);
  return (
    <>
      <EmbedForm dataset={{ name: example.name, example: example.name }} entries={entries} />
      <CopyField label="Link" text={writeLink(pageAddress(), entries)} />
    </>
  );
}
