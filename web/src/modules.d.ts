/** Made by scripts/build.ts. */
declare module "rkd:engine" {
  /** The bundled source of engine/worker.ts. */
  export const workerSource: string;
  /** The WebAssembly module, gzipped and in base 64. */
  export const packedModule: string;
}

/** The Go toolchain's wasm_exec.js, which defines Go. */
declare module "rkd:go";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
