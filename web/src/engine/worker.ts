// Runs the Go engine: as a classic worker in a browser, or a worker thread in Node.

import "rkd:go";
import type { Bytes, Host, Reply, Request } from "./protocol";
import { type Packed, unpack } from "./unpack";

declare function rkdCall(id: number, operation: string, json: string, host: Host): void;
declare function rkdCancel(id: number): void;

/** Go's answer to "catalogue", recorded by scripts/build.ts. Working it out takes longer than starting Go. */
declare const recordedCatalogue: unknown;

interface Port {
  postMessage(reply: Reply, transfer: ArrayBufferLike[]): void;
  addEventListener(type: "message", listener: (event: { data: Request }) => void): void;
}

// In Node, thread.ts sets rkdPort before this script.
const nodePort = (globalThis as { rkdPort?: Port }).rkdPort;
const port = nodePort ?? (globalThis as unknown as Port);
const send = (reply: Reply, ...transfer: ArrayBufferLike[]): void => port.postMessage(reply, transfer);

/** Runs a task after waiting messages. A timer would halve throughput, and a promise would never let them in. */
const soon: (task: () => void) => void = nodePort ? setImmediate : throughChannel();

function throughChannel(): (task: () => void) => void {
  const tasks: (() => void)[] = [];
  const channel = new MessageChannel();
  channel.port1.onmessage = () => tasks.shift()?.();
  return (task) => {
    tasks.push(task);
    channel.port2.postMessage(null);
  };
}

/** Enters Go. If it traps or has exited, as it does when memory runs out, the client starts another worker. */
function enter(task: () => void): void {
  try {
    task();
  } catch (error) {
    die(error);
  }
}

function die(cause: unknown): void {
  send({ kind: "dead", message: cause instanceof Error ? cause.message : String(cause) });
}

async function load(packedModule: Packed): Promise<void> {
  const go = new Go();
  const { instance } = await WebAssembly.instantiateStreaming(unpack(packedModule), go.importObject);
  go.run(instance).then(() => die("out of memory"), die);
}

const partSize = 1 << 21;

/** The calls that wait for a part of their file. */
const waiting = new Map<number, (part?: Bytes) => void>();

function hostFor(id: number): Host {
  let spare: ArrayBuffer | undefined;
  return {
    pause(stage, fraction, resume) {
      send({ kind: "progress", id, progress: { stage, fraction } });
      soon(() => enter(resume));
    },
    next(resume) {
      waiting.set(id, (part) => {
        waiting.delete(id);
        spare = part?.buffer;
        resume(part?.length ? part : undefined);
      });
      const buffer = spare ?? new ArrayBuffer(partSize);
      send({ kind: "need", id, buffer }, buffer);
    },
    finish(data, raw) {
      if (raw) send({ kind: "answer", id, value: { bytes: data } }, data.buffer);
      else send({ kind: "answer", id, value: JSON.parse(new TextDecoder().decode(data)) });
    },
    fail: (failure) => send({ kind: "error", id, failure: JSON.parse(failure) }),
  };
}

let ready = Promise.resolve();

port.addEventListener("message", ({ data: request }) => {
  ready = ready
    .then(() => {
      if (request.kind === "load") return load(request.packedModule);
      if (request.kind === "part") return waiting.get(request.id)?.(request.part);
      if (request.kind === "cancel") return rkdCancel(request.id);
      if (request.operation === "catalogue" && recordedCatalogue) {
        return send({ kind: "answer", id: request.id, value: recordedCatalogue });
      }
      return rkdCall(request.id, request.operation, request.json, hostFor(request.id));
    })
    .catch(die);
});
