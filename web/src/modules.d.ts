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

/** Made by scripts/font.ts. */
declare module "rkd:font" {
  /** Those that the font has. The glyphs' ids follow them, as do their widths, in thousandths of the font's size. */
  export const characters: string;
  export const glyphs: number[];
  export const widths: number[];
  /** The TrueType file, deflated and in base 64. */
  export const packedFont: string;
  /** Its size in bytes before that. */
  export const fontLength: number;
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
