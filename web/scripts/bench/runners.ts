// Each runner times one run, in a process of its own. Peak memory is read from Linux's /proc.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "@playwright/test";
import type { Rkd, RunOptions, Table } from "../../src/api";
import { chromiumOptions } from "../browsers";
import { go } from "../notices";
import { type Case, root, type Work } from "./cases";

export interface Timing {
  seconds: number;
  /** The longest time without a progress report, which bounds the wait for Cancel. */
  silence: number;
}

const output = (command: string, args: string[], env = process.env): string =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28, env });

/** What timeApi needs of a case. It crosses as JSON. */
type Timed = Pick<Case, "work" | "warm" | "after">;
const timed = ({ work, warm, after }: Timed): string => JSON.stringify({ work, warm, after });

/** Runs in Node or in the page, so it uses nothing from outside itself. */
async function timeApi(rkd: Rkd, data: Blob | Uint8Array, { work, warm, after }: Timed): Promise<Timing> {
  const run = async (table: Table, options: RunOptions): Promise<void> => {
    if (work.call === "compare") await rkd.compare(table, work.input, options);
    else if (work.call === "diagnose") await rkd.diagnose(table, work.input, options);
    else if ((await rkd.estimate(table, work.input, options)).effects.some(({ tests }) => !tests.significance))
      throw new Error("an effect was withheld, so its time means nothing");
  };
  if (warm) await run(await rkd.read(data), {});
  const open = after && (await rkd.read(data));
  if (open) await rkd.estimate(open, after);
  const start = performance.now();
  let last = start;
  let silence = 0;
  const onProgress = (): void => {
    silence = Math.max(silence, performance.now() - last);
    last = performance.now();
  };
  await run(open ?? (await rkd.read(data, { onProgress })), { onProgress });
  onProgress();
  return { seconds: (last - start) / 1000, silence: silence / 1000 };
}

export function inNode(file: string, what: Timed): Timing {
  const script = `import { start } from ${JSON.stringify(`${root}/dist/rkd.js`)};
    import { readFileSync } from "node:fs";
    const timing = await (${timeApi})(await start(), readFileSync(${JSON.stringify(file)}), ${timed(what)});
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

export async function peakOfTab(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = (pid: number): number =>
    1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id)));
}

export const inChromium = (file: string, what: Timed): Promise<Timing & { bytes: number }> =>
  withPage(async (page, browser) => {
    await page.setContent("<input type=file>");
    await page.setInputFiles("input", file);
    await page.addScriptTag({
      type: "module",
      content: `${readFileSync(`${root}/dist/rkd.js`, "utf8")}; globalThis.started = start();`,
    });
    await page.waitForFunction("globalThis.started");
    const timing: Timing = await page.evaluate(
      `started.then((rkd) => (${timeApi})(rkd, document.querySelector("input").files[0], ${timed(what)}))`,
    );
    return { ...timing, bytes: await peakOfTab(browser) };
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
