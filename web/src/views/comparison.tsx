// A comparison: its columns overlaid, and their differences, one effect at a time.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { hasGrid, maxCurves, overlayFigure, overlaySpots, type Series } from "../charts/overlay";
import type { Compared } from "../page/state";
import { Chart, FigureNotes } from "./chart";
import { CriticalWarnings, EffectCard } from "./effects";
import { OutdatedMark } from "./outdated";
import { Fold, Warnings } from "./parts";
import { About, Finding } from "./words";

/** Each message once, after the columns that it concerns unless that is all of them. */
export function gathered(
  { view }: Compared,
  messagesOf: (column: Compared["view"]["columns"][number]) => string[],
): string[] {
  const titles = new Map<string, string[]>();
  for (const column of view.columns) {
    for (const message of messagesOf(column)) titles.set(message, [...(titles.get(message) ?? []), column.title]);
  }
  return [...titles].map(([message, of]) =>
    of.length === view.columns.length ? message : `${of.join("; ")}: ${message}`,
  );
}

export function Findings({ compared, brief }: { compared: Compared; brief: boolean }): JSX.Element {
  const { view } = compared;
  const [wanted, setWanted] = useState<string>();
  const effects = new Map(view.columns.flatMap((column) => column.view?.effects ?? []).map((e) => [e.name, e.title]));
  const [first = ""] = effects.keys();
  const effect = wanted !== undefined && effects.has(wanted) ? wanted : first;
  const critical = gathered(compared, (column) => column.view?.critical ?? []);
  const notes = { critical, settings: gathered(compared, ({ view }) => (view ? [view.summary, view.settings] : [])) };
  return (
    <section class="comparison" aria-labelledby="comparison">
      <h2 id="comparison" class={brief ? "unseen" : "major"}>
        Comparison
      </h2>
      <div role="status">
        <OutdatedMark detail="This comparison is for the earlier columns." undo />
      </div>
      <CriticalWarnings messages={critical} />
      <article class="card">
        <OutdatedMark />
        <h3>{view.title}</h3>
        <p class="reading">{view.reading}</p>
        <Warnings messages={gathered(compared, ({ reason }) => (reason ? [`No estimate: ${reason}`] : []))} />
      </article>
      {effects.size > 1 && (
        <fieldset class="field actions effects" aria-label="Effect on show">
          {[...effects].map(([name, title]) => (
            <button type="button" class="tab" key={name} aria-pressed={name === effect} onClick={() => setWanted(name)}>
              {title}
            </button>
          ))}
        </fieldset>
      )}
      <FigureNotes.Provider value={notes}>
        <Overlays compared={compared} name={effect} brief={brief} />
        <Differences compared={compared} name={effect} brief={brief} />
      </FigureNotes.Provider>
    </section>
  );
}

function seriesOf({ comparison, view }: Compared, name: string): Series[] {
  return comparison.columns.flatMap(({ result }, i) => {
    const { title = "", view: own } = view.columns[i] ?? {};
    const effect = result?.effects.find((other) => other.name === name);
    const words = own?.effects.find((other) => other.name === name);
    return effect && words ? [{ title, effect, view: words, step: own?.step }] : [];
  });
}

/** The series whose effects are in the same units, and so can share an axis. */
function byUnits(series: Series[]): Series[][] {
  const units = ({ view }: Series): string => `${view.xLabel}\n${view.yLabel}`;
  return [...new Set(series.map(units))].map((unit) => series.filter((one) => units(one) === unit));
}

function inCharts(series: Series[]): Series[][] {
  const size = series.some(hasGrid) ? maxCurves : series.length;
  return series.flatMap((_, i) => (i % size === 0 ? [series.slice(i, i + size)] : []));
}

export function Overlays({ compared, name, brief }: { compared: Compared; name: string; brief: boolean }): JSX.Element {
  const [together, setTogether] = useState(false);
  const series = useMemo(() => seriesOf(compared, name), [compared, name]);
  const charts = useMemo(
    () =>
      (together ? [series] : byUnits(series))
        .flatMap(inCharts)
        .map((some) => ({ figure: overlayFigure(some), spots: overlaySpots(some) })),
    [series, together],
  );
  const warnings = gathered(compared, ({ view }) =>
    [...(view?.warnings ?? []), ...(view?.effects.find((effect) => effect.name === name)?.warnings ?? [])].filter(
      (message) => !view?.critical.includes(message),
    ),
  );
  return (
    <article class="card" data-overlay={name}>
      <OutdatedMark />
      <div class="heading">
        <h3>{series[0]?.view.title}, side by side</h3>
        {byUnits(series).length > 1 && (
          <div class="checks">
            <label>
              <input type="checkbox" checked={together} onChange={() => setTogether(!together)} />
              One scale for all outcomes
            </label>
          </div>
        )}
      </div>
      <div class="overlays">
        {charts.map((chart, i) => (
          <Chart key={i} {...chart} />
        ))}
      </div>
      {!brief && <About texts={[series[0]?.view.about]} />}
      <Fold summary="Each column's reading">
        <div class="readings">
          {series.map(({ title, view }, i) => (
            <div key={i}>
              <h4>{title}</h4>
              <Finding view={view} />
              <small>{view.window}</small>
            </div>
          ))}
        </div>
      </Fold>
      {warnings.length > 0 && (
        <Fold summary={warnings.length > 1 ? `${warnings.length} warnings` : "1 warning"} open={warnings.length <= 3}>
          <Warnings messages={warnings} />
        </Fold>
      )}
    </article>
  );
}

export function Differences({
  compared,
  name,
  brief,
}: {
  compared: Compared;
  name: string;
  brief: boolean;
}): JSX.Element {
  const { comparison, view } = compared;
  const differences = comparison.groupDifferences ?? comparison.differences;
  return (
    <div class="differences">
      {view.differences.map(({ title, step, reason, effects }, i) => {
        const effect = differences[i]?.effects.find((other) => other.name === name);
        const words = effects.find((other) => other.name === name);
        return effect && words ? (
          <EffectCard key={i} heading={title} effect={effect} view={words} step={step} brief={brief} />
        ) : (
          <article class="card" key={i}>
            <OutdatedMark />
            <h3>{title}</h3>
            <p class="muted">{reason ?? "The two columns do not share this effect."}</p>
          </article>
        );
      })}
    </div>
  );
}
