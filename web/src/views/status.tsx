// The line above the results, which says how they stand to the settings. It keeps its height, so nothing jumps.

import type { JSX } from "preact";
import { lacking, statesPolicy, waitsForButton } from "../page/follow";
import { isOutdated, type State } from "../page/state";
import { Keep } from "./keep";
import { OutdatedMark } from "./outdated";
import { Feedback, type WithStore } from "./parts";

function prompt(state: State): string {
  const needed = lacking(state).map(({ field }) => `the ${field.label.toLowerCase()}`);
  if (!statesPolicy(state)) needed.push("the policy (both slopes, or its column)");
  const last = needed.pop();
  if (last) return `Choose ${needed.length > 0 ? `${needed.join(", ")} and ` : ""}${last}.`;
  return waitsForButton(state) || state.asked ? "Press Estimate when the settings are ready." : "";
}

export function StatusLine({ store, brief }: WithStore & { brief: boolean }): JSX.Element {
  const { state } = store;
  const { outcome, task, failure, catalogue } = state;
  const running = task?.place === "estimate";
  const refused = failure?.place === "estimate";
  const besideField = !brief && catalogue.settings.some(({ key }) => key === failure?.settings?.[0]);
  const waiting = waitsForButton(state) ? " A slow run waits for the button." : "";
  const detail = refused ? "A setting was refused." : `These results are for the earlier settings.${waiting}`;
  return (
    <div class={brief ? "status-line brief" : "status-line"}>
      <div role="status">
        {running && isOutdated(state) && <strong>Out of date.</strong>}
        {!running && <OutdatedMark detail={detail} undo />}
      </div>
      <Feedback store={store} place="estimate" elsewhere={besideField} />
      {!running && !outcome && !refused && <p class="muted">{prompt(state)}</p>}
      {!running && outcome && !brief && !isOutdated(state) && <Keep store={store} outcome={outcome} />}
    </div>
  );
}
