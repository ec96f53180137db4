import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { effectFigure } from "../charts/effect";
import { sceneFigure, sweepFigure } from "../charts/playground";
import type { Example, Knobs, MeanScene } from "../engine/operations.gen";
import { describeKnobs, readKnobs } from "../share/knobs";
import { Chart, FigureNotes } from "./chart";
import { useLatest } from "./latest";
import { Field, Fold, Warnings, type WithStore } from "./parts";
import { PlaygroundEmbed } from "./playground-embed";
import { ManySamples, samples, useStacks } from "./stacks";
import { Tabs } from "./tabs";

interface Props {
  example: Example;
  knobs: Knobs;
}

export function Playground({ store }: WithStore): JSX.Element {
  const { catalogue, display } = store.state;
  const example = catalogue.examples.find(({ name }) => name === (display.example ?? "ui"));
  return (
    <section class="card playground" aria-labelledby="playground">
      <div class="heading">
        <h2 id="playground">Playground</h2>
        <div class="actions">
          {catalogue.examples.map(({ name, title }) => (
            <button
              type="button"
              class="tab"
              key={name}
              aria-pressed={name === example?.name}
              onClick={() => {
                if (name !== example?.name) store.set({ display: { ...display, example: name, knobs: {} } });
              }}
            >
              {title}
            </button>
          ))}
        </div>
      </div>
      <p class="muted" hidden={display.compact}>
        {example?.description} A wide window uses more rows, so the interval narrows. It also takes in more curvature,
        so the estimate drifts from the truth. Find the balance.
      </p>
      {example ? (
        <Bench store={store} example={example} key={JSON.stringify([example.name, display.knobs])} />
      ) : (
        <Warnings messages={[`There is no example "${display.example}": choose one above.`]} />
      )}
    </section>
  );
}

function Bench({ store, example }: WithStore & { example: Example }): JSX.Element {
  const { display } = store.state;
  const start = readKnobs(example, display.knobs);
  const [knobs, setKnobs] = useState(start.knobs);
  const { value: played, error } = useLatest(
    async (signal) => ({
      ...(await store.engine.call("play", { example: example.name, knobs }, { signal })),
      note: describeKnobs(example, knobs),
    }),
    15,
    [knobs],
  );
  const drawing = useStacks(store, example, knobs);
  const parts = [
    { name: "mean", title: "Mean", body: played && <Mean played={played} example={example} /> },
    { name: "quantiles", title: "Quantiles", body: <Quantiles store={store} example={example} knobs={knobs} /> },
    {
      name: "many",
      title: `${samples} samples`,
      body: <ManySamples store={store} drawing={drawing} />,
    },
  ];
  return (
    <>
      <Warnings messages={start.problems} />
      <Sliders example={example} knobs={knobs} onChange={setKnobs} />
      <div class="heading verdict">
        <p class="reading" role="status">
          {played?.scene.reading}
        </p>
        <button type="button" onClick={() => setKnobs({ ...knobs, sample: knobs.sample + 1 })}>
          Draw a new sample
        </button>
      </div>
      <Warnings messages={error ? [error] : []} />
      {display.compact ? (
        <Tabs label="What to show" tabs={parts} panel={(i) => parts[i]?.body} />
      ) : (
        <>
          {parts.map(({ name, title, body }) => (
            <div class="part" key={name}>
              <h3>{title}</h3>
              {body}
            </div>
          ))}
          <Fold summary="Embed in a course site">
            <PlaygroundEmbed example={example} knobs={knobs} />
          </Fold>
        </>
      )}
    </>
  );
}

function Sliders({ example, knobs, onChange }: Props & { onChange: (knobs: Knobs) => void }): JSX.Element {
  return (
    <div class="sliders">
      {example.sliders.map(({ key, label, min, max, step }) => (
        <Field
          key={key}
          label={`${label}: ${knobs[key].toLocaleString("en-US")}`}
          control={(props) => (
            <input
              {...props}
              type="range"
              min={min}
              max={max}
              step={Number(step.toPrecision(6))}
              value={knobs[key]}
              onInput={(event) => onChange({ ...knobs, [key]: event.currentTarget.valueAsNumber })}
            />
          )}
        />
      ))}
    </div>
  );
}

function Mean({ played, example }: { played: MeanScene & { note: string }; example: Example }): JSX.Element {
  const figures = useMemo(() => [sceneFigure(played, example.spec.kink), sweepFigure(played)], [played, example]);
  return (
    <div class="pair">
      <FigureNotes.Provider value={{ settings: [played.note] }}>
        {figures.map((figure) => (
          <Chart key={figure.title} figure={figure} />
        ))}
      </FigureNotes.Provider>
    </div>
  );
}

/** Quantiles take longer than the mean, so they wait for a slider to rest. */
const quantilePause = 200;

function Quantiles({ store, example, knobs }: WithStore & Props): JSX.Element {
  const { value: scene, error } = useLatest(
    async (signal) => ({
      ...(await store.engine.call("quantiles", { example: example.name, knobs }, { signal })),
      knobs,
    }),
    quantilePause,
    [knobs],
  );
  const figure = useMemo(() => scene && effectFigure(scene.effect, scene.view, scene.truths), [scene]);
  if (error) return <Warnings messages={[error]} />;
  if (!scene) return <p class="placeholder">Estimating the quantiles…</p>;
  return (
    <div class="pair quantiles" aria-busy={scene.knobs !== knobs}>
      <FigureNotes.Provider value={{ settings: [describeKnobs(example, scene.knobs)] }}>
        {figure && <Chart figure={figure} />}
      </FigureNotes.Provider>
      <div>
        <p>{scene.reading}</p>
        <p class="muted">{scene.view.window}</p>
        <Warnings messages={scene.view.warnings} />
      </div>
    </div>
  );
}
