// Times the WebAssembly build, the native build and R, and prints the tables of docs/performance.md.
// ONLY=text keeps the cases whose names hold that text.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { gzipSync } from "node:zlib";
import { cases, root, sample } from "./bench/cases";
import { inChromium, inNode, inR, inThePage, natively, solver } from "./bench/runners";

async function repeat<T>(runs: number, run: () => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let i = 0; i < runs; i++) results.push(await run());
  return results;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;
const fixed = (value: number): string => value.toFixed(2);
const milliseconds = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;

const peers = {
  pfnb: median(await repeat(5, () => inR("pfnb", sample(1e5)))),
  "read.csv": median(await repeat(5, () => inR("read.csv", sample(1e6)))),
};
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
console.log(`R: rq.fit.pfnb ${fixed(peers.pfnb)} s, read.csv ${fixed(peers["read.csv"])} s\n`);
console.log(row("Work", "Chromium, s", "Node, s", "Native, s", "Divided by", "Ratio in Chromium", "In Node", "Target"));
console.log("|---|---:|---:|---:|---|---:|---:|---:|");

const alone = await solver();
const ratios = [alone.chromium, alone.node].map((seconds) => fixed(seconds / peers.pfnb));
console.log(row("100,000 rows: 99 fits, solver alone", ...Object.values(alone).map(fixed), "pfnb", ...ratios, "0.33"));

const responsiveness = [
  row("Work", "Tab's peak memory, GB", "Longest main-thread task", "Longest wait for Cancel"),
  "|---|---:|---:|---:|",
];
let million = [Number.NaN, Number.NaN];
for (const { name, file, spec, runs, target, warm } of cases.filter(({ name }) =>
  name.includes(process.env.ONLY ?? ""),
)) {
  const path = file();
  const browser = await repeat(runs, () => inChromium(path, spec, warm));
  const times = [browser, await repeat(runs, () => inNode(path, spec, warm))].map((all) =>
    median(all.map(({ seconds }) => seconds)),
  );
  if (name === "1,000,000 rows: four effects") million = times;
  const ratio = (seconds: number, i: number): string =>
    target ? fixed(seconds / (target.peer === "million" ? (million[i] ?? 0) : peers[target.peer])) : "";
  const peer = target?.peer === "million" ? "the row above" : (target?.peer ?? "");
  console.log(
    row(
      name,
      ...times.map(fixed),
      fixed(median(await repeat(runs, () => natively(path, spec)))),
      peer,
      ...times.map(ratio),
      String(target?.ratio ?? ""),
    ),
  );
  const page = await inThePage(path, spec);
  const peak = Math.max(page.bytes, ...browser.map(({ bytes }) => bytes));
  const task = page.longestTask > 0 ? milliseconds(page.longestTask) : "under 50 ms";
  responsiveness.push(
    row(name, fixed(peak / 1e9), task, milliseconds(Math.max(...browser.map(({ silence }) => silence)))),
  );
}
console.log(`\n${responsiveness.join("\n")}`);
console.log(`\ndist/index.html: ${fixed(gzipSync(readFileSync(`${root}/dist/index.html`)).length / 1e6)} MB gzipped`);
