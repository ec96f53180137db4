import type { ReadOptions, RunOptions, Table } from "../api";
import { type Input, type Parts, partsOf } from "./parts";
import type { Bytes, Operations, Reply, TableOperations } from "./protocol";
import { spawn, type Thread } from "./thread";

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

/** The client of the Go engine. It starts a worker when one is needed, and another if that dies. */
export class Engine {
  private thread: Promise<Thread> | undefined;
  private stopped = false;
  private lastId = 0;
  private readonly pending = new Map<number, Pending>();
  private readonly tables = new WeakMap<Table, Opened>();

  call<K extends keyof Operations>(
    operation: K,
    request: Operations[K][0],
    run?: RunOptions,
  ): Promise<Operations[K][1]> {
    return this.send(operation, request, run);
  }

  async on<K extends keyof TableOperations>(
    table: Table,
    operation: K,
    request: TableOperations[K][0],
    run: RunOptions = {},
  ): Promise<TableOperations[K][1]> {
    const opened = this.tables.get(table);
    if (!opened) throw new Error("this is not an open table: pass the object that read() returned");
    if (opened.thread !== this.thread) {
      await opened.open(run);
      opened.thread = this.thread;
    }
    return this.send(operation, { ...request, table: opened.id }, run);
  }

  async read(input: Input, options: ReadOptions, run?: RunOptions): Promise<Table> {
    const file = partsOf(input);
    return this.open((table, run) => this.send("read", { table, size: file.size, options }, run, file), run);
  }

  example(name: string, run?: RunOptions): Promise<Table> {
    return this.open((table, run) => this.call("example", { table, name }, run), run);
  }

  async close(table: Table): Promise<void> {
    const opened = this.tables.get(table);
    this.tables.delete(table);
    if (opened && opened.thread === this.thread) await this.call("close", { table: opened.id });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.end("the engine was stopped");
  }

  private async open(open: (id: number, run: RunOptions) => Promise<Table>, run: RunOptions = {}): Promise<Table> {
    const id = ++this.lastId;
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

  private async send<T>(operation: string, request: object, run: RunOptions = {}, file?: Parts): Promise<T> {
    if (this.stopped) throw new Error("the engine was stopped: call start() for another");
    const json = JSON.stringify(request, keepNonFinite);
    this.thread ??= spawn((reply) => this.receive(reply));
    const thread = await this.thread;
    if (this.stopped) throw new Error("the engine was stopped");
    run.signal?.throwIfAborted();
    const id = ++this.lastId;
    const cancel = (): void => {
      thread.post({ kind: "cancel", id });
      this.pending.get(id)?.reject(run.signal?.reason);
    };
    run.signal?.addEventListener("abort", cancel);
    thread.setBusy(true);
    try {
      return await new Promise<T>((resolve, reject) => {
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
      void this.end(
        `the engine stopped (${reply.message}) and will start afresh. If the file is large, keep only the columns and rows that you need`,
      );
      return;
    }
    const call = this.pending.get(reply.id);
    if (reply.kind === "need") void this.supply(reply.id, reply.buffer);
    else if (reply.kind === "progress") call?.onProgress?.(reply.progress);
    else if (reply.kind === "answer") call?.resolve(reply.value);
    else call?.reject(new Error(reply.message));
  }

  /** Go waits for an answer even if the call was cancelled or the file is gone. It is then no part. */
  private async supply(id: number, buffer: ArrayBuffer): Promise<void> {
    const [thread, call] = [this.thread, this.pending.get(id)];
    const part = await call?.nextPart?.(buffer).catch(() => undefined);
    (await thread)?.post({ kind: "part", id, part }, ...(part ? [part.buffer] : []));
    if (this.pending.has(id)) call?.onProgress?.({ stage: "Loading the file", fraction: 0 });
  }

  private async end(reason: string): Promise<void> {
    const thread = this.thread;
    this.thread = undefined;
    for (const call of this.pending.values()) call.reject(new Error(reason));
    await (await thread)?.end();
  }
}
