// The messages between the page and the worker.

import type { Progress } from "../api";
import type { Download, Failure } from "./operations.gen";
import type { Packed } from "./unpack";

export type Bytes = Download["bytes"];

export type Request =
  | { kind: "load"; packedModule: Packed }
  | { kind: "call"; id: number; operation: string; json: string }
  | { kind: "part"; id: number; part?: Bytes }
  | { kind: "cancel"; id: number };

export type Reply =
  | { kind: "progress"; id: number; progress: Progress }
  | { kind: "need"; id: number; buffer: ArrayBuffer }
  | { kind: "answer"; id: number; value: unknown }
  | { kind: "error"; id: number; failure: Failure }
  | { kind: "dead"; message: string };

/** What Go calls during one operation. */
export interface Host {
  /** Reports progress, and resumes Go once waiting messages have been handled. */
  pause(stage: string, fraction: number, resume: () => void): void;
  /** Hands Go the next part of the file, or nothing if it cannot be read. */
  next(resume: (part?: Uint8Array) => void): void;
  /** Delivers JSON, or raw bytes. */
  finish(data: Uint8Array, raw: boolean): void;
  /** Delivers the JSON of a Failure. */
  fail(failure: string): void;
}
