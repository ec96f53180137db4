import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { sceneFigure, sweepFigure } from "../charts/playground";
import type { Example } from "../engine/protocol";
import { Chart, FigureNotes } from "./chart";
import { useLatest } from "./latest";
import { Field, Warnings, type WithStore } from "./parts";

export function Playground({ store }: WithStore): JSX.Element {
  const { catalogue, display } = store.state;
  const example = catalogue.examples.find(({ name }) => name === (display.example ?? "paper"));
  return (
    <section class="card" aria-labelledby="playground">
      <div class="heading">
        <h2 id="playground">Playground</h2>
        <div class="actions">
          {catalogue.examples.map(({ name, title }) => (
            <button
              type="button"
              class="tab"
              key={name}
              aria-pressed={name === example?.name}
              onClick={() => store.set({ display: { ...display, example: name } })}
            >
              {title}
            </button>
          ))}
        </div>
      </div>
      <p class="muted">
        A wide window uses more rows, so the interval narrows. It also takes in more curvature, so the estimate drifts
        from the truth. Find the balance.
      </p>
      {example ? (
        <Controls store={store} example={example} key={example.name} />
      ) : (
        <Warnings messages={[`There is no example "${display.example}": choose one above.`]} />
      )}
    </section>
  );
}

function describeKnobs({ title, sliders }: Example, knobs: Record<string, number>): string {
  const values = sliders.map(({ key, label }) => `${label}: ${knobs[key]}.`);
  return `Simulated in the playground. ${title}, sample ${(knobs.sample ?? 0) + 1}. ${values.join(" ")}`;
}

function Controls({ store, example }: WithStore & { example: Example }): JSX.Element {
  const [knobs, setKnobs] = useState<Record<string, number>>({
    sample: 0,
    ...Object.fromEntries(example.sliders.map(({ key, value }) => [key, value])),
  });
  const { value: scene, error } = useLatest(
    async (signal) => ({
      ...(await store.engine.call("play", { example: example.name, knobs }, { signal })),
      note: describeKnobs(example, knobs),
    }),
    15,
    [knobs],
  );
  const figures = useMemo(
    () => (scene ? [sceneFigure(scene, example.spec), sweepFigure(scene, example.spec)] : []),
    [scene, example],
  );
  return (
    <>
      <div class="fields">
        {example.sliders.map(({ key, label, min, max, step }) => (
          <Field
            key={key}
            label={`${label}: ${knobs[key]?.toLocaleString("en-US")}`}
            control={(props) => (
              <input
                {...props}
                type="range"
                min={min}
                max={max}
                step={Number(step.toPrecision(6))}
                value={knobs[key]}
                onInput={(event) => setKnobs({ ...knobs, [key]: event.currentTarget.valueAsNumber })}
              />
            )}
          />
        ))}
      </div>
      <Warnings messages={error ? [error] : []} />
      <div class="pair">
        <FigureNotes.Provider value={scene ? [scene.note] : []}>
          {figures.map((figure) => (
            <Chart key={figure.title} figure={figure} />
          ))}
        </FigureNotes.Provider>
      </div>
      <div class="heading">
        <p class="reading" role="status">
          {scene?.reading}
        </p>
        <button type="button" onClick={() => setKnobs({ ...knobs, sample: (knobs.sample ?? 0) + 1 })}>
          Draw a new sample
        </button>
      </div>
    </>
  );
}
