// How much the mean effect rests on the method, and on the curvature allowed.

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Dependence } from "../api";
import { boundsFigure, dependencePerStep, methodsFigure, type Shown } from "../charts/dependence";
import { spell, spellSet } from "../charts/spots";
import type { Catalogue } from "../engine/operations.gen";
import { chooseScale, compareMethods } from "../page/estimating";
import type { Outcome } from "../page/state";
import type { Store } from "../page/store";
import { sentence } from "../page/wording";
import { Chart } from "./chart";
import { useAging, useOutdated } from "./outdated";
import { Feedback, type WithStore } from "./parts";

interface Props extends WithStore {
  outcome: Outcome;
}

export interface MethodsAnswer {
  outcome: Outcome;
  dependence?: Dependence;
  error?: string;
}

/** Compares the methods while the page has no task. A task cuts it short, and it starts again afterwards. */
export function useMethods(store: Store, outcome?: Outcome): MethodsAnswer | undefined {
  const [last, setAnswer] = useState<MethodsAnswer>();
  // A result in other words has the same effects, and so the same answer.
  const answer = outcome && last?.outcome.result.effects === outcome.result.effects ? { ...last, outcome } : last;
  useEffect(() => {
    if (answer && answer.outcome !== last?.outcome) setAnswer(answer);
  });
  const wanted = answer?.outcome !== outcome && !store.state.task;
  useEffect(() => {
    if (!wanted || !outcome) return;
    const controller = store.background();
    const { signal } = controller;
    compareMethods(store, outcome, { signal }).then(
      (dependence) => {
        if (!signal.aborted) setAnswer({ outcome, dependence });
      },
      (error: unknown) => {
        if (!signal.aborted) setAnswer({ outcome, error: sentence(error) });
      },
    );
    return () => controller.abort();
  }, [store, outcome, wanted]);
  // A point chosen on the chart leaves the sweep as it was, so the chart stays, and the focus with it.
  const kept = answer && outcome?.sweptFrom === (answer.outcome.sweptFrom ?? answer.outcome.form);
  return answer?.outcome === outcome || kept ? answer : undefined;
}

export function DependenceCard({ store, outcome, answer }: Props & { answer?: MethodsAnswer }): JSX.Element {
  const current = answer?.outcome === outcome;
  return (
    <article class={useAging("card dependence")} aria-busy={!current}>
      <h3>How much does this depend on the method?</h3>
      {!answer && <p class="placeholder">Comparing the methods…</p>}
      {answer?.error && <p class="note warning">The methods could not be compared. {answer.error}</p>}
      {answer?.dependence && (
        <Comparison store={store} outcome={outcome} dependence={answer.dependence} current={current} />
      )}
      <Feedback store={store} place="dependence" />
    </article>
  );
}

function shownIn({ result: { spec }, view }: Outcome, { methods }: Catalogue): Shown {
  const mean = view.effects.find(({ name }) => name === "mean");
  return {
    method: spec.method ?? "",
    scale: spec.curvatureScale,
    yLabel: mean?.yLabel ?? "",
    intervalLabel: mean?.header[3] ?? "",
    unit: spec.curvature === undefined ? "the data's" : "your bound",
    titles: Object.fromEntries(methods.map(({ name, title }) => [name, title])),
  };
}

function Comparison(props: Props & { dependence: Dependence; current: boolean }): JSX.Element {
  const { store, outcome, dependence: perUnit, current } = props;
  const { step } = outcome.view;
  const dependence = useMemo(() => dependencePerStep(perUnit, step), [perUnit, step]);
  const outdated = useOutdated();
  const { catalogue } = store.state;
  const shown = useMemo(() => shownIn(outcome, catalogue), [outcome, catalogue]);
  const byMethod = useMemo(() => methodsFigure(dependence, shown), [dependence, shown]);
  const byBound = useMemo(() => boundsFigure(dependence, shown), [dependence, shown]);
  const targets = dependence.bounds?.map(({ scale, estimate, interval }) => ({
    label: `Curvature scale ${scale}: ${spell(estimate, interval)}`,
    pressed: scale === shown.scale,
    choose: () => void chooseScale(store, scale),
  }));
  return (
    <>
      <p class="by-method">{dependence.reading}</p>
      <dl class="tests by-method">
        {dependence.methods.map(({ method, estimate, interval, order, reason, andersonRubin }) => (
          <div key={method}>
            <dt>
              {shown.titles[method]} ({method}){order && `, order ${order}`}
            </dt>
            {estimate !== null && interval ? (
              <dd>{spell(estimate, interval)}</dd>
            ) : (
              <dd class="reason">No interval. {reason && sentence(reason)}</dd>
            )}
            {andersonRubin && <dd>Anderson–Rubin set: {spellSet(andersonRubin, step)}</dd>}
          </div>
        ))}
      </dl>
      <div class="panels">
        {byMethod && (
          <div class="by-method">
            <Chart figure={byMethod} exportable={current} />
          </div>
        )}
        {byBound && (
          <div>
            <Chart figure={byBound} exportable={current} targets={outdated ? undefined : targets} />
            <p class="muted">
              Choose a point to estimate with that bound. The overview's scatter then shows the sharpest smooth curve
              that it allows.
            </p>
            <p class={outcome.sweptFrom ? "note warning" : "note"}>
              A bound picked for its p-value is no longer a test. Choose it from what you know of the curve, and report
              the breakdown.
            </p>
          </div>
        )}
      </div>
    </>
  );
}
