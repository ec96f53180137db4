// The settings that stand beside a result's scatter.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Setting, Texts } from "../engine/operations.gen";
import { replot, reword, scatterKeys, wordingOf } from "../page/figures";
import type { Outcome } from "../page/state";
import { sentence } from "../page/wording";
import { Fields } from "./fields";
import { GreySwitch } from "./grey";
import { useOutdated } from "./outdated";
import { Feedback, Field, Fold, type WithStore } from "./parts";

/** Milliseconds after a key, before the result is described again. */
const pause = 120;

/**
 * Keeps the result in the form's words, and returns why it cannot be.
 * A result that is out of date keeps its own, since the new names may be for other columns.
 */
export function useRewording({ store }: WithStore): string | undefined {
  const { state } = store;
  const { outcome, task } = state;
  const typed = wordingOf(state, state.texts);
  const wanted = !useOutdated() && outcome !== undefined && typed !== wordingOf(state, outcome.form);
  const idle = task === undefined;
  const [problem, setProblem] = useState<{ typed: string; message: string }>();
  useEffect(() => {
    if (!wanted || !idle) return;
    const controller = new AbortController();
    const { signal } = controller;
    const refuse = (error: unknown): void => {
      if (!signal.aborted) setProblem({ typed, message: sentence(error) });
    };
    const timer = setTimeout(() => reword(store, signal).catch(refuse), pause);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [store, outcome, typed, wanted, idle]);
  return wanted && problem?.typed === typed ? problem.message : undefined;
}

interface Props extends WithStore {
  outcome: Outcome;
}

export function FigureSettings({ store, outcome, problem }: Props & { problem?: string }): JSX.Element {
  const wording = store.state.catalogue.settings.filter((setting) => setting.wording);
  return (
    <div class="figure-settings">
      <Fold summary="Names, units and step">
        <div class="fields">
          <Fields store={store} settings={wording} />
        </div>
      </Fold>
      {problem && (
        <p class="note error" role="alert">
          {problem} The result keeps its earlier names and step.
        </p>
      )}
      <Fold summary="Range, bins and style">
        <ScatterForm store={store} outcome={outcome} />
        <GreySwitch />
      </Fold>
      <Feedback store={store} place="scatter" />
    </div>
  );
}

/** What is typed here reaches the form only with its result, so that nothing is marked out of date meanwhile. */
function ScatterForm({ store, outcome: { form } }: Props): JSX.Element {
  const outdated = useOutdated();
  const [draft, setDraft] = useState<Record<string, string>>({});
  const drawn = JSON.stringify(scatterKeys.map((key) => form[key]));
  useEffect(() => setDraft({}), [drawn]);
  const textOf = (key: string): string => draft[key] ?? form[key]?.[0] ?? "";
  const redraw = (): void => {
    const typed: Texts = Object.fromEntries(scatterKeys.filter(textOf).map((key) => [key, [textOf(key)]]));
    if (!outdated) void replot(store, typed);
  };
  const input = ({ key, help, field }: Setting): JSX.Element => (
    <Field
      key={key}
      label={field.label}
      help={help}
      control={(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          value={textOf(key)}
          placeholder={field.empty}
          onInput={({ currentTarget }) => setDraft({ ...draft, [key]: currentTarget.value })}
          onKeyDown={(event) => event.key === "Enter" && redraw()}
        />
      )}
    />
  );
  return (
    <>
      <div class="fields">
        {store.state.catalogue.settings.filter(({ key }) => scatterKeys.includes(key)).map(input)}
      </div>
      <button type="button" disabled={outdated} onClick={redraw}>
        Redraw the scatter
      </button>
    </>
  );
}
