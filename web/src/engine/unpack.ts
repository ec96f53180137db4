/** The engine's WebAssembly, gzipped and in base 64. Brotli is a quarter smaller, but far slower to unpack. */
export type Packed = string;

function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  // Browsers before 2025 lack the quicker, built-in way.
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(encoded);
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * Returns the WebAssembly as a stream, so that it is compiled while it is unpacked.
 * It uses no Blob, which WebKit cannot read in a worker of a page on disk.
 */
export function unpack(packed: Packed): Response {
  const gunzipped = new Response(fromBase64(packed)).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Response(gunzipped, { headers: { "Content-Type": "application/wasm" } });
}
