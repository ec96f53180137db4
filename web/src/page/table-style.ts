// The style of a table for a paper, which changes no estimate.

import type { Comparison, RunOptions, TableStyle } from "../api";
import type { ComparisonDescription, Panel } from "../engine/operations.gen";
import type { Dataset, State } from "./state";
import type { Store } from "./store";

export const checksPanel = "checks";

/** A style without the panels that have nothing to show. It is absent if it changes nothing. */
export function fitted(style: TableStyle | undefined, panels: Panel[]): TableStyle | undefined {
  const shown = style?.panels?.filter((key) => panels.some((panel) => panel.key === key));
  const entries = Object.entries({ ...style, panels: shown }).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export const studyStyle = ({ study, compared }: State): TableStyle | undefined =>
  fitted(study?.table, compared?.view.panels ?? []);

export const panelsOn = ({ style, panels }: { style: TableStyle; panels: Panel[] }): string[] =>
  style.panels ?? panels.filter(({ on }) => on).map(({ key }) => key);

export const styled = (comparison: Comparison, table?: TableStyle): Comparison =>
  table ? { ...comparison, study: { ...comparison.study, table } } : comparison;

export const describedWith = (
  { engine }: Store,
  { name, options }: Dataset,
  comparison: Comparison,
  table: TableStyle | undefined,
  run?: RunOptions,
): Promise<ComparisonDescription> =>
  engine.call("describeComparison", { comparison: styled(comparison, table), file: name, options }, run);

/** The charts are drawn again, so the words wait for this pause in typing, in ms. */
const typingPause = 300;

/** The table has the style at once. The command, the reading and the charts' names follow. */
export function restyleStudy(store: Store, table: TableStyle): void {
  const { study } = store.state;
  if (!study) return;
  store.set({ study: { ...study, table } });
  const isLatest = (): boolean => store.state.study?.table === table;
  setTimeout(async () => {
    const { dataset, compared } = store.state;
    if (!dataset || !compared || !isLatest()) return;
    const style = studyStyle(store.state);
    // A style that Go refuses shows its refusal in the preview.
    const description = await describedWith(store, dataset, compared.comparison, style).catch(() => undefined);
    if (!description || !isLatest() || store.state.compared?.comparison !== compared.comparison) return;
    store.set({ compared: { ...compared, ...description } });
  }, typingPause);
}
