import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Plot } from "../api";
import { scatterFigure } from "../charts/scatter";
import { binSpots } from "../charts/spots";
import type { Preview } from "../engine/operations.gen";
import { afterFirstNumber } from "../page/estimating";
import { axisName } from "../page/figures";
import { statesPolicy } from "../page/follow";
import type { Dataset, State } from "../page/state";
import type { Store } from "../page/store";
import { sentence } from "../page/wording";
import { Chart } from "./chart";
import { type Latest, useLatest } from "./latest";
import { Warnings, type WithStore } from "./parts";

const previewedKeys = [
  "outcome",
  "running",
  "kink",
  "slopeLeft",
  "slopeRight",
  "treatment",
  "where",
  "weights",
  "cluster",
  "donut",
  "jump",
  "runningLabel",
  "runningUnit",
  "treatmentLabel",
  "treatmentUnit",
];

/** The data and the policy as the form describes them, or why they cannot be drawn. */
export type Previewed = Latest<Preview>;

/** Asks again as the user types. */
export function usePreview(store: Store, dataset: Dataset): Previewed {
  const texts = Object.fromEntries(Object.entries(store.state.texts).filter(([key]) => previewedKeys.includes(key)));
  const { value, error } = useLatest(
    async (signal) => {
      if (!texts.outcome || !texts.running) return undefined;
      await afterFirstNumber();
      const { spec } = await store.engine.call("parse", { texts }, { signal });
      return { dataset, ...(await store.engine.on(dataset.table, "preview", { spec }, { signal })) };
    },
    250,
    [dataset, JSON.stringify(texts)],
  );
  return { value: value?.dataset === dataset && !error ? value : undefined, error };
}

/** What stands in the sketch's place. It is empty while the sketch is on its way. */
function policyHint(state: State): string {
  if (!statesPolicy(state)) return "Give the policy's slope on each side of the kink, or its column as the treatment.";
  const { outcome, running } = state.texts;
  return outcome && running ? "" : "The policy is shown here once there is an outcome and a running variable.";
}

/** The policy in the form: its two arms, and whether the treatment contradicts them. */
export function PolicySketch({ store, preview }: WithStore & { preview: Previewed }): JSX.Element {
  const { view, spec } = preview.value ?? {};
  const { mismatch, swapped } = view ?? {};
  const notes = useRef<HTMLDivElement>(null);
  const accept = ([left, right]: [number, number]): void => {
    store.type("slopeLeft", String(left));
    store.type("slopeRight", String(right));
    // The button is about to go.
    notes.current?.focus({ preventScroll: true });
  };
  return (
    <div class="policy-sketch">
      {view?.policy ? (
        <div class="policy">
          {spec?.slopeLeft !== undefined && spec.slopeRight !== undefined && (
            <Policy left={spec.slopeLeft} right={spec.slopeRight} />
          )}
          <p>{view.policy}</p>
        </div>
      ) : (
        <p class="muted">{policyHint(store.state)}</p>
      )}
      <div role="status" tabIndex={-1} ref={notes}>
        {mismatch && (
          <p class="note warning mismatch">
            {mismatch}
            {swapped && (
              <button type="button" onClick={() => accept(swapped)}>
                Swap the slopes
              </button>
            )}
          </p>
        )}
      </div>
    </div>
  );
}

const roughFit = "This first look has its own window and no covariates, so an estimate's first stage can differ.";

/** The outcome and the treatment against the running variable, before any estimate. */
export function DataSketch({
  store,
  preview: { value, error },
}: WithStore & { preview: Previewed }): JSX.Element | null {
  const { texts, failure } = store.state;
  const problem = error ?? (value?.problem && sentence(value.problem));
  const axes = (role: string) => ({ running: axisName(store.state, "running"), column: axisName(store.state, role) });
  if (!texts.outcome || !texts.running) return null;
  return (
    <div class="card sketch">
      <div role="status">
        <Warnings messages={problem && problem !== failure?.message ? [problem] : []} />
      </div>
      {value ? (
        <div class="pair">
          <Scatter preview={value} plot={value.sketch.outcome} {...axes("outcome")} />
          {value.sketch.treatment && (
            <Scatter
              preview={value}
              plot={value.sketch.treatment}
              {...axes("treatment")}
              fit={value.sketch.firstStage?.plot.fit}
              onPick={(x) => store.type("kink", x)}
            />
          )}
        </div>
      ) : (
        <p class="placeholder">{error ? "The data cannot be drawn with these settings." : "Drawing the data…"}</p>
      )}
      {value?.view.firstStage && (
        <p class="muted">
          {value.view.firstStage} {!value.sketch.sharp && roughFit}
        </p>
      )}
    </div>
  );
}

function Scatter({
  preview,
  plot,
  running,
  column,
  fit,
  onPick,
}: {
  preview: Preview;
  plot: Plot;
  running: string;
  column: string;
  fit?: Plot["fit"];
  /** Takes the running variable's value at a bin. */
  onPick?: (x: string) => void;
}): JSX.Element {
  const figure = useMemo(() => {
    const { kink } = preview.spec;
    const scatter = scatterFigure({ ...plot, fit }, running, column, preview.sketch.problem ? undefined : kink);
    return { ...scatter, title: `Preview of ${scatter.title}`, options: { height: 260 } };
  }, [preview, plot, running, column, fit]);
  const spots = binSpots(plot.bins, running, column, onPick).map((spot) =>
    spot.pick ? { ...spot, lines: [...spot.lines, "Click to put the kink here"] } : spot,
  );
  return <Chart figure={figure} spots={spots} exportable={false} />;
}

/** Two arms that meet at the kink, the steeper drawn at a fixed angle. */
function Policy({ left, right }: { left: number; right: number }): JSX.Element {
  const rise = 22 / (Math.max(Math.abs(left), Math.abs(right)) || 1);
  return (
    <svg viewBox="0 0 96 56" width="96" height="56" role="img" aria-label="Sketch of the policy">
      <path class="guide" d="M48 2v52" />
      <path class="arms" d={`M6 ${28 + rise * left}L48 28L90 ${28 - rise * right}`} />
    </svg>
  );
}
