// A comparison: its columns overlaid, and their differences, one effect at a time.

import type { ComponentChildren, JSX } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import { byUnits, overlays, type Robustness, robustness, seriesOf } from "../charts/comparison";
import type { Compared } from "../page/state";
import { Chart, FigureNotes, Printed } from "./chart";
import { Downloads } from "./downloads";
import { CriticalWarnings, EffectCard } from "./effects";
import { comparisonNotes, gathered } from "./figure-notes";
import { OutdatedMark } from "./outdated";
import { Fold, Warnings } from "./parts";
import { About, Finding } from "./words";

interface Props {
  compared: Compared;
  brief: boolean;
  /** Whether the differences are on show without being asked for. */
  differences: boolean;
  /** These come first, after any critical warning. */
  children?: ComponentChildren;
}

export function Findings({ compared, brief, differences, children }: Props): JSX.Element {
  const { view } = compared;
  const [wanted, setWanted] = useState<string>();
  const effects = new Map(view.columns.flatMap((column) => column.view?.effects ?? []).map((e) => [e.name, e.title]));
  const [first = ""] = effects.keys();
  const effect = wanted !== undefined && effects.has(wanted) ? wanted : first;
  const notes = comparisonNotes(compared);
  return (
    <section class="comparison" aria-labelledby="comparison">
      <h2 id="comparison" tabIndex={-1} class={brief ? "unseen" : "major"}>
        Comparison
      </h2>
      <div role="status">
        <OutdatedMark detail="This comparison is for the earlier columns." undo />
      </div>
      <CriticalWarnings messages={notes.critical ?? []} />
      {children}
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
        {view.differences.length > 0 && (
          <Fold summary="Differences between the columns" open={differences}>
            <Differences compared={compared} name={effect} brief={brief} />
          </Fold>
        )}
      </FigureNotes.Provider>
    </section>
  );
}

/** A chart for each outcome, which are saved as one figure. */
function RobustnessCharts({ charts, whole }: Robustness): JSX.Element {
  const notes = useContext(FigureNotes);
  const printed = useContext(Printed);
  return (
    <>
      <div class="overlays">
        {charts.map(({ heading, figure, spots }) => (
          <div key={heading}>
            <h4>{heading}</h4>
            <Chart figure={figure} spots={spots} exportable={false} />
          </div>
        ))}
      </div>
      {!printed && (
        <div class="actions">
          <Downloads figure={whole} notes={notes} />
        </div>
      )}
    </>
  );
}

export function Overlays({ compared, name, brief }: { compared: Compared; name: string; brief: boolean }): JSX.Element {
  const [together, setTogether] = useState(false);
  const series = useMemo(() => seriesOf(compared, name), [compared, name]);
  const grid = useMemo(() => robustness(compared, name), [compared, name]);
  const charts = useMemo(() => (grid ? [] : overlays(compared, name, together)), [grid, compared, name, together]);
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
        {!grid && byUnits(series).length > 1 && (
          <div class="checks">
            <label>
              <input type="checkbox" checked={together} onChange={() => setTogether(!together)} />
              One scale for all outcomes
            </label>
          </div>
        )}
      </div>
      {grid && <RobustnessCharts {...grid} />}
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
