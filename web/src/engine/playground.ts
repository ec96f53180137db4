// The operations of wasm/playground.go.

import type { Effect, Pair } from "../api";
import type { EffectView } from "./protocol";

/** The sliders' values by key, and the number of the sample, from 0. */
export type Knobs = Record<string, number>;

export interface QuantileScene {
  effect: Effect;
  view: EffectView;
  truths: number[];
  reading: string;
}

export interface Shot {
  sample: number;
  interval: Pair;
  missed: boolean;
}

export interface Stack {
  method: string;
  title: string;
  shots: Shot[];
  misses: number;
  verdict: string;
  reading: string;
}

export interface Stacks {
  truth: number;
  samples: number;
  rows: number;
  methods: Stack[];
  reading: string;
}

export interface PlaygroundOperations {
  quantiles: [{ example: string; knobs: Knobs }, QuantileScene];
  stack: [{ example: string; knobs: Knobs; samples: number }, Stacks];
}
