// An effect in full: its reading, chart, table and tests.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Effect } from "../api";
import { effectFigure, perStep } from "../charts/effect";
import type { Figure } from "../charts/figure";
import { shiftFigure } from "../charts/shift";
import { effectSpots } from "../charts/spots";
import type { EffectView, Shift } from "../engine/operations.gen";
import type { Outcome } from "../page/state";
import { Chart } from "./chart";
import { FixButton } from "./fix";
import { CardMark, useAging } from "./outdated";
import { Grid, Warnings } from "./parts";
import { About, Finding } from "./words";

export function CriticalWarnings({ messages }: { messages: string[] }): JSX.Element | null {
  if (messages.length === 0) return null;
  return (
    <article class="card critical">
      <CardMark />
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

export function ShiftCard({ shift }: { shift: Shift }): JSX.Element {
  const figure = useMemo(() => shiftFigure(shift), [shift]);
  return (
    <article class={useAging("card shift")}>
      <h3>What the effects mean</h3>
      <div class="pair">
        <Chart figure={figure} />
        <p>{shift.caption}</p>
      </div>
    </article>
  );
}

export function ResultEffect(props: { outcome: Outcome; name: string; brief?: boolean }): JSX.Element | null {
  const { result, view, truths } = props.outcome;
  const effect = result.effects.find(({ name }) => name === props.name);
  const words = view.effects.find(({ name }) => name === props.name);
  if (!effect || !words) return null;
  const brief = props.brief ?? false;
  return (
    <EffectCard effect={effect} view={words} truth={truths[effect.name]} step={view.step} terms={view} brief={brief} />
  );
}

/** An effect's chart, for each step of the treatment. */
export function steppedFigure(effect: Effect, view: EffectView, step: number, truth?: number[]): Figure | undefined {
  const truths = truth?.map((value) => step * value);
  return effectFigure(perStep(effect, step), view, truths);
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
    () => steppedFigure(effect, { ...view, title }, step, truth),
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
    <article class={useAging("card")} data-effect={effect.name}>
      <CardMark />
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
