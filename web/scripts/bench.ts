// Times the WebAssembly build, the native build and R, and prints the tables of docs/performance.md.
// ONLY=pattern keeps the cases whose names match it, and RUNS=1 runs each once.

import { cpus } from "node:os";
import { cases, claims, fourEffects, sample } from "./bench/cases";
import { fixed, median, milliseconds, repeat, row } from "./bench/figures";
import { inChromium, inNode, inR, inThePage, natively, solver } from "./bench/runners";

const peers = {
  pfnb: median(await repeat(5, () => inR("pfnb", sample(1e5)))),
  "read.csv": median(await repeat(5, () => inR("read.csv", sample(1e6)))),
  "read.csv, claims": median(await repeat(3, () => inR("read.csv", claims(1e6)))),
};
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
console.log(
  `R: rq.fit.pfnb ${fixed(peers.pfnb)} s, read.csv ${fixed(peers["read.csv"])} s, on the claims ${fixed(peers["read.csv, claims"])} s\n`,
);
console.log(row("Work", "Chromium, s", "Node, s", "Native, s", "Divided by", "Ratio in Chromium", "In Node", "Target"));
console.log("|---|---:|---:|---:|---|---:|---:|---:|");

const alone = await solver();
const ratios = [alone.chromium, alone.node].map((seconds) => fixed(seconds / peers.pfnb));
console.log(row("100,000 rows: 99 fits, solver alone", ...Object.values(alone).map(fixed), "pfnb", ...ratios, "0.33"));

const responsiveness = [
  row("Work", "Tab's peak memory, GB", "Longest main-thread task", "Longest wait for Cancel"),
  "|---|---:|---:|---:|",
];
let above = [Number.NaN, Number.NaN];
for (const { name, file, work, runs, target, warm } of cases.filter(({ name }) =>
  new RegExp(process.env.ONLY ?? "").test(name),
)) {
  const path = file();
  const browser = await repeat(runs, () => inChromium(path, work, warm));
  const node = await repeat(runs, () => inNode(path, work, warm));
  const times = [browser, node].map((all) => median(all.map(({ seconds }) => seconds)));
  const native = median(await repeat(runs, () => natively(path, work)));
  const ratio = (seconds: number, i: number): string =>
    target ? fixed(seconds / (target.peer === "the row above" ? (above[i] ?? 0) : peers[target.peer])) : "";
  console.log(
    row(name, ...times.map(fixed), fixed(native), target?.peer ?? "", ...times.map(ratio), String(target?.ratio ?? "")),
  );
  above = times;

  const page = work.call === "estimate" ? await inThePage(path, work.input) : undefined;
  const peak = Math.max(page?.bytes ?? 0, ...browser.map(({ bytes }) => bytes));
  const task = page && (page.longestTask > 0 ? milliseconds(page.longestTask) : "under 50 ms");
  const silence = Math.max(...browser.map((timing) => timing.silence));
  responsiveness.push(row(name, fixed(peak / 1e9), task ?? "", milliseconds(silence)));
}
console.log(`\n${responsiveness.join("\n")}`);

const onCores = async (cores: number): Promise<number> =>
  median(await repeat(5, () => natively(claims(1e6), fourEffects, cores)));
const [one, two] = [await onCores(1), await onCores(2)];
console.log(
  `\nThe command, four effects on the claims: ${fixed(one)} s on one core, ${fixed(two)} s on two, ${fixed(one / two)} times faster`,
);
