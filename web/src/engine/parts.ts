// A file reaches Go in parts, through one buffer that passes back and forth, so it is never copied whole.

import type { Bytes } from "./protocol";

export type Input = Blob | ArrayBuffer | ArrayBufferView | string;

export interface Parts {
  size: number;
  /** Starts at the beginning. The function returned fills a buffer with the next part, which is empty at the end. */
  open(): (buffer: ArrayBuffer) => Promise<Bytes>;
}

export function partsOf(input: Input): Parts {
  if (typeof input === "string") return ofBytes(new TextEncoder().encode(input));
  if (input instanceof Blob) return { size: input.size, open: () => openBlob(input) };
  if (ArrayBuffer.isView(input)) return ofBytes(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  if (input instanceof ArrayBuffer) return ofBytes(new Uint8Array(input));
  throw new TypeError("read() takes a File, a Blob, bytes, or the text of a table");
}

function ofBytes(bytes: Uint8Array): Parts {
  return {
    size: bytes.length,
    open() {
      let at = 0;
      return async (buffer) => {
        const part = new Uint8Array(buffer, 0, Math.min(buffer.byteLength, bytes.length - at));
        part.set(bytes.subarray(at, at + part.length));
        at += part.length;
        return part;
      };
    },
  };
}

function openBlob(blob: Blob): (buffer: ArrayBuffer) => Promise<Bytes> {
  try {
    const reader = blob.stream().getReader({ mode: "byob" });
    return async (buffer) => (await reader.read(new Uint8Array(buffer))).value ?? new Uint8Array();
  } catch {
    // Some browsers cannot read into a given buffer.
    let at = 0;
    return async ({ byteLength }) => {
      at += byteLength;
      return new Uint8Array(await blob.slice(at - byteLength, at).arrayBuffer());
    };
  }
}
