import { packedModule, workerSource } from "rkd:engine";
import type { Reply, Request } from "./protocol";

/** A worker, in a browser or in Node. */
export interface Thread {
  post(request: Request, ...transfer: ArrayBuffer[]): void;
  /** In Node, an idle thread does not keep the process alive. */
  setBusy(busy: boolean): void;
  end(): Promise<unknown> | undefined;
}

export async function spawn(receive: (reply: Reply) => void): Promise<Thread> {
  const thread = await (typeof Worker === "undefined" ? nodeThread(receive) : browserThread(receive));
  thread.post({ kind: "load", packedModule });
  return thread;
}

/** A classic worker from a Blob runs from file:// and in a sandboxed frame, and inherits the page's policy. */
function browserThread(receive: (reply: Reply) => void): Thread {
  const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onmessage = (event: MessageEvent<Reply>) => receive(event.data);
  worker.onerror = (event) => receive({ kind: "dead", message: event.message || "the worker could not start" });
  return {
    post: (request, ...transfer) => worker.postMessage(request, transfer),
    setBusy: () => {},
    end: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
      return undefined;
    },
  };
}

async function nodeThread(receive: (reply: Reply) => void): Promise<Thread> {
  // A computed name keeps bundlers for the browser from looking for the module.
  const name = ["node", "worker_threads"].join(":");
  const threads: typeof import("node:worker_threads") = await import(/* @vite-ignore */ name);
  const source = `globalThis.rkdPort = require("${name}").parentPort;\n${workerSource}`;
  const worker = new threads.Worker(source, { eval: true, execArgv: [] });
  worker.on("message", receive);
  worker.on("error", (error: Error) => receive({ kind: "dead", message: error.message }));
  return {
    post: (request, ...transfer) => worker.postMessage(request, transfer),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    end: () => worker.terminate(),
  };
}
