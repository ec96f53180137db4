import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Plot } from "../api";
import { scatterFigure } from "../charts/scatter";
import type { Preview } from "../engine/operations.gen";
import { axisName } from "../page/figures";
import type { Dataset } from "../page/state";
import { sentence } from "../page/wording";
import { Chart } from "./chart";
import { useLatest } from "./latest";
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
];

/** The data and the policy as the form describes them, redrawn as the user types. */
export function Sketch({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  const texts = Object.fromEntries(Object.entries(store.state.texts).filter(([key]) => previewedKeys.includes(key)));
  const { value, error } = useLatest(
    async (signal) => {
      if (!texts.outcome || !texts.running) return undefined;
      const { spec } = await store.engine.call("parse", { texts }, { signal });
      return { dataset, ...(await store.engine.on(dataset.table, "preview", { spec }, { signal })) };
    },
    250,
    [dataset, JSON.stringify(texts)],
  );
  const preview = value?.dataset === dataset ? value : undefined;
  const problem = error ?? (preview?.problem && sentence(preview.problem));
  const notes = useRef<HTMLDivElement>(null);
  const accept = ([left, right]: [number, number]): void => {
    store.type("slopeLeft", String(left));
    store.type("slopeRight", String(right));
    // The button is about to go.
    notes.current?.focus({ preventScroll: true });
  };
  const { sketch, view, spec } = preview ?? {};
  const { slopes, mismatch, swapped } = view ?? {};
  const axes = (role: string) => ({ running: axisName(store.state, "running"), column: axisName(store.state, role) });
  return (
    <div class="sketch">
      {preview && sketch ? (
        <Scatter preview={preview} plot={sketch.outcome} {...axes("outcome")} />
      ) : (
        <p class="placeholder">
          {texts.outcome && texts.running && !error
            ? "Drawing the data…"
            : "Choose an outcome and a running variable to see the data."}
        </p>
      )}
      <div role="status" tabIndex={-1} ref={notes}>
        <Warnings messages={problem && problem !== store.state.failure?.message ? [problem] : []} />
        {mismatch && !error && (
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
      {view?.policy && (
        <div class="policy">
          {spec?.slopeLeft !== undefined && spec.slopeRight !== undefined && (
            <Policy left={spec.slopeLeft} right={spec.slopeRight} />
          )}
          <p>{view.policy}</p>
        </div>
      )}
      {preview && sketch?.treatment && (
        <Scatter preview={preview} plot={sketch.treatment} {...axes("treatment")} fit={sketch.firstStage?.plot.fit} />
      )}
      {view?.firstStage && (
        <div class="policy">
          <p>{view.firstStage}</p>
          {slopes && (slopes[0] !== spec?.slopeLeft || slopes[1] !== spec.slopeRight) && (
            <button type="button" onClick={() => accept(slopes)}>
              Use these slopes
            </button>
          )}
        </div>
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
}: {
  preview: Preview;
  plot: Plot;
  running: string;
  column: string;
  fit?: Plot["fit"];
}): JSX.Element {
  const figure = useMemo(() => {
    const { kink, treatment } = preview.spec;
    const scatter = scatterFigure({ ...plot, fit }, running, column, preview.sketch.problem ? undefined : kink);
    return { ...scatter, title: `Preview of ${scatter.title}`, options: { height: treatment ? 160 : 240 } };
  }, [preview, plot, running, column, fit]);
  return <Chart figure={figure} exportable={false} />;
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
