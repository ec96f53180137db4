// Watches the page's main thread through a whole visit.
// Playwright would add long tasks of its own, to record the page's text and to find its elements, so Puppeteer drives it.

import { setTimeout as sleep } from "node:timers/promises";
import { launch, type Page } from "puppeteer-core";
import { chromiumOptions } from "../browsers";

/** A new browser keeps both cores busy for about this many milliseconds. */
const browserStart = 2500;

const watchTasks = `globalThis.longest = 0;
  new PerformanceObserver((list) => {
    for (const task of list.getEntries()) longest = Math.max(longest, task.duration);
  }).observe({ type: "longtask", buffered: true })`;

const has = (selector: string): string => `document.querySelector(${JSON.stringify(selector)}) !== null`;

async function until(page: Page, condition: string): Promise<void> {
  const deadline = performance.now() + 300_000;
  do {
    if (performance.now() > deadline) throw new Error(`the page never came to ${condition}`);
    await sleep(300);
  } while (!(await page.evaluate(condition)));
}

const untilDrawn = (page: Page): Promise<void> => until(page, `!(${has(".progress, [aria-busy=true], .plot:empty")})`);

/** Clicks as a user does, since a script's own click would not count as a task. */
async function click(page: Page, selector: string): Promise<void> {
  const box = await page.$eval(selector, (element) => element.getBoundingClientRect().toJSON());
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}

async function chooseFile(page: Page, file: string): Promise<void> {
  await (await page.$("input[type=file]"))?.uploadFile(file);
  await until(page, has(".settings .go"));
  // A complete form runs by itself, but a very large file waits for the button.
  await click(page, ".settings .go > button");
}

/**
 * Loads the page, opens a file or else the first example, and visits every tab of the results.
 * It returns the longest task in seconds, and 0 if all are under 50 ms.
 */
export async function longestTask(address: string, file?: string): Promise<number> {
  const { executablePath, args } = chromiumOptions();
  const defaultViewport = { width: 1280, height: 800 };
  const browser = await launch({
    executablePath,
    args: [...args, "--no-sandbox"],
    defaultViewport,
    networkEnabled: false,
  });
  try {
    const page = await browser.newPage();
    await page.evaluateOnNewDocument(watchTasks);
    await sleep(browserStart);
    await page.goto(address);
    await until(page, has(".example"));
    await (file ? chooseFile(page, file) : click(page, ".example"));
    await until(page, has(".other-methods[aria-busy=false]"));
    const next = "[role=tab][aria-selected=true] + [role=tab]";
    while (await page.evaluate(has(next))) {
      await click(page, next);
      await untilDrawn(page);
    }
    return Number(await page.evaluate("longest")) / 1000;
  } finally {
    await browser.close();
  }
}
