// Chooses and repeats a measurement, and writes it for a Markdown table.

export const isWanted = (name: string): boolean => new RegExp(process.env.ONLY ?? "").test(name);

/** Where a case can run: the API in Chromium or Node, the command, or the page as a user drives it. */
type Place = "chromium" | "node" | "native" | "page";
export const runsIn = (place: Place): boolean => !process.env.IN || process.env.IN.split(",").includes(place);

/** Returns a function that measures each thing only the first time that it is asked. */
export function once<Key, Value>(measure: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? measure(key);
    known.set(key, value);
    return value;
  };
}

export async function repeat<T>(runs: number, run: () => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let i = 0; i < Number(process.env.RUNS ?? runs); i++) results.push(await run());
  return results;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
export const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;

// What was not measured is NaN, and leaves its cell empty.
export const fixed = (value: number): string => (Number.isNaN(value) ? "" : value.toFixed(value < 0.1 ? 3 : 2));
export const milliseconds = (seconds: number): string =>
  Number.isNaN(seconds) ? "" : `${Math.round(1000 * seconds)} ms`;
export const most = (values: number[]): number => (values.length > 0 ? Math.max(...values) : Number.NaN);
