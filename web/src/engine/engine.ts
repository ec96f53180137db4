import type { ReadOptions, RunOptions, Table } from "../api";
import { EngineError, refuse } from "./error";
import type { OnTable, Operations } from "./operations.gen";
import { type Input, type Parts, partsOf } from "./parts";
import type { Bytes, Reply } from "./protocol";
import { spawn, type Thread } from "./thread";

type RequestOf<K extends keyof Operations> = Operations[K]["request"];
type ReplyOf<K extends keyof Operations> = Operations[K]["reply"];

/** The operations whose request names an open table. */
type TableOperation = { [K in keyof Operations]: RequestOf<K> extends OnTable ? K : never }[keyof Operations];

interface Pending extends RunOptions {
  nextPart?: (buffer: ArrayBuffer) => Promise<Bytes>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** How to open a table, so that it outlives a worker that dies. */
interface Opened {
  id: number;
  open(run: RunOptions): Promise<Table>;
  thread: Promise<Thread> | undefined;
}

/** JSON would turn NaN into null, and so into a default. As text, Go refuses it by name. */
const keepNonFinite = (_: string, value: unknown): unknown =>
  typeof value === "number" && !Number.isFinite(value) ? String(value) : value;

const stoppedError = (): Error => refuse("engine-stopped", "The engine was stopped.", "Call start() for another.");

/** The client of the Go engine. It starts a worker when one is needed, and another if that dies. */
export class Engine {
  private thread: Promise<Thread> | undefined;
  private stopped = false;
  private lastId = 0;
  private readonly pending = new Map<number, Pending>();
  private readonly tables = new WeakMap<Table, Opened>();

  call<K extends keyof Operations>(operation: K, request: RequestOf<K>, run?: RunOptions): Promise<ReplyOf<K>> {
    return this.send(operation, request, run);
  }

  /** Calls an operation that writes a text. */
  async write<K extends "format" | "formatChecks" | "table">(
    operation: K,
    request: RequestOf<K>,
    run?: RunOptions,
  ): Promise<string> {
    const { text } = await this.call(operation, request, run);
    return text;
  }

  async on<K extends TableOperation>(
    table: Table,
    operation: K,
    request: Omit<RequestOf<K>, keyof OnTable>,
    run: RunOptions = {},
  ): Promise<ReplyOf<K>> {
    const opened = this.tables.get(table);
    if (!opened) throw refuse("table-closed", "This is not an open table.", "Pass the object that read() returned.");
    if (opened.thread !== this.thread) {
      await opened.open(run);
      opened.thread = this.thread;
    }
    return this.send(operation, { ...request, table: opened.id }, run);
  }

  async read(input: Input, options: ReadOptions, run?: RunOptions): Promise<Table> {
    const file = partsOf(input);
    return this.open((id, run) => this.send("read", { id, size: file.size, options }, run, file), run);
  }

  example(name: string, run?: RunOptions): Promise<Table> {
    return this.open((id, run) => this.call("example", { id, name }, run), run);
  }

  async close(table: Table): Promise<void> {
    const opened = this.tables.get(table);
    this.tables.delete(table);
    if (opened && opened.thread === this.thread) await this.call("close", { table: opened.id });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.end(stoppedError());
  }

  private newId(): number {
    this.lastId += 1;
    return this.lastId;
  }

  private async open(open: (id: number, run: RunOptions) => Promise<Table>, run: RunOptions = {}): Promise<Table> {
    const id = this.newId();
    try {
      const table = await open(id, run);
      this.tables.set(table, { id, open: (run) => open(id, run), thread: this.thread });
      return table;
    } catch (error) {
      // A read may finish just as it is cancelled.
      if (run.signal?.aborted && this.thread) this.call("close", { table: id }).catch(() => {});
      throw error;
    }
  }

  private async send<K extends keyof Operations>(
    operation: K,
    request: object,
    run: RunOptions = {},
    file?: Parts,
  ): Promise<ReplyOf<K>> {
    if (this.stopped) throw stoppedError();
    const json = JSON.stringify(request, keepNonFinite);
    this.thread ??= spawn((reply) => this.receive(reply));
    const thread = await this.thread;
    if (this.stopped) throw stoppedError();
    run.signal?.throwIfAborted();
    const id = this.newId();
    const cancel = (): void => {
      thread.post({ kind: "cancel", id });
      this.pending.get(id)?.reject(run.signal?.reason);
    };
    run.signal?.addEventListener("abort", cancel);
    thread.setBusy(true);
    try {
      return await new Promise<ReplyOf<K>>((resolve, reject) => {
        this.pending.set(id, { ...run, nextPart: file?.open(), resolve: resolve as (value: unknown) => void, reject });
        thread.post({ kind: "call", id, operation, json });
      });
    } finally {
      this.pending.delete(id);
      run.signal?.removeEventListener("abort", cancel);
      thread.setBusy(this.pending.size > 0);
    }
  }

  private receive(reply: Reply): void {
    if (reply.kind === "dead") {
      const cause = `The engine stopped (${reply.message}) and will start afresh.`;
      void this.end(
        refuse("engine-died", cause, "If the file is large, keep only the columns and rows that you need."),
      );
      return;
    }
    const call = this.pending.get(reply.id);
    if (reply.kind === "need") void this.supply(reply.id, reply.buffer);
    else if (reply.kind === "progress") call?.onProgress?.(reply.progress);
    else if (reply.kind === "answer") call?.resolve(reply.value);
    else call?.reject(new EngineError(reply.failure));
  }

  /** Go waits for an answer even if the call was cancelled or the file is gone. It is then no part. */
  private async supply(id: number, buffer: ArrayBuffer): Promise<void> {
    const thread = this.thread;
    const call = this.pending.get(id);
    const part = await call?.nextPart?.(buffer).catch(() => undefined);
    (await thread)?.post({ kind: "part", id, part }, ...(part ? [part.buffer] : []));
    if (this.pending.has(id)) call?.onProgress?.({ stage: "Loading the file", fraction: 0 });
  }

  private async end(reason: Error): Promise<void> {
    const thread = this.thread;
    this.thread = undefined;
    for (const call of this.pending.values()) call.reject(reason);
    await (await thread)?.end();
  }
}
