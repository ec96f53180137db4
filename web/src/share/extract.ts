import type { Comparison, RunOptions, Table } from "../api";
import type { Engine } from "../engine/engine";
import type { Bytes } from "../engine/protocol";
import { lessonOptions } from "./lesson";

const numbersOf = ({ columns }: Comparison): string => JSON.stringify(columns.map(({ result }) => result?.effects));

/**
 * Returns some columns as CSV on which a comparison comes out the same. Go writes the CSV to suit
 * one spec, with labels or their numbers, so each column's is tried until one suits them all.
 */
export async function extractFor(
  engine: Engine,
  table: Table,
  columns: number[],
  comparison: Comparison,
  run: RunOptions,
): Promise<Bytes> {
  for (const { result } of comparison.columns) {
    if (!result) continue;
    const { bytes: csv } = await engine.on(table, "extract", { spec: result.spec, columns }, run);
    const copy = await engine.read(new Blob([csv]), lessonOptions, run);
    const again = await engine.on(copy, "compare", { study: comparison.study }, run).catch(() => undefined);
    await engine.close(copy);
    run.signal?.throwIfAborted();
    if (again && numbersOf(again) === numbersOf(comparison)) return csv;
  }
  throw new Error(
    "these columns, written as CSV, do not repeat the comparison: include every column that it uses, or simplify its filters",
  );
}
