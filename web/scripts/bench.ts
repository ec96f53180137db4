// Times the WebAssembly build, the native build and R, and prints the tables of docs/performance.md.
// ONLY=pattern keeps the rows whose names match it, IN=chromium,node,native,page the places named, and RUNS=1 runs each once.

import { cpus } from "node:os";
import { type Case, cases, claims, fourEffects, type Peer, sample } from "./bench/cases";
import { fixed, isWanted, median, milliseconds, most, once, repeat, row, runsIn } from "./bench/figures";
import { builtPage, linkTo, peakInThePage, secondsToFirstNumber } from "./bench/page";
import { inChromium, inNode, inR, natively, solver, type Timing } from "./bench/runners";
import { longestTask } from "./bench/tasks";

/** Seconds, or NaN where nothing ran. */
interface Times {
  chromium: number;
  node: number;
  native: number;
}

const peerTasks: Record<Peer, () => number> = {
  pfnb: () => inR("pfnb", sample(1e5)),
  "read.csv": () => inR("read.csv", sample(1e6)),
  "read.csv, claims": () => inR("read.csv", claims(1e6)),
};
const notes: string[] = [];

const timesInR = once(async (peer: Peer): Promise<Times> => {
  const seconds = median(await repeat(3, peerTasks[peer]));
  notes.push(`R, ${peer}: ${fixed(seconds)} s`);
  return { chromium: seconds, node: seconds, native: seconds };
});

const measure = once(async (timed: Case) => {
  const { work, runs, after } = timed;
  const file = timed.file();
  const inBrowser = runsIn("chromium") ? await repeat(runs, () => inChromium(file, timed)) : [];
  const inNodeJs = runsIn("node") ? await repeat(runs, () => inNode(file, timed)) : [];
  // The command keeps nothing between estimates.
  const inCommand = runsIn("native") && !after ? await repeat(runs, () => natively(file, work)) : [];
  const middle = (timings: Timing[]): number => median(timings.map(({ seconds }) => seconds));
  return { inBrowser, chromium: middle(inBrowser), node: middle(inNodeJs), native: median(inCommand) };
});

async function againstTarget(times: Times, { peer, ratio }: NonNullable<Case["target"]>): Promise<string[]> {
  const isInR = typeof peer === "string";
  const base = await (isInR ? timesInR(peer) : measure(peer));
  const ratios = [times.chromium / base.chromium, times.node / base.node];
  return [isInR ? peer : "the row above", ...ratios.map(fixed), String(ratio)];
}

async function printTimes(name: string, times: Times, target: Case["target"]): Promise<void> {
  const ratios = target ? await againstTarget(times, target) : ["", "", "", ""];
  console.log(row(name, ...[times.chromium, times.node, times.native].map(fixed), ...ratios));
}

/** The worst of several visits. */
async function longestOf(runs: number, address: string, file?: string): Promise<string> {
  const seconds = most(await repeat(runs, () => longestTask(address, file)));
  return seconds > 0 ? milliseconds(seconds) : "under 50 ms";
}

async function responsivenessOf(timed: Case): Promise<string> {
  const { name, work, after } = timed;
  const { inBrowser } = await measure(timed);
  const isDriven = runsIn("page") && work.call === "estimate" && !after;
  const inPage = isDriven ? [await peakInThePage(timed.file(), work.input)] : [];
  const peak = most([...inBrowser.map(({ bytes }) => bytes), ...inPage]);
  const task = isDriven ? await longestOf(timed.runs, linkTo(work.input), timed.file()) : "";
  return row(name, fixed(peak / 1e9), task, milliseconds(most(inBrowser.map(({ silence }) => silence))));
}

/** The two take turns, so that a busy spell on the machine slows them alike. */
async function compareCores(): Promise<string> {
  const pairs = await repeat(5, () => ({
    one: natively(claims(1e6), fourEffects, 1),
    two: natively(claims(1e6), fourEffects, 2),
  }));
  const one = median(pairs.map((pair) => pair.one));
  const two = median(pairs.map((pair) => pair.two));
  return `${fixed(one)} s on one, ${fixed(two)} s on two, ${fixed(one / two)} times faster, against a target of 1.5`;
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log(row("Work", "Chromium, s", "Node, s", "Native, s", "Divided by", "Ratio in Chromium", "In Node", "Target"));
console.log("|---|---:|---:|---:|---|---:|---:|---:|");

const click = "Example: from a click to its first number";
if (isWanted(click)) {
  const times = { chromium: median(await repeat(5, secondsToFirstNumber)), node: Number.NaN, native: Number.NaN };
  await printTimes(click, times, { peer: "read.csv, claims", ratio: 0.2 });
}

const responsiveness = [
  row("Work", "Tab's peak memory, GB", "Longest main-thread task", "Longest wait for Cancel"),
  "|---|---:|---:|---:|",
];
const visit = "Example: a visit to every tab";
if (isWanted(visit) && runsIn("page")) responsiveness.push(row(visit, "", await longestOf(5, builtPage), ""));
for (const timed of cases.filter(({ name }) => isWanted(name))) {
  await printTimes(timed.name, await measure(timed), timed.target);
  responsiveness.push(await responsivenessOf(timed));
}

const alone = "100,000 rows: 99 fits, solver alone";
if (isWanted(alone)) await printTimes(alone, await solver(), { peer: "pfnb", ratio: 0.33 });

console.log(`\n${responsiveness.join("\n")}\n`);

const cores = "Two cores: the command's four effects on the claims";
if (isWanted(cores)) notes.push(`${cores}: ${await compareCores()}`);
console.log(notes.join("\n"));
