/** The engine's WebAssembly, gzipped and in base 64. Brotli is a quarter smaller, but doubles the time to start. */
export type Packed = string;

function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Returns the engine's WebAssembly. It uses no Blob, which WebKit cannot read in a worker of a page on disk. */
export function unpack(packed: Packed): Promise<ArrayBuffer> {
  const gunzipped = new Response(fromBase64(packed)).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Response(gunzipped).arrayBuffer();
}
