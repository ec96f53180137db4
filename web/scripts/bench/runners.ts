// Each runner times one run, in a process of its own. Peak memory is read from Linux's /proc.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "@playwright/test";
import type { Rkd, RunOptions, Spec } from "../../src/api";
import { chromiumOptions } from "../browsers";
import { go } from "../notices";
import { root, type Work } from "./cases";

export interface Timing {
  seconds: number;
  /** The longest time without a progress report, which bounds the wait for Cancel. */
  silence: number;
}

const output = (command: string, args: string[], env = process.env): string =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28, env });

/** Runs in Node or in the page, so it uses nothing from outside itself. */
async function timeApi(rkd: Rkd, data: Blob | Uint8Array, work: Work, warm: boolean): Promise<Timing> {
  const run = async (options: RunOptions): Promise<void> => {
    const table = await rkd.read(data, options);
    if (work.call === "compare") await rkd.compare(table, work.input, options);
    else if (work.call === "diagnose") await rkd.diagnose(table, work.input, options);
    else if ((await rkd.estimate(table, work.input, options)).effects.some(({ tests }) => !tests.significance))
      throw new Error("an effect was withheld, so its time means nothing");
  };
  if (warm) await run({});
  const start = performance.now();
  let last = start;
  let silence = 0;
  const onProgress = (): void => {
    silence = Math.max(silence, performance.now() - last);
    last = performance.now();
  };
  await run({ onProgress });
  onProgress();
  return { seconds: (last - start) / 1000, silence: silence / 1000 };
}

export function inNode(file: string, work: Work, warm = false): Timing {
  const script = `import { start } from ${JSON.stringify(`${root}/dist/rkd.js`)};
    import { readFileSync } from "node:fs";
    const timing = await (${timeApi})(await start(), readFileSync(${JSON.stringify(file)}), ${JSON.stringify(work)}, ${warm});
    console.log(JSON.stringify(timing));`;
  return JSON.parse(output("node", ["--input-type=module", "-e", script]));
}

export function natively(file: string, { call, input }: Work, cores?: number): number {
  const settings = `${root}/build/bench/settings.json`;
  writeFileSync(settings, JSON.stringify(input));
  const env = cores ? { ...process.env, GOMAXPROCS: String(cores) } : process.env;
  const start = performance.now();
  output(
    `${root}/dist/rkd`,
    [call, file, call === "compare" ? "--study" : "--spec", settings, "--format", "json"],
    env,
  );
  return (performance.now() - start) / 1000;
}

export async function withPage<T>(work: (page: Page, browser: Browser) => Promise<T>): Promise<T> {
  const browser = await chromium.launch(chromiumOptions());
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    return await work(page, browser);
  } finally {
    await browser.close();
  }
}

async function peakOfTab(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = (pid: number): number =>
    1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id)));
}

export const inChromium = (file: string, work: Work, warm = false): Promise<Timing & { bytes: number }> =>
  withPage(async (page, browser) => {
    await page.setContent("<input type=file>");
    await page.setInputFiles("input", file);
    await page.addScriptTag({
      type: "module",
      content: `${readFileSync(`${root}/dist/rkd.js`, "utf8")}; globalThis.started = start();`,
    });
    await page.waitForFunction("globalThis.started");
    const timing: Timing = await page.evaluate(
      `started.then((rkd) => (${timeApi})(rkd, document.querySelector("input").files[0], ${JSON.stringify(work)}, ${warm}))`,
    );
    return { ...timing, bytes: await peakOfTab(browser) };
  });

/** Drives the page itself from file to charts, and returns its main thread's longest task (0 if under 50 ms) and the tab's peak memory. */
export const inThePage = (file: string, spec: Spec): Promise<{ longestTask: number; bytes: number }> =>
  withPage(async (page, browser) => {
    await page.goto(
      `file://${root}/dist/index.html#${new URLSearchParams(Object.entries(spec).map(([key, value]) => [key, String(value)]))}`,
    );
    await page.waitForSelector("text=settings are in place");
    await page.evaluate(`globalThis.longest = 0;
      new PerformanceObserver((list) => { for (const task of list.getEntries()) longest = Math.max(longest, task.duration); }).observe({ type: "longtask" })`);
    await page.setInputFiles("input[type=file]", file);
    // A complete form runs by itself, but a very large file waits for the button.
    await page.getByRole("button", { name: "Estimate", exact: true }).click();
    await page.getByRole("tab", { name: "Export" }).waitFor();
    await page.waitForSelector(".lead .plot svg");
    await page.waitForTimeout(1000); // for the other charts
    return { longestTask: (await page.evaluate<number>("longest")) / 1000, bytes: await peakOfTab(browser) };
  });

const solverArguments = ["-test.run=^$", "-test.bench=Percentiles", "-test.benchtime=5x"];
const perOperation = (report: string): number => Number(/(\d+) ns\/op/.exec(report)?.[1]) / 1e9;

/** Times the quantile solver alone, by its Go benchmark. */
export async function solver(): Promise<{ chromium: number; node: number; native: number }> {
  const support = `${go("env", "GOROOT")}/lib/wasm`;
  const report = await withPage(async (page) => {
    const lines: string[] = [];
    page.on("console", (message) => lines.push(message.text()));
    await page.setContent("<input type=file>");
    await page.setInputFiles("input", `${root}/build/solver.wasm`);
    await page.addScriptTag({ path: `${support}/wasm_exec.js` });
    await page.evaluate(`(async () => {
      const go = Object.assign(new Go(), { argv: ${JSON.stringify(["solver", ...solverArguments])} });
      const bytes = await document.querySelector("input").files[0].arrayBuffer();
      await go.run((await WebAssembly.instantiate(bytes, go.importObject)).instance);
    })()`);
    return lines.join("\n");
  });
  return {
    chromium: perOperation(report),
    node: perOperation(
      output("node", [`${support}/wasm_exec_node.js`, `${root}/build/solver.wasm`, ...solverArguments], {
        PATH: process.env.PATH,
      }),
    ),
    native: perOperation(output(`${root}/build/solver`, solverArguments)),
  };
}

export function inR(task: "read.csv" | "pfnb", file: string): number {
  try {
    return Number(output("Rscript", ["scripts/bench/peer.R", task, file]));
  } catch (cause) {
    throw new Error("The benchmark needs R and quantreg (apt-get install r-base-core r-cran-quantreg).", { cause });
  }
}
