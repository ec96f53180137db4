// The first screen of results: the answer, its scatter, the other methods and the other effects.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { EffectView } from "../engine/operations.gen";
import { isSameEstimate, type Outcome } from "../page/state";
import { Answer } from "./answer";
import { Chart } from "./chart";
import type { MethodsAnswer } from "./dependence";
import { steppedFigure } from "./effects";
import { useLatest } from "./latest";
import { useAging } from "./outdated";
import { Fold, Warnings, type WithStore } from "./parts";
import { Scatter } from "./scatter";

interface Props extends WithStore {
  methods?: MethodsAnswer;
  brief: boolean;
  /** Shows an effect's own panel. */
  open(name: string): void;
}

export function Overview({ store, methods, brief, open }: Props): JSX.Element {
  const { outcome, early } = store.state;
  const latest = early?.outcome ?? outcome;
  if (!latest) return <p class="placeholder waiting">The answer is on its way.</p>;
  const { view } = latest;
  const others = outcome?.view.effects.filter(({ name }) => name !== "mean") ?? [];
  const charted = outcome?.result.effects.some(
    ({ name, points }) => name !== "mean" && points.some(({ estimate }) => estimate !== null),
  );
  // The mean's own warnings belong with the answer. Those of the other effects stand in their panels.
  const own = view.effects.find(({ name }) => name === "mean")?.warnings ?? [];
  const warnings = [...view.warnings, ...own].filter((message) => !view.critical.includes(message));
  return (
    <>
      <article class={isSameEstimate(store.state, latest.form) ? "card lead" : "card lead aging"}>
        <Answer outcome={latest} unsettled={early?.unsettled} />
        <div class="evidence">
          <Scatter outcome={latest} exportable={!early} />
          {brief ? (
            <Verdicts effects={others} />
          ) : (
            <OtherMethods store={store} outcome={latest} answer={methods?.outcome === latest ? methods : undefined} />
          )}
        </div>
        <Warnings messages={warnings} />
        <Fold summary="How this was estimated">
          <HowEstimated outcome={latest} />
        </Fold>
      </article>
      {!brief && (
        <div class="small-cards">
          {outcome
            ? others.map((words) => <SmallEffect key={words.name} outcome={outcome} words={words} open={open} />)
            : early?.pending.map((title) => <PendingEffect key={title} title={title} />)}
        </div>
      )}
      {!brief && outcome && charted && (
        <small class="small-key">
          Bars are intervals, and the shaded band covers all of a chart's points at once.
          {Object.keys(outcome.truths).length > 0 && " The dashed line is this simulation's true effect."}
        </small>
      )}
    </>
  );
}

export function HowEstimated({ outcome: { view } }: { outcome: Outcome }): JSX.Element {
  return (
    <>
      <p>{view.summary}</p>
      <p class="muted">{view.window}</p>
      {view.firstStage && <p class="muted">{view.firstStage}</p>}
    </>
  );
}

/** They stand whatever the verdict, so that nobody is led to try one after another. */
function OtherMethods(props: WithStore & { outcome: Outcome; answer?: MethodsAnswer }): JSX.Element {
  const { store, answer } = props;
  const { result } = props.outcome;
  const dependence = answer?.dependence;
  const { value } = useLatest(
    async (signal) =>
      dependence && { result, ...(await store.engine.call("describeMethods", { result, dependence }, { signal })) },
    0,
    [result, dependence],
  );
  const rows = value?.result === result ? value.methods : undefined;
  return (
    <aside class="other-methods" aria-labelledby="other-methods" aria-busy={!rows && !answer?.error}>
      <h4 id="other-methods">The mean effect by each method</h4>
      {answer?.error && <p class="muted">The methods could not be compared. {answer.error}</p>}
      {!rows && !answer?.error && <p class="muted">Comparing the methods…</p>}
      <ul>
        {rows?.map(({ method, title, estimate, interval, assumption, caveat }) => (
          <li key={method} aria-current={method === result.spec.method}>
            <span class="name">{title}</span>
            <span class="numbers">
              <strong>{estimate}</strong> {estimate ? `(${interval})` : interval}
            </span>
            <small>{assumption}</small>
            {caveat && <small class="caveat">{caveat}</small>}
          </li>
        ))}
      </ul>
    </aside>
  );
}

function Verdicts({ effects }: { effects: EffectView[] }): JSX.Element {
  return (
    <dl class={useAging("verdicts")}>
      {effects.map(({ name, title, verdict }) => (
        <div key={name}>
          <dt>{title}</dt>
          <dd>{verdict}</dd>
        </div>
      ))}
    </dl>
  );
}

/** In pixels. An effect with one point has a lower chart of its own. */
const smallHeight = 150;

function SmallEffect(props: { outcome: Outcome; words: EffectView; open(name: string): void }): JSX.Element {
  const { outcome, words, open } = props;
  const figure = useMemo(() => {
    const effect = outcome.result.effects.find(({ name }) => name === words.name);
    const whole = effect && steppedFigure(effect, words, outcome.view.step, outcome.truths[words.name]);
    return whole && { ...whole, keys: [], options: { height: smallHeight, y: { ticks: 3 }, ...whole.options } };
  }, [outcome, words]);
  return (
    <article class={useAging("card")} data-summary={words.name}>
      <h3>
        <button type="button" class="link" onClick={() => open(words.name)}>
          {words.title}
        </button>
      </h3>
      <p class={words.found ? "gist found" : "gist"}>{words.verdict}</p>
      {figure ? <Chart figure={figure} exportable={false} /> : <small>{words.caveats.join(" ")}</small>}
    </article>
  );
}

function PendingEffect({ title }: { title: string }): JSX.Element {
  return (
    <article class="card" aria-busy="true">
      <h3>{title}</h3>
      <p class="placeholder">Estimating…</p>
    </article>
  );
}
