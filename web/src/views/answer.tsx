// The answer in large type.

import type { JSX } from "preact";
import type { Outcome } from "../page/state";

/** The mean effect, or else the reading of the first effect. It is unsettled while other effects could yet undo it. */
export function Answer({ outcome: { view }, unsettled }: { outcome: Outcome; unsettled?: boolean }): JSX.Element {
  const { answer } = view;
  if (!answer) return <p class="answer reading">{view.effects[0]?.finding}</p>;
  const found = !unsettled && view.effects.some((effect) => effect.name === "mean" && effect.found);
  const notes = unsettled
    ? ["This may yet prove chance, once the other effects are tested.", ...answer.notes]
    : answer.notes;
  return (
    <div class={found ? "answer found" : "answer"}>
      <h3>{answer.subject}</h3>
      <p class="figure">
        <strong>{answer.figure}</strong> <span class="per">{answer.per}</span>
      </p>
      <p class="interval">
        {answer.interval} {answer.elasticity && <span class="muted">{answer.elasticity}</span>}
      </p>
      {notes.length > 0 && <p class="notes">{notes.join(" ")}</p>}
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
