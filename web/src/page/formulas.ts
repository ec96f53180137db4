// The formulas that the pickers write, and the names that a formula field suggests. Go parses and checks them.

import type { Texts } from "../engine/operations.gen";

export interface Vocabulary {
  functions: string[];
  /** Each column's name as a formula spells it, by its own name. */
  spellings: Map<string, string>;
}

const spell = ({ spellings }: Vocabulary, column: string): string => spellings.get(column) ?? column;

function columnSpelled({ spellings }: Vocabulary, text: string): string | undefined {
  for (const [column, spelling] of spellings) if (spelling === text) return column;
  return undefined;
}

export const logOf = (vocabulary: Vocabulary, column: string): string => `log(${spell(vocabulary, column)})`;

/** Needs no vocabulary, since it takes either spelling. */
export const isLogOf = (text: string | undefined, column: string): boolean =>
  text === `log(${column})` || text === `log(\`${column}\`)`;

/** The column of which a text is the log, if it is no more than that. */
export function loggedColumn(vocabulary: Vocabulary, text: string): string | undefined {
  const inner = /^log\((.+)\)$/s.exec(text)?.[1];
  return inner === undefined || vocabulary.spellings.has(text) ? undefined : columnSpelled(vocabulary, inner);
}

export const lessKink = (vocabulary: Vocabulary, running: string, kink: string): string =>
  `${spell(vocabulary, running)} - ${spell(vocabulary, kink)}`;

/** The two columns of a form whose running variable is one less the other, with its kink at 0. */
export function kinkColumns(vocabulary: Vocabulary, texts: Texts): { running: string; kink: string } | undefined {
  const text = texts.running?.[0] ?? "";
  if (texts.kink?.[0] !== "0" || vocabulary.spellings.has(text)) return undefined;
  for (const { index } of text.matchAll(/ - /g)) {
    const running = columnSpelled(vocabulary, text.slice(0, index));
    const kink = columnSpelled(vocabulary, text.slice(index + " - ".length));
    if (running !== undefined && kink !== undefined) return { running, kink };
  }
  return undefined;
}

const maxSuggestions = 6;

/** What could replace the word that ends at the caret, and where that word starts. */
export function suggest(vocabulary: Vocabulary, text: string, caret: number): { start: number; words: string[] } {
  const before = text.slice(0, caret);
  const inBackticks = before.split("`").length % 2 === 0;
  const word = (inBackticks ? /`[^`]*$/ : /[\p{L}_][\p{L}\p{N}_]*$/u).exec(before)?.[0] ?? "";
  const stem = word.replace("`", "").toLowerCase();
  const known = [...vocabulary.spellings.values(), ...vocabulary.functions.map((name) => `${name}(`)];
  const place = (name: string): number => name.replace("`", "").toLowerCase().indexOf(stem);
  const matches = word ? known.filter((name) => name !== word && place(name) >= 0) : [];
  return { start: caret - word.length, words: matches.sort((a, b) => place(a) - place(b)).slice(0, maxSuggestions) };
}
