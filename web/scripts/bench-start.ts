// Prints the page's size and its time to be ready, beside those of any other builds named in BESIDE.

import { readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "./bench/cases";
import { fixed, isWanted, median, repeat, row } from "./bench/figures";
import { secondsToReady } from "./bench/page";

if (!isWanted("Starting")) process.exit();

const others = process.env.BESIDE ? process.env.BESIDE.split(delimiter) : [];
const pages = ["dist/index.html", ...others].map((name) => ({
  name,
  file: resolve(root, name),
  times: [] as number[],
}));

// The pages take turns, so that a busy spell on the machine slows them alike.
await repeat(9, async () => {
  for (const { file, times } of pages) times.push(await secondsToReady(file));
});

console.log(row("Page", "Gzipped, MB", "Ready, median s", "Fastest, s"));
console.log("|---|---:|---:|---:|");
for (const { name, file, times } of pages) {
  const megabytes = gzipSync(readFileSync(file)).length / 1e6;
  console.log(row(name, ...[megabytes, median(times), Math.min(...times)].map(fixed)));
}
