import type { JSX } from "preact";
import { estimate } from "../page/actions";
import type { Dataset } from "../page/state";
import { ChoiceField, ColumnField, ColumnsField, EffectsField, LinesField, SwitchField, TextField } from "./fields";
import { Feedback, Fold, type WithStore } from "./parts";
import { Sketch } from "./sketch";

const mainKeys = ["outcome", "running", "kink", "slopeLeft", "slopeRight", "treatment", "jump"];

export function Design({ store, dataset }: WithStore & { dataset: Dataset }): JSX.Element {
  const { texts, catalogue } = store.state;
  const changed = catalogue.settings.filter(
    ({ key, default: usual }) => !mainKeys.includes(key) && texts[key] && texts[key][0] !== usual,
  );
  // A sandboxed frame may not submit a form, so Enter is handled here.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) void estimate(store);
  };
  return (
    <section class="card" aria-labelledby="design" onKeyDown={onKeyDown}>
      <h2 id="design">Design</h2>
      <div class="design">
        <div class="fields main">
          <ColumnField store={store} name="outcome" label="Outcome" required />
          <ColumnField store={store} name="running" label="Running variable" required />
          <TextField store={store} name="kink" label="Kink" />
          <ColumnField store={store} name="treatment" label="Treatment (optional)" />
          <TextField store={store} name="slopeLeft" label="Slope on the left" />
          <TextField store={store} name="slopeRight" label="Slope on the right" />
          <SwitchField store={store} name="jump" label="Allow a jump at the kink" />
        </div>
        <Sketch store={store} dataset={dataset} />
        <div>
          <Fold
            summary={`More settings${changed.length > 0 ? ` (changed: ${changed.map(({ flag }) => flag).join(", ")})` : ""}`}
          >
            <h3>Estimation</h3>
            <div class="fields">
              <EffectsField store={store} name="effects" label="Effects" />
              <TextField store={store} name="bandwidth" label="Bandwidth" placeholder="Automatic" />
              <ChoiceField store={store} name="order" label="Order" />
              <ChoiceField store={store} name="kernel" label="Kernel" />
              <ChoiceField store={store} name="method" label="Method" />
              <TextField store={store} name="quantiles" label="Quantiles" />
              <TextField store={store} name="thresholds" label="Thresholds" placeholder="Automatic" />
              <TextField store={store} name="treatmentAtKink" label="Treatment at the kink" />
            </div>
            <h3>Sample</h3>
            <div class="fields">
              <LinesField store={store} name="where" label="Keep rows where" />
              <ColumnsField store={store} name="covariates" label="Covariates" />
              <ColumnField store={store} name="weights" label="Weights" />
              <TextField store={store} name="donut" label="Donut" />
            </div>
            <h3>Inference</h3>
            <div class="fields">
              <ColumnField store={store} name="cluster" label="Cluster" />
              <TextField store={store} name="level" label="Level" />
              <TextField store={store} name="draws" label="Draws" />
              <TextField store={store} name="seed" label="Seed" />
            </div>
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
