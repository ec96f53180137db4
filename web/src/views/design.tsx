import { Fragment, type JSX } from "preact";
import type { Setting } from "../engine/operations.gen";
import { chosenMethod, isChanged, settingsFor } from "../engine/settings";
import { estimate } from "../page/actions";
import { takes } from "../page/methods";
import type { Dataset } from "../page/state";
import { Fields } from "./fields";
import { Feedback, Fold, type WithStore } from "./parts";
import { Sketch } from "./sketch";

const designGroup = "Design";
const methodGroup = "Method";

export function Design({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  const { texts, catalogue, failure } = store.state;
  const method = chosenMethod(catalogue, texts);
  // A link may bring a setting that its method refuses. It stays in view, so that it can be cleared.
  const settings = settingsFor(catalogue, texts).filter((setting) => takes(method, setting) || texts[setting.key]);
  const inGroup = (group: string): Setting[] => settings.filter(({ field }) => field.group === group);
  const more = settings.filter(({ field }) => field.group !== designGroup && field.group !== methodGroup);
  const changed = more.filter((setting) => isChanged(texts, setting));
  const faulty = (among: Setting[]): boolean =>
    failure?.place === "estimate" && among.some(({ key }) => key === failure.settings?.[0]);
  // A sandboxed frame may not submit a form, so Enter is handled here.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) void estimate(store);
  };
  return (
    <section class="card" aria-labelledby="design" onKeyDown={onKeyDown}>
      <h2 id="design">Design</h2>
      <div class="design">
        <div class="fields main">
          <Fields store={store} settings={inGroup(designGroup)} />
        </div>
        <Sketch store={store} dataset={dataset} />
      </div>
      <div class="fields method">
        <Fields store={store} settings={inGroup(methodGroup)} />
      </div>
      <Fold
        openFor={faulty(more) ? failure : undefined}
        summary={`More settings${changed.length > 0 ? ` (changed: ${changed.map(({ flag }) => flag).join(", ")})` : ""}`}
      >
        {[...new Set(more.map(({ field }) => field.group))].map((group) => (
          <Fragment key={group}>
            <h3>{group}</h3>
            <div class="fields">
              <Fields store={store} settings={inGroup(group)} />
            </div>
          </Fragment>
        ))}
      </Fold>
      <button type="button" class="primary go" onClick={() => void estimate(store)}>
        Estimate
      </button>
      <Feedback store={store} place="estimate" elsewhere={faulty(settings)} />
    </section>
  );
}
