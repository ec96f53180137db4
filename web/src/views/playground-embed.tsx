import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Example, Knobs } from "../engine/operations.gen";
import { knobEntries } from "../share/knobs";
import { pageAddress, snippets, writeLink } from "../share/link";
import { CopyField, Field } from "./parts";

/** The snippets and the link that reopen the playground as it stands. */
export function PlaygroundEmbed({ example, knobs }: { example: Example; knobs: Knobs }): JSX.Element {
  const hosted = /^https?:/.test(location.href) && !/^(localhost|127\.)/.test(location.hostname);
  const [page, setPage] = useState(hosted ? pageAddress() : "rkd-lab/index.html");
  const entries = knobEntries(example, knobs);
  const { element, frame } = snippets(page, { name: example.name, example: example.name }, entries);
  return (
    <>
      <Field
        label="Address of RKD Lab on your site"
        help="Put index.html and embed.js in one folder of any static host."
        control={(props) => (
          <input {...props} type="text" value={page} onInput={(event) => setPage(event.currentTarget.value)} />
        )}
      />
      <CopyField label="Element" help="Opens this example, with the sliders as they stand." text={element} />
      <CopyField label="Plain frame" help="For course systems that strip scripts." text={frame} />
      <CopyField label="Link" text={writeLink(pageAddress(), entries)} />
    </>
  );
}
