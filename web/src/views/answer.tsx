// The answer in large type, and the scatter that it comes from.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { scatterFigure } from "../charts/scatter";
import { binSpots } from "../charts/spots";
import type { Outcome } from "../page/state";
import { Chart } from "./chart";

/** The mean effect, or else the reading of the first effect. */
export function Answer({ outcome: { view } }: { outcome: Outcome }): JSX.Element {
  const { answer } = view;
  if (!answer) return <p class="answer reading">{view.effects[0]?.finding}</p>;
  return (
    <div class="answer">
      <h3>{answer.subject}</h3>
      <p class="figure">
        <strong>{answer.figure}</strong> {answer.per}
      </p>
      <p class="interval">
        {answer.interval} {answer.elasticity && <span class="muted">· {answer.elasticity}</span>}
      </p>
      {answer.notes.length > 0 && <p class="notes">{answer.notes.join(" ")}</p>}
    </div>
  );
}

/** Tells a screen reader of each new answer, whichever panel is on show. */
export function Announcement({ outcome }: { outcome?: Outcome }): JSX.Element {
  const { answer, effects = [], critical = [] } = outcome?.view ?? {};
  const found = answer ? `${answer.subject}: ${answer.figure} ${answer.per}, ${answer.interval}.` : effects[0]?.verdict;
  return (
    <p class="unseen announcement" role="status">
      {found}
      {critical.length > 0 && " There is a critical warning."}
    </p>
  );
}

export function Scatter({ outcome, exportable }: { outcome: Outcome; exportable?: boolean }): JSX.Element {
  const { result, view } = outcome;
  const figure = useMemo(() => scatterFigure(result.plot, view.xLabel, view.yLabel, result.spec.kink), [result, view]);
  return <Chart figure={figure} exportable={exportable} spots={binSpots(result.plot.bins, view.xLabel, view.yLabel)} />;
}
