// Drives the page itself, from disk. Each call has a new browser, so nothing is cached.

import { pathToFileURL } from "node:url";
import type { Spec } from "../../src/api";
import { root } from "./cases";
import { peakOfTab, withPage } from "./runners";

export const builtPage = pathToFileURL(`${root}/dist/index.html`).href;

export const linkTo = (spec: Spec): string =>
  `${builtPage}#${new URLSearchParams(Object.entries(spec).map(([key, value]) => [key, String(value)]))}`;

/** Returns a script whose value is the page's clock at the moment that an element first appears. */
const whenShown = (selector: string): string => `new Promise((resolve) => {
  new MutationObserver((_, observer) => {
    if (!document.querySelector(${JSON.stringify(selector)})) return;
    observer.disconnect();
    resolve(performance.now());
  }).observe(document, { childList: true, subtree: true });
})`;

/** Times a page from the start of its loading until it can take a file. */
export const secondsToReady = (file: string): Promise<number> =>
  withPage(async (page) => {
    await page.addInitScript(`globalThis.ready = ${whenShown("input[type=file]")}`);
    await page.goto(pathToFileURL(file).href);
    return (await page.evaluate<number>("ready")) / 1000;
  });

/** Times a click on the benefit example, until the mean effect is in the page. */
export const secondsToFirstNumber = (): Promise<number> =>
  withPage(async (page) => {
    await page.goto(builtPage);
    await page.evaluate(`globalThis.shown = ${whenShown(".lead")};
      addEventListener("click", (event) => { globalThis.clicked = event.timeStamp; }, true)`);
    await page.getByRole("button", { name: "Unemployment benefit" }).click();
    return (await page.evaluate<number>("shown.then((time) => time - clicked)")) / 1000;
  });

/** Goes from a file to its charts and methods. It returns the tab's peak memory, in bytes. */
export const peakInThePage = (file: string, spec: Spec): Promise<number> =>
  withPage(async (page, browser) => {
    await page.goto(linkTo(spec));
    await page.waitForSelector("text=settings are in place");
    await page.setInputFiles("input[type=file]", file);
    // A complete form runs by itself, but a very large file waits for the button.
    await page.getByRole("button", { name: "Estimate", exact: true }).click();
    await page.getByRole("tab", { name: "Export" }).waitFor();
    await page.waitForSelector(".lead .plot svg");
    await page.waitForSelector(".other-methods[aria-busy=false]");
    return peakOfTab(browser);
  });
