import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clearSettings, openFile, openLink } from "../page/actions";
import { viewing } from "../page/comparing";
import { count, Feedback, FileButton, type WithStore } from "./parts";
import { Refused } from "./reading";

export function Start({ store }: WithStore): JSX.Element {
  const { dataset, texts, lesson } = store.state;
  // One chooser takes data, settings and lessons alike.
  const drop = useRef<HTMLElement>(null);
  return (
    <>
      <section class="hero">
        <div>
          <h2>Find a policy's effect from the bend it leaves in your data</h2>
          <p>
            When a benefit, tax or grant changes slope at a threshold, outcomes bend there too. RKD Lab turns that bend
            into effects on the mean, quantiles, distribution and inequality, with uniform bands and tests.
          </p>
          <p class="privacy">Your data stays on this machine. Everything is computed in this tab, even offline.</p>
        </div>
        <Illustration />
      </section>
      <section class="drop" ref={drop} aria-label="Your data">
        <FileButton primary label="Choose a data file" onFile={(file) => void openFile(store, file)} />
        <p>or drop it here, or paste cells from a spreadsheet</p>
        <small>
          CSV and other text, Stata .dta, R .rds or .RData, or Excel .xlsx, zipped or not, up to 750 MB and 12 million
          rows
        </small>
        <div class="actions">
          <button type="button" onClick={() => drop.current?.querySelector("input")?.click()}>
            Open settings
          </button>
          {dataset && (
            <button type="button" onClick={() => store.set(viewing(store, "estimate"))}>
              Return to {lesson ? "the lesson" : dataset.name}
            </button>
          )}
          {!dataset && Object.keys(texts).length > 0 && (
            <button type="button" onClick={() => clearSettings(store)}>
              Start afresh
            </button>
          )}
        </div>
      </section>
      <Feedback store={store} place="data" />
      <Refused store={store} />
      <h2 class="minor">Or start from a simulated example</h2>
      <div class="pair">
        {store.state.catalogue.examples.map(({ name, title, description, rows }) => (
          <button type="button" class="card example" key={name} onClick={() => void openExample(store, name)}>
            <strong>{title}</strong>
            <span>{description}</span>
            <small>{count(rows)} rows, with the true effects drawn in</small>
          </button>
        ))}
      </div>
    </>
  );
}

export function openExample(store: WithStore["store"], example: string): Promise<void> {
  const theme = store.state.display.theme ?? "auto";
  return openLink(store, new URLSearchParams({ example, theme }).toString());
}

function Illustration(): JSX.Element {
  return (
    <svg
      class="illustration"
      viewBox="0 0 340 200"
      role="img"
      aria-label="A policy flattens at a cap, and the outcome bends at the same point"
    >
      <path class="guide" d="M180 8v168M10 176h320" />
      <path class="policy" d="M16 164 180 104h144" />
      <path class="unbent" d="M180 50 310 8" />
      <path class="outcome" d="M16 104 180 50l144-12" />
      <text x="322" y="122" text-anchor="end" class="policy">
        policy
      </text>
      <text x="322" y="60" text-anchor="end" class="outcome">
        outcome
      </text>
      <text x="180" y="193" text-anchor="middle">
        kink
      </text>
    </svg>
  );
}
