import { type ComponentChildren, createContext, Fragment, type JSX } from "preact";
import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Effect } from "../api";
import { effectFigure, perStep } from "../charts/effect";
import { scatterFigure } from "../charts/scatter";
import { shiftFigure } from "../charts/shift";
import { binSpots, effectSpots } from "../charts/spots";
import type { EffectView, Shift } from "../engine/operations.gen";
import type { Outcome } from "../page/state";
import { Chart, FigureNotes, Printed } from "./chart";
import { DependenceCard } from "./dependence";
import { FigureSettings, useRewording } from "./figure-settings";
import { Fixable, FixButton } from "./fix";
import { Keep } from "./keep";
import { OutdatedMark } from "./outdated";
import { CopyField, Grid, Warnings, type WithStore } from "./parts";
import { Tabs } from "./tabs";
import { About, Finding } from "./words";

/** What follows the mean effect's card. It changes with the store, while the cards around it are drawn once. */
const UnderMean = createContext<ComponentChildren>(null);
/** The same for the settings beside the scatter. */
const BesideScatter = createContext<ComponentChildren>(null);

export function Results({ store, brief = false }: WithStore & { brief?: boolean }): JSX.Element | null {
  const { outcome } = store.state;
  const problem = useRewording({ store });
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!outcome?.requested) return;
    heading.current?.focus({ preventScroll: true });
    heading.current?.scrollIntoView();
  }, [outcome]);
  const cards = useMemo(() => outcome && <ResultCards outcome={outcome} brief={brief} />, [outcome, brief]);
  if (!outcome) return null;
  return (
    <section class="results" aria-labelledby="results">
      <h2 id="results" class={brief ? "unseen" : "major"} tabIndex={-1} ref={heading}>
        Results
      </h2>
      {!brief && <Keep store={store} outcome={outcome} />}
      <div role="status">
        <OutdatedMark detail="These results are for the earlier settings." undo />
      </div>
      <Fixable.Provider value={{ store }}>
        <CriticalWarnings messages={outcome.view.critical} />
        <UnderMean.Provider value={!brief && <DependenceCard store={store} outcome={outcome} />}>
          <BesideScatter.Provider
            value={
              brief ? (
                <Warnings messages={problem ? [problem] : []} />
              ) : (
                <FigureSettings store={store} outcome={outcome} problem={problem} />
              )
            }
          >
            {cards}
          </BesideScatter.Provider>
        </UnderMean.Provider>
      </Fixable.Provider>
      {!brief && <Calls calls={outcome.view.calls} />}
    </section>
  );
}

function Calls({ calls }: Pick<Outcome["view"], "calls">): JSX.Element | null {
  if (!calls?.length) return null;
  return (
    <article class="card">
      <OutdatedMark />
      <h3>The same numbers in other software</h3>
      {calls.map(({ language, code }) => (
        <CopyField key={language} label={`${language} call`} text={code} />
      ))}
    </article>
  );
}

export function CriticalWarnings({ messages }: { messages: string[] }): JSX.Element | null {
  if (messages.length === 0) return null;
  return (
    <article class="card critical">
      <OutdatedMark />
      <h3>{messages.length > 1 ? "Critical warnings" : "Critical warning"}</h3>
      {messages.map((message) => (
        <p key={message}>
          {message}
          <FixButton message={message} />
        </p>
      ))}
    </article>
  );
}

export function ResultCards({ outcome, brief = false }: { outcome: Outcome; brief?: boolean }): JSX.Element {
  const { result, view, truths } = outcome;
  const figure = useMemo(() => scatterFigure(result.plot, view.xLabel, view.yLabel, result.spec.kink), [result, view]);
  // Laying out every table in one task would block input, so the cards arrive one by one.
  const [shown, setShown] = useState(useContext(Printed) ? result.effects.length : 0);
  useEffect(() => {
    if (shown < result.effects.length) setShown(shown + 1);
  }, [shown, result]);
  return (
    <div class={brief ? "cards" : undefined}>
      <article class="card">
        <OutdatedMark />
        <h3>The outcome at the kink</h3>
        <div class={brief ? undefined : "pair"}>
          <Chart figure={figure} spots={binSpots(result.plot.bins, view.xLabel, view.yLabel)} />
          <div>
            <p class={brief ? "muted" : undefined}>{view.summary}</p>
            {!brief && <p class="muted">{view.window}</p>}
            {!brief && view.firstStage && <p class="muted">{view.firstStage}</p>}
            <Warnings messages={view.warnings.filter((message) => !view.critical.includes(message))} />
            <BesideScatter.Consumer>{(settings) => settings}</BesideScatter.Consumer>
          </div>
        </div>
      </article>
      {brief && <EffectTabs outcome={outcome} />}
      {result.effects.slice(0, brief ? 0 : shown).map((effect, i) => {
        const words = view.effects[i];
        return (
          words && (
            <Fragment key={effect.name}>
              <EffectCard
                effect={effect}
                view={words}
                truth={truths[effect.name]}
                step={view.step}
                terms={view}
                brief={brief}
              />
              {effect.name === "mean" && <UnderMean.Consumer>{(card) => card}</UnderMean.Consumer>}
            </Fragment>
          )
        );
      })}
      {!brief && view.shift && shown >= result.effects.length && <ShiftCard shift={view.shift} />}
    </div>
  );
}

function ShiftCard({ shift }: { shift: Shift }): JSX.Element {
  const figure = useMemo(() => shiftFigure(shift), [shift]);
  const notes = useContext(FigureNotes);
  return (
    <article class="card shift">
      <OutdatedMark />
      <h3>What the effects mean</h3>
      <div class="pair">
        <FigureNotes.Provider value={[shift.caption, ...notes]}>
          <Chart figure={figure} />
        </FigureNotes.Provider>
        <p>{shift.caption}</p>
      </div>
    </article>
  );
}

function EffectTabs({ outcome: { result, view, truths } }: { outcome: Outcome }): JSX.Element {
  const panel = (i: number): ComponentChildren => {
    const [effect, words] = [result.effects[i], view.effects[i]];
    return (
      effect &&
      words && (
        <EffectCard effect={effect} view={words} truth={truths[effect.name]} step={view.step} terms={view} brief />
      )
    );
  };
  return <Tabs label="Effects" tabs={view.effects} panel={panel} />;
}

export function EffectCard({
  heading,
  effect,
  view,
  truth,
  step,
  terms,
  brief,
}: {
  /** Names a difference, in place of the effect's title. */
  heading?: string;
  effect: Effect;
  view: EffectView;
  truth?: number[];
  step: number;
  terms?: Pick<Outcome["view"], "aboutBand" | "aboutBandwidth">;
  brief: boolean;
}): JSX.Element {
  const title = heading ? `${heading}: ${view.title}` : view.title;
  const figure = useMemo(
    () =>
      effectFigure(
        perStep(effect, step),
        { ...view, title },
        truth?.map((value) => step * value),
      ),
    [effect, view, title, truth, step],
  );
  // The table leaves out columns that would repeat another, or the line below it.
  const single = effect.points[0]?.at === null && view.rows.length === 1;
  const ownBand = effect.points.some(({ band, interval }) => String(band) !== String(interval));
  // A difference has two windows, and each is given with its column.
  const varied = !heading && new Set(effect.points.map((point) => point.bandwidth)).size > 1;
  const shown = [!single, true, true, true, ownBand, varied, varied, varied];
  const pick = (row: string[]): string[] => row.filter((_, i) => shown[i]);
  return (
    <article class="card" data-effect={effect.name}>
      <OutdatedMark />
      <h3>{title}</h3>
      <Finding view={view} />
      {figure && (
        <div class={brief ? undefined : "pair"}>
          <Chart figure={figure} spots={effectSpots(perStep(effect, step).points, view)} />
          {!brief && (
            <div>
              <Grid label={`${title}: table`} header={pick(view.header)} rows={view.rows.map(pick)} />
              <dl class="tests">
                {view.tests.map((test) => (
                  <div key={test.name}>
                    <dt>Null: {test.null.toLowerCase()}</dt>
                    <dd>{test.p}</dd>
                  </div>
                ))}
              </dl>
              {!heading && <small>{view.window}</small>}
            </div>
          )}
        </div>
      )}
      <Warnings messages={view.warnings} />
      <About texts={[view.about, ownBand ? terms?.aboutBand : undefined, terms?.aboutBandwidth]} />
    </article>
  );
}
