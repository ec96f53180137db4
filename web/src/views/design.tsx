import { Fragment, type JSX } from "preact";
import type { Setting } from "../engine/protocol";
import { estimate } from "../page/actions";
import type { Dataset } from "../page/state";
import { Fields } from "./fields";
import { Feedback, Fold, type WithStore } from "./parts";
import { Sketch } from "./sketch";

const mainGroup = "Design";

export function Design({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  const { texts, catalogue } = store.state;
  const inGroup = (group: string): Setting[] => catalogue.settings.filter(({ field }) => field.group === group);
  const more = catalogue.settings.filter(({ field }) => field.group !== mainGroup);
  const changed = more.filter(({ key, default: usual }) => texts[key] && texts[key][0] !== usual);
  // A sandboxed frame may not submit a form, so Enter is handled here.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) void estimate(store);
  };
  return (
    <section class="card" aria-labelledby="design" onKeyDown={onKeyDown}>
      <h2 id="design">Design</h2>
      <div class="design">
        <div class="fields main">
          <Fields store={store} settings={inGroup(mainGroup)} />
        </div>
        <Sketch store={store} dataset={dataset} />
        <div>
          <Fold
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
          <Feedback store={store} place="estimate" />
        </div>
      </div>
    </section>
  );
}
