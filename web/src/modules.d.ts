/** Made by scripts/build.ts. */
declare module "rkd:engine" {
  /** The bundled source of engine/worker.ts. */
  export const workerSource: string;
  export const packedModule: import("./engine/unpack").Packed;
}

/** Made by scripts/build.ts. */
declare module "rkd:embed" {
  /** The text of embed.js. */
  export const embedSource: string;
}

/** The Go toolchain's wasm_exec.js, which defines Go. */
declare module "rkd:go";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

interface Uint8ArrayConstructor {
  fromBase64?(encoded: string): Uint8Array<ArrayBuffer>;
}
