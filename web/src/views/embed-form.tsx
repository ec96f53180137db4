import { embedSource } from "rkd:embed";
import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { ownLesson, writeCleanPage } from "../share/lesson";
import { frameHeights, pageAddress, snippets } from "../share/link";
import { save } from "../share/save";
import { CopyField, Field } from "./parts";

type Size = keyof typeof frameHeights;

const sizes: { size: Size; label: string; help: string }[] = [
  { size: "compact", label: "Compact", help: "The main charts. Visitors can open the rest." },
  { size: "full", label: "Full workbench", help: "Every setting and result. It needs a page of its own." },
];

/** This page's own address, if others can reach it and it is no lesson. */
function likelyAddress(): string {
  const hosted = /^https?:/.test(location.href) && !/^(localhost|127\.)/.test(location.hostname);
  return hosted && !ownLesson() ? pageAddress() : "rkd-lab/index.html";
}

function SizeChoice({ chosen, choose }: { chosen: Size; choose(size: Size): void }): JSX.Element {
  const name = useId();
  return (
    <fieldset class="field">
      <legend>What visitors see</legend>
      <div class="methods">
        {sizes.map(({ size, label, help }) => (
          <label class="option" key={size}>
            <input type="radio" name={name} checked={size === chosen} onChange={() => choose(size)} />
            <strong>{label}</strong>
            <small class="assumes">{help}</small>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

function HostedFiles(): JSX.Element {
  return (
    <fieldset class="field">
      <legend>Files for your site</legend>
      <div class="actions">
        <button type="button" onClick={() => save("index.html", writeCleanPage())}>
          Save index.html
        </button>
        <button type="button" onClick={() => save("embed.js", embedSource, "text/javascript")}>
          Save embed.js
        </button>
      </div>
      <small>Put both, under these names, in one folder of any static host. They hold none of your data.</small>
    </fieldset>
  );
}

interface Props {
  dataset: { name: string; example?: string };
  /** The keys and values that reopen what is on show. */
  entries: [string, string][];
}

/** The two files that a site must host, and the snippets that use them. */
export function EmbedForm({ dataset, entries }: Props): JSX.Element {
  const [size, setSize] = useState<Size>("compact");
  const [page, setPage] = useState(likelyAddress);
  const sized: Props["entries"] = size === "compact" ? [...entries, ["compact", "true"]] : entries;
  const { element, frame } = snippets(page, dataset, sized, frameHeights[size]);
  return (
    <>
      <SizeChoice chosen={size} choose={setSize} />
      <HostedFiles />
      <Field
        label="Address of RKD Lab on your site"
        help="The address of index.html: in full, or relative to the page that holds the snippet."
        control={(props) => (
          <input {...props} type="text" value={page} onInput={(event) => setPage(event.currentTarget.value)} />
        )}
      />
      <CopyField
        label="Element"
        help={
          dataset.example
            ? "Sizes itself to its content."
            : "Sizes itself. It needs the data file beside your page, where every visitor can read it."
        }
        text={element}
      />
      <CopyField
        label="Plain frame"
        help={`For course systems that strip scripts.${dataset.example ? "" : " Students choose the data file themselves; to include it, save a lesson."}`}
        text={frame}
      />
    </>
  );
}
