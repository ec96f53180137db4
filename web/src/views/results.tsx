// The results: an overview, and a panel for each thing that is one click away.

import type { ComponentChildren, JSX } from "preact";
import type { Offer } from "../engine/operations.gen";
import { type Dataset, isOutdated, type Outcome } from "../page/state";
import type { Store } from "../page/store";
import { Announcement } from "./answer";
import { FigureNotes } from "./chart";
import { Checks } from "./checks";
import { Data } from "./data";
import { DependenceCard, type MethodsAnswer, useMethods } from "./dependence";
import { CriticalWarnings, ResultEffect, ShiftCard } from "./effects";
import { notesOf } from "./figure-notes";
import { Fixable } from "./fix";
import { OfferCard } from "./offer";
import { Outdated } from "./outdated";
import { Overview } from "./overview";
import { CopyField, Feedback, type WithStore } from "./parts";
import { Refused } from "./reading";
import { useRewording } from "./rewording";
import { ResultShare } from "./share";
import { DataSketch, type Previewed } from "./sketch";
import { StatusLine } from "./status";
import { Tabs } from "./tabs";

interface Props extends WithStore {
  dataset: Dataset;
  /** Absent in the compact form, which has only the overview and the effects. */
  preview?: Previewed;
  offer?: Offer;
}

interface Panel {
  name: string;
  title: string;
  body(): ComponentChildren;
}

export const overview = "overview";

export function focusResults(): void {
  document.getElementById("results")?.focus({ preventScroll: true });
  if (parent === window) scrollTo(0, 0);
}

export function showPanel(store: Store, name: string): void {
  store.set({ display: { ...store.state.display, panel: name === overview ? undefined : name } });
}

export function Results(props: Props): JSX.Element {
  const { store, preview } = props;
  const { outcome, early, display } = store.state;
  const problem = useRewording(store);
  const methods = useMethods(store, preview && outcome);
  const panels = panelsOf(props, methods);
  const shown = panels.find(({ name }) => name === display.panel) ?? panels[0];
  const latest = (shown?.name === overview && early?.outcome) || outcome;
  return (
    <section class="results" aria-labelledby="results">
      <h2 id="results" class="unseen" tabIndex={-1}>
        Results
      </h2>
      <Announcement outcome={early?.outcome ?? outcome} unsettled={early?.unsettled} />
      <Feedback store={store} place="data" />
      <Refused store={store} />
      <Outdated.Provider value={isOutdated(store.state) ? { store } : undefined}>
        <FigureNotes.Provider value={notesOf(latest)}>
          <Fixable.Provider value={{ store }}>
            <StatusLine store={store} brief={!preview} />
            {problem && (
              <p class="note error" role="alert">
                {problem} The result keeps its earlier names and step.
              </p>
            )}
            <Tabs
              label="Results"
              tabs={panels}
              chosen={shown?.name}
              onChoose={(name) => showPanel(store, name)}
              panel={() => (
                <>
                  <CriticalWarnings messages={latest?.view.critical ?? []} />
                  {shown?.body()}
                </>
              )}
            />
          </Fixable.Provider>
        </FigureNotes.Provider>
      </Outdated.Provider>
    </section>
  );
}

function panelsOf({ store, dataset, preview, offer }: Props, methods?: MethodsAnswer): Panel[] {
  const { outcome, early, task } = store.state;
  const brief = !preview;
  const panels: Panel[] = [];
  const add = (name: string, title: string, body: Panel["body"]): void => void panels.push({ name, title, body });
  // A visitor who is filling in the form keeps the data in view until there is an answer.
  const expected = task?.place === "estimate" && dataset.owner !== "visitor";
  const open = (name: string): void => {
    showPanel(store, name);
    focusResults();
  };
  if (outcome || early || expected) {
    add(overview, "Overview", () => <Overview store={store} methods={methods} brief={brief} open={open} />);
  }
  if (outcome) {
    for (const { name, title } of outcome.view.effects) {
      add(name, title, () => <EffectPanel {...{ store, outcome, name, methods, brief }} />);
    }
  }
  if (brief) return panels;
  if (outcome) {
    add("checks", "Checks", () => <Checks store={store} />);
    add("export", "Export", () => (
      <>
        <ResultShare store={store} dataset={dataset} outcome={outcome} />
        <Calls calls={outcome.view.calls} />
      </>
    ));
  }
  add("data", "Data", () => (
    <>
      {offer && <OfferCard store={store} offer={offer} />}
      <DataSketch store={store} preview={preview} />
      <Data store={store} dataset={dataset} />
    </>
  ));
  return panels;
}

interface EffectProps extends WithStore {
  outcome: Outcome;
  name: string;
  methods?: MethodsAnswer;
  brief: boolean;
}

function EffectPanel({ store, outcome, name, methods, brief }: EffectProps): JSX.Element {
  const { shift } = outcome.view;
  const shifts = name === "quantile" || name === "distribution";
  return (
    <>
      <ResultEffect outcome={outcome} name={name} brief={brief} />
      {!brief && name === "mean" && <DependenceCard store={store} outcome={outcome} answer={methods} />}
      {!brief && shifts && shift && <ShiftCard shift={shift} />}
    </>
  );
}

function Calls({ calls }: Pick<Outcome["view"], "calls">): JSX.Element | null {
  if (!calls?.length) return null;
  return (
    <article class="card">
      <h3>The same numbers in other software</h3>
      {calls.map(({ language, code }) => (
        <CopyField key={language} label={`${language} call`} text={code} />
      ))}
    </article>
  );
}
