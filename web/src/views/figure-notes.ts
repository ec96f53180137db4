// What saved figures say of how they were made.

import type { Notes } from "../charts/export";
import type { Compared, Outcome } from "../page/state";

export function notesOf(outcome?: Pick<Outcome, "view">): Notes {
  if (!outcome) return {};
  const { critical, summary, settings, captions } = outcome.view;
  return { critical, settings: [summary, settings], caption: captions.sample };
}

/** Each message once, after the columns that it concerns unless that is all of them. */
export function gathered(
  { view }: Compared,
  messagesOf: (column: Compared["view"]["columns"][number]) => string[],
): string[] {
  const titles = new Map<string, string[]>();
  for (const column of view.columns) {
    for (const message of messagesOf(column)) titles.set(message, [...(titles.get(message) ?? []), column.title]);
  }
  return [...titles].map(([message, of]) =>
    of.length === view.columns.length ? message : `${of.join("; ")}: ${message}`,
  );
}

export function comparisonNotes(compared: Compared): Notes {
  const samples = new Set(compared.view.columns.map(({ view }) => view?.captions.sample));
  return {
    critical: gathered(compared, ({ view }) => view?.critical ?? []),
    settings: gathered(compared, ({ view }) => (view ? [view.summary, view.settings] : [])),
    caption: samples.size === 1 ? [...samples][0] : undefined,
  };
}
