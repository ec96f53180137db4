import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import type { Spec } from "../../src/api";

export const root = resolve("..");

/**
 * Writes a sample of the paper's design once, with eight decimals and any filler columns first.
 * The outcome is raised by 2, since one negative value would withhold the Lorenz effect and its work.
 */
export function sample(rows: number, fillers = 0): string {
  const path = `${root}/build/bench/${rows}x${fillers + 2}.csv`;
  if (!existsSync(path)) {
    mkdirSync(`${root}/build/bench`, { recursive: true });
    const awk = `{ for (i = 1; i <= ${fillers}; i++) printf "%s,", NR == 1 ? "z" i : int(rand() * 1e9) / 1e3 }
      NR == 1 { print "x,y"; next } { printf "%.8f,%.8f\\n", $1, $2 + 2 }`;
    const script = `"$1" simulate --design paper --n ${rows} --write /dev/stdout | awk -F, -v CONVFMT=%.9g "$2" > "$3"`;
    execFileSync("sh", ["-c", script, "sh", `${root}/dist/rkd`, awk, `${path}.part`]);
    renameSync(`${path}.part`, path);
  }
  return path;
}

export interface Case {
  name: string;
  file: () => string;
  spec: Spec;
  runs: number;
  /** Times a second run in the same engine, once V8 has compiled the code. */
  warm?: boolean;
  /** What the time is divided by, and the most that the ratio should be. */
  target?: { peer: "pfnb" | "read.csv" | "million"; ratio: number };
}

const design: Spec = { outcome: "y", running: "x", kink: 0, slopeLeft: -1, slopeRight: 1 };
const percentiles = Array.from({ length: 99 }, (_, i) => (i + 1) / 100);

const lorenz: Case = {
  name: "100,000 rows: read, 99 fits, Lorenz band on all 99",
  file: () => sample(1e5),
  spec: { ...design, effects: ["lorenz"], bandwidth: 0.3, quantiles: percentiles },
  runs: 5,
  target: { peer: "pfnb", ratio: 1 / 2 },
};

export const cases: Case[] = [
  lorenz,
  { ...lorenz, name: "100,000 rows: the same, run a second time", warm: true },
  {
    name: "1,000,000 rows: mean",
    file: () => sample(1e6),
    spec: { ...design, effects: ["mean"] },
    runs: 5,
    target: { peer: "read.csv", ratio: 1 / 2 },
  },
  {
    name: "1,000,000 rows: four effects",
    file: () => sample(1e6),
    spec: design,
    runs: 3,
    target: { peer: "read.csv", ratio: 2 },
  },
  {
    name: "10,000,000 rows: four effects",
    file: () => sample(1e7),
    spec: design,
    runs: 1,
    target: { peer: "million", ratio: 13 },
  },
  { name: "1,000,000 rows by 50 columns: four effects", file: () => sample(1e6, 48), spec: design, runs: 1 },
  {
    name: "Method paper, 4,000 rows: four effects",
    file: () => sample(4000),
    spec: { ...design, method: "paper" },
    runs: 3,
    target: { peer: "read.csv", ratio: 2 },
  },
];
