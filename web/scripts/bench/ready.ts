// Times the page from the start of its loading, from disk, until it can take a file.

import { pathToFileURL } from "node:url";
import { withPage } from "./runners";

const watchForReady = `globalThis.ready = new Promise((resolve) => {
  new MutationObserver((_, observer) => {
    if (!document.querySelector("input[type=file]")) return;
    observer.disconnect();
    resolve(performance.now());
  }).observe(document, { childList: true, subtree: true });
})`;

/** Each call has a new browser, so nothing is cached. */
export const secondsToReady = (file: string): Promise<number> =>
  withPage(async (page) => {
    await page.addInitScript(watchForReady);
    await page.goto(pathToFileURL(file).href);
    return (await page.evaluate<number>("ready")) / 1000;
  });
