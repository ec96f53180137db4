import type {
  Comparison,
  Diagnosis,
  Format,
  ReadOptions,
  Result,
  ScheduleOptions,
  Schedules,
  Spec,
  Study,
  Table,
  TableOptions,
} from "./types.gen";

export type * from "./types.gen";

/**
 * RKD Lab: regression kink designs, in a browser or in Node 20.
 *
 *     import { start } from "./rkd.js";
 *     const rkd = await start();
 *     const table = await rkd.read(fileOrBytes);
 *     const result = await rkd.estimate(table, {
 *       outcome: "weeks", running: "wage", kink: 4575, slopeLeft: 0.04, slopeRight: 0,
 *     });
 *     await rkd.stop();
 *
 * The work runs in a worker. A refusal rejects with an {@link RkdError}, and the engine lives on.
 */
export interface Rkd {
  /** Reads delimited text, Stata .dta, R .rds or .RData, or Excel .xlsx, plain or packed. A string is the file's text. */
  read(data: Blob | ArrayBuffer | ArrayBufferView | string, options?: ReadOptions & RunOptions): Promise<Table>;
  /** Finds the policy's kinks, jumps and slopes. Each kink has a spec that lacks only an outcome. */
  schedule(table: Table, options?: ScheduleOptions & RunOptions): Promise<Schedules>;
  estimate(table: Table, spec: Spec, options?: RunOptions): Promise<Result>;
  /** Runs the checks of the design. */
  diagnose(table: Table, spec: Spec, options?: RunOptions): Promise<Diagnosis>;
  /** Estimates several specs side by side, with their differences. It rejects only if no column has a result. */
  compare(table: Table, study: Study, options?: RunOptions): Promise<Comparison>;
  /** Writes a table. Without options, a result's text and Markdown also have its readings. */
  format(subject: Result | Comparison | Diagnosis, format: Format, options?: TableOptions): Promise<string>;
  /** Frees a table's memory. */
  close(table: Table): Promise<void>;
  /** Ends the worker, and rejects any call in progress. */
  stop(): Promise<void>;
}

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Aborting rejects the call with the signal's reason. */
  signal?: AbortSignal;
}

export interface Progress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
}

/** The Error of a call that is refused. Tell kinds apart by `code`, since the words of `message` may change. */
export interface RkdError extends Error {
  /** Names the kind of fault. It is "error" for one that has no code of its own. */
  readonly code: string;
  /** The keys of the settings or reading options to correct, if any. */
  readonly settings: readonly string[];
  /** The study's column that it concerns, from 1. */
  readonly column?: number;
  /** What to do about it. `message` ends with the same words. */
  readonly remedy?: string;
}
