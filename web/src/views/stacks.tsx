// The playground's many samples: each method's intervals, one above another.

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { stackFigure } from "../charts/playground";
import type { Example, Knobs, Stacks } from "../engine/operations.gen";
import type { Store } from "../page/store";
import { Chart, FigureNotes } from "./chart";
import { Feedback, type WithStore } from "./parts";

export const samples = 100;

interface Drawing {
  stacks?: Stacks;
  /** What a saved figure says of how it was made. */
  note: string;
  draw(): void;
}

/** Holds the stacks for the sliders as they stand. Moving one that they depend on drops them, and stops any drawing. */
export function useStacks(store: Store, example: Example, knobs: Knobs): Drawing {
  const design = JSON.stringify([knobs.rows, knobs.effect, knobs.curvature]);
  const [drawn, setDrawn] = useState<{ design: string; stacks: Stacks; sets: number }>();
  useEffect(
    () => () => {
      if (store.state.task?.place === "playground") store.cancel();
    },
    [store, design],
  );
  const current = drawn?.design === design ? drawn : undefined;
  const sets = current?.sets ?? 0;
  const draw = (): void =>
    void store.run("playground", async (run) => {
      const request = { example: example.name, knobs: { ...knobs, sample: sets }, samples };
      setDrawn({ design, stacks: await store.engine.call("stack", request, run), sets: sets + 1 });
    });
  const note = `Simulated in the playground. ${example.title}, set ${sets}. Curvature: ${knobs.curvature}.`;
  const busy = store.state.task?.place === "playground";
  return { stacks: busy ? undefined : current?.stacks, note, draw };
}

export function ManySamples({ store, drawing }: WithStore & { drawing: Drawing }): JSX.Element {
  const { stacks, note, draw } = drawing;
  const button = useRef<HTMLButtonElement>(null);
  const figures = useMemo(() => stacks?.methods.map((stack) => stackFigure(stacks, stack)), [stacks]);
  return (
    <>
      <div class="heading">
        <p role="status">
          {stacks?.reading ??
            "One sample cannot show whether a method keeps its promise. Draw many, and count the misses."}
        </p>
        <button type="button" ref={button} onClick={draw}>
          Draw {samples} samples
        </button>
      </div>
      {/* Cancel removes itself, so it hands the focus back. */}
      <div onClickCapture={({ target }) => target instanceof HTMLButtonElement && button.current?.focus()}>
        <Feedback store={store} place="playground" />
      </div>
      <div class="stacks">
        {stacks?.methods.map(({ method, title, verdict, reading }, i) => (
          <div key={method} data-stack={method}>
            <div class="name">
              {title} ({method})
            </div>
            <strong>{verdict}</strong>
            <small>{reading}</small>
            <FigureNotes.Provider value={{ caption: reading, settings: [stacks.reading, note] }}>
              {figures?.[i] && <Chart figure={figures[i]} />}
            </FigureNotes.Provider>
          </div>
        ))}
      </div>
    </>
  );
}
