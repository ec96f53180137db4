import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import type { Spec, Study } from "../../src/api";

export const root = resolve("..");

/** Writes a simulated design through an awk program, once. */
function made(name: string, design: string, rows: number, awk: string): string {
  const path = `${root}/build/bench/${name}.csv`;
  if (!existsSync(path)) {
    mkdirSync(`${root}/build/bench`, { recursive: true });
    const script = `"$1" simulate --design ${design} --n ${rows} --write /dev/stdout | awk -F, -v CONVFMT=%.9g "$2" > "$3"`;
    execFileSync("sh", ["-c", script, "sh", `${root}/dist/rkd`, awk, `${path}.part`]);
    renameSync(`${path}.part`, path);
  }
  return path;
}

/**
 * The paper's design with eight decimals, and any filler columns first.
 * The outcome is raised by 2, since one negative value would withhold the Lorenz effect and its work.
 */
export function sample(rows: number, fillers = 0): string {
  const awk = `{ for (i = 1; i <= ${fillers}; i++) printf "%s,", NR == 1 ? "z" i : int(rand() * 1e9) / 1e3 }
    NR == 1 { print "x,y"; next } { printf "%.8f,%.8f\\n", $1, $2 + 2 }`;
  return made(`${rows}x${fillers + 2}`, "paper", rows, awk);
}

/** The benefit design, with an age, 50 states of 16 counties each, and 50,000 firms. */
export function claims(rows: number): string {
  const awk = `NR == 1 { print "wage,weeks,age,state,county,firm"; next } { county = int(rand() * 800)
    printf "%.2f,%.4f,%d,s%d,c%d,f%d\\n", $1 + 4575, $2, 20 + rand() * 45, county % 50, county, rand() * 50000 }`;
  return made(`claims${rows}`, "ui", rows, awk);
}

/** A million of the same claims, with six outcomes. */
function outcomes(): string {
  const awk = `NR == 1 { print "wage,weeks,y2,y3,y4,y5,y6"; next }
    { printf "%.2f,%.4f", $1 + 4575, $2; for (i = 2; i <= 6; i++) printf ",%.2f", $2 * (1 + rand()); print "" }`;
  return made("outcomes", "ui", 1e6, awk);
}

/** One call of the API, and the command of the same name. */
export type Work = { call: "estimate" | "diagnose"; input: Spec } | { call: "compare"; input: Study };

export interface Case {
  name: string;
  file: () => string;
  work: Work;
  runs: number;
  /** Times a second run in the same engine, once V8 has compiled the code. */
  warm?: boolean;
  /** Leaves out of the time both the reading and an estimate of this spec, which comes first. */
  after?: Spec;
  /** What the time is divided by, and the most that the ratio should be. A case as the peer is the row above. */
  target?: { peer: Peer | Case; ratio: number };
}

/** A task for R. read.csv is on the million rows of the same kind. */
export type Peer = "pfnb" | "read.csv" | "read.csv, claims";

const design: Spec = { outcome: "y", running: "x", kink: 0, slopeLeft: -1, slopeRight: 1 };
const benefit: Spec = { outcome: "weeks", running: "wage", kink: 4575, slopeLeft: 0.04, slopeRight: 0 };
const estimate = (input: Spec): Work => ({ call: "estimate", input });
export const fourEffects = estimate(benefit);
const percentiles = Array.from({ length: 99 }, (_, i) => (i + 1) / 100);

const lorenz: Case = {
  name: "100,000 rows: read, 99 fits, Lorenz band on all 99",
  file: () => sample(1e5),
  work: estimate({ ...design, effects: ["lorenz"], bandwidth: 0.3, quantiles: percentiles }),
  runs: 5,
  target: { peer: "pfnb", ratio: 1 / 2 },
};

function onClaims(name: string, work: Work, ratio: number, rows = 1e6): Case {
  return {
    name: `Claims: ${name}`,
    file: () => claims(rows),
    work,
    runs: 3,
    target: { peer: "read.csv, claims", ratio },
  };
}

const meanOnly: Spec = { ...benefit, effects: ["mean"] };
const sixOutcomes = ["weeks", "y2", "y3", "y4", "y5", "y6"].map((outcome) => ({ spec: { outcome } }));

const meanAgain = (change: string, changed: Partial<Spec>): Case => ({
  ...onClaims(`the mean again, ${change}`, estimate({ ...meanOnly, ...changed }), 0.05),
  after: meanOnly,
});

const million: Case = {
  name: "1,000,000 rows: four effects",
  file: () => sample(1e6),
  work: estimate(design),
  runs: 3,
  target: { peer: "read.csv", ratio: 2 },
};

const oneOutcome: Case = { name: "Six outcomes: the mean of one", file: outcomes, work: estimate(meanOnly), runs: 3 };

export const cases: Case[] = [
  onClaims("the mean", estimate(meanOnly), 0.2),
  onClaims("four effects", fourEffects, 0.5),
  onClaims("honest, four effects", estimate({ ...benefit, method: "honest" }), 1),
  onClaims(
    "diagnose, with age and states",
    { call: "diagnose", input: { ...benefit, covariates: ["age", "state"] } },
    1.2,
  ),
  meanAgain("at a bandwidth of 1,000", { bandwidth: 1000 }),
  meanAgain("at order 3", { order: 3 }),
  meanAgain("with another kernel", { kernel: "triangular" }),
  lorenz,
  { ...lorenz, name: "100,000 rows: the same, run a second time", warm: true },
  {
    name: "1,000,000 rows: mean",
    file: () => sample(1e6),
    work: estimate({ ...design, effects: ["mean"] }),
    runs: 5,
    target: { peer: "read.csv", ratio: 1 / 2 },
  },
  million,
  {
    name: "10,000,000 rows: four effects",
    file: () => sample(1e7),
    work: estimate(design),
    runs: 1,
    target: { peer: million, ratio: 13 },
  },
  { name: "1,000,000 rows by 50 columns: four effects", file: () => sample(1e6, 48), work: estimate(design), runs: 1 },
  {
    name: "Method paper, 4,000 rows: four effects",
    file: () => sample(4000),
    work: estimate({ ...design, method: "paper" }),
    runs: 3,
    target: { peer: "read.csv", ratio: 2 },
  },
  onClaims("mean, with age, states and counties", estimate({ ...meanOnly, covariates: ["age", "state", "county"] }), 1),
  onClaims("mean, with age and firms", estimate({ ...meanOnly, covariates: ["age", "firm"] }), 1),
  onClaims("paper, four effects, 100,000 rows", estimate({ ...benefit, method: "paper" }), 2, 1e5),
  onClaims("cct", estimate({ ...benefit, method: "cct" }), 0.3),
  oneOutcome,
  {
    name: "Six outcomes: their means compared",
    file: outcomes,
    work: { call: "compare", input: { spec: meanOnly, columns: sixOutcomes } },
    runs: 3,
    target: { peer: oneOutcome, ratio: 3 },
  },
];
