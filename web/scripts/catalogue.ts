import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { Reply, Request } from "../src/engine/protocol";
import type { Packed } from "../src/engine/unpack";

/** Runs the engine and returns its catalogue of settings, methods and examples, which is the same at every start. */
export async function askCatalogue(workerSource: string, packedModule: Packed): Promise<unknown> {
  const worker = new Worker(`globalThis.rkdPort = require("node:worker_threads").parentPort;\n${workerSource}`, {
    eval: true,
  });
  const post = (request: Request): void => worker.postMessage(request);
  post({ kind: "load", packedModule });
  post({ kind: "call", id: 1, operation: "catalogue", json: "{}" });
  try {
    for await (const [reply] of on(worker, "message") as AsyncIterable<[Reply]>) {
      if (reply.kind === "answer") return reply.value;
      if (reply.kind === "error") throw new Error(`the engine failed: ${reply.failure.keyed}`);
      if (reply.kind === "dead") throw new Error(`the engine died: ${reply.message}`);
    }
  } finally {
    await worker.terminate();
  }
}
