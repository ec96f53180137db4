// The form. What most people set stands in view, and the rest in two folds.

import { Fragment, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { Offer, Setting } from "../engine/operations.gen";
import { chosenMethod, isChanged, settingsFor } from "../engine/settings";
import { estimate } from "../page/estimating";
import { takes } from "../page/methods";
import { type Dataset, isOutdated } from "../page/state";
import { Source } from "./data";
import { Fields } from "./fields";
import { OfferButtons } from "./offer";
import { Fold, type WithStore } from "./parts";
import { focusResults, overview, showPanel } from "./results";
import { PolicySketch, type Previewed } from "./sketch";

/** The settings in view, by row: those of the design, and those of the estimate. */
const designRows = [["outcome"], ["running"], ["kink"], ["treatment"], ["slopeLeft", "slopeRight"]];
const estimateRows = [["covariates"], ["cluster", "bandwidth"], ["method"]];
const inView = [...designRows, ...estimateRows].flat();

interface Props extends WithStore {
  /** Told when the user enters the form, and when Estimate ends that. */
  onEditing(editing: boolean): void;
  dataset: Dataset;
  preview: Previewed;
  offer?: Offer;
}

export function Settings({ onEditing, store, dataset, preview, offer }: Props): JSX.Element {
  const { texts, catalogue, failure, outcome, asked } = store.state;
  const [helping, setHelping] = useState(false);
  const [chosen, setOpen] = useState<boolean>();
  // Only a narrow screen folds the form. It starts folded if an answer is on its way.
  const open = failure?.settings !== undefined || (chosen ?? asked === undefined);
  const method = chosenMethod(catalogue, texts);
  // A link may bring a setting that its method refuses. It stays in view, so that it can be cleared.
  const settings = settingsFor(catalogue, texts).filter((setting) => takes(method, setting) || texts[setting.key]);
  const folded = settings.filter(({ key }) => !inView.includes(key));
  const conditions = texts.where?.filter((condition) => condition.trim()) ?? [];
  const row = (keys: string[]): JSX.Element => (
    <div class="row" key={keys[0]}>
      <Fields store={store} settings={keys.flatMap((key) => settings.filter((setting) => setting.key === key))} />
    </div>
  );
  // A sandboxed frame may not submit a form, so Enter is handled here.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) void estimate(store);
  };
  const setEditing = (editing: boolean): void => {
    setOpen(editing);
    onEditing(editing);
  };
  const onEstimate = (): void => {
    setEditing(false);
    if (store.state.display.panel === "data") showPanel(store, overview);
    focusResults();
    void estimate(store);
  };
  return (
    <section class="settings card" aria-labelledby="settings" data-open={open} data-helping={helping}>
      <h2 id="settings" class="unseen">
        Settings
      </h2>
      <div class="source">
        <Source store={store} dataset={dataset} />
        <button type="button" class="unfold" aria-expanded={open} aria-controls="form" onClick={() => setOpen(!open)}>
          Settings
        </button>
      </div>
      <div role="status" class="offer-note">
        {offer && open && (
          <>
            <p>{offer.sentence}</p>
            <OfferButtons store={store} offer={offer} />
          </>
        )}
      </div>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only hears the events of its controls */}
      <div id="form" onKeyDown={onKeyDown} onFocusIn={() => setEditing(true)}>
        {designRows.map(row)}
        <PolicySketch store={store} preview={preview} />
        {conditions.length > 0 && (
          <p class="kept">
            <strong>Rows kept:</strong>{" "}
            {conditions.map((condition) => (
              <code key={condition}>{condition}</code>
            ))}
          </p>
        )}
        {estimateRows.map(row)}
        <div class="folds">
          <More store={store} settings={folded.filter(({ wording }) => !wording)} />
          <Names store={store} settings={folded.filter(({ wording }) => wording)} />
        </div>
        <div class="go">
          <button
            type="button"
            class={!outcome || isOutdated(store.state) ? "primary" : undefined}
            onClick={onEstimate}
          >
            Estimate
          </button>
          <button type="button" class="quiet" aria-pressed={helping} onClick={() => setHelping(!helping)}>
            Explain the settings
          </button>
        </div>
      </div>
    </section>
  );
}

type FoldProps = WithStore & { settings: Setting[] };

/** The refusal that concerns one of some settings, for which their fold opens. */
function faultAmong({ store, settings }: FoldProps): object | undefined {
  const { failure } = store.state;
  const faulty = failure?.place === "estimate" && settings.some(({ key }) => key === failure.settings?.[0]);
  return faulty ? failure : undefined;
}

function More(props: FoldProps): JSX.Element {
  const { store, settings } = props;
  // The conditions stand in view, as the rows kept.
  const changed = settings.filter((setting) => setting.key !== "where" && isChanged(store.state.texts, setting));
  const groups = new Set(settings.map(({ field }) => field.group));
  const listed = changed.length > 0 ? ` (changed: ${changed.map(({ field }) => field.label).join(", ")})` : "";
  return (
    <Fold openFor={faultAmong(props)} summary={`More settings${listed}`}>
      {[...groups].map((group) => (
        <Fragment key={group}>
          <h3>{group}</h3>
          <Fields store={store} settings={settings.filter(({ field }) => field.group === group)} />
        </Fragment>
      ))}
    </Fold>
  );
}

function Names(props: FoldProps): JSX.Element {
  return (
    <Fold openFor={faultAmong(props)} summary="Names and units">
      <small>Each belongs to its column, and is set aside while you use another.</small>
      <Fields {...props} />
    </Fold>
  );
}
