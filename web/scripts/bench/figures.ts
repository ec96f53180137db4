// Repeats a measurement, and writes it for a Markdown table.

export async function repeat<T>(runs: number, run: () => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let i = 0; i < Number(process.env.RUNS ?? runs); i++) results.push(await run());
  return results;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
export const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;
export const fixed = (value: number): string => value.toFixed(2);
export const milliseconds = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;
