// The answer in large type.

import type { JSX } from "preact";
import type { Outcome } from "../page/state";

interface Props {
  outcome: Outcome;
  /** True while the effects that are still to come could undo this finding. */
  unsettled?: boolean;
}

function notesOf(answer: Outcome["view"]["answer"], unsettled?: boolean): string[] {
  const notes = answer?.notes ?? [];
  return unsettled ? ["This may yet prove chance, once the other effects are tested.", ...notes] : notes;
}

/** The mean effect, or else the reading of the first effect. */
export function Answer({ outcome: { view }, unsettled }: Props): JSX.Element {
  const { answer } = view;
  if (!answer) return <p class="answer reading">{view.effects[0]?.finding}</p>;
  const found = !unsettled && view.effects.some((effect) => effect.name === "mean" && effect.found);
  const notes = notesOf(answer, unsettled);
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
export function Announcement({ outcome, unsettled }: Partial<Props>): JSX.Element {
  const { answer, effects = [], critical = [] } = outcome?.view ?? {};
  const found = answer ? `${answer.subject}: ${answer.figure} ${answer.per}, ${answer.interval}.` : effects[0]?.verdict;
  return (
    <p class="unseen announcement" role="status">
      {found} {notesOf(answer, unsettled)[0]}
      {critical.length > 0 && " There is a critical warning."}
    </p>
  );
}
