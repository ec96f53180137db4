// Three kinds of test, from the cheapest to the most like a user's first visit.
// A new context means a new process, which compiles the engine again, and that costs more than most tests do.

import { test as base, expect } from "@playwright/test";
import { chromiumOptions } from "../scripts/browsers";
import { fromDisk } from "./helpers";

export { expect };

/** Runs in a new tab of a context that tests share. */
export const test = base.extend({
  /** The keeper stays open, since V8 keeps compiled WebAssembly only while some page holds it. */
  shared: [
    async ({ browser }, use, { project }) => {
      const context = await browser.newContext();
      context.setDefaultTimeout(project.use.actionTimeout);
      const keeper = await context.newPage();
      await keeper.goto(fromDisk);
      await use({ context, keeper });
      await context.close();
    },
    { scope: "worker", auto: true },
  ],

  context: async ({ shared: { context, keeper }, colorScheme, hasTouch, viewport }, use) => {
    expect({ colorScheme, hasTouch, viewport }, "test.use needs isolatedTest").toEqual({
      colorScheme: "light",
      hasTouch: false,
      viewport: keeper.viewportSize(),
    });
    await use(context);
    for (const page of context.pages()) {
      if (page !== keeper) await page.close();
    }
    await context.clearPermissions();
    await context.setOffline(false);
  },
});

/** Has a context of its own, for what would outlast a tab: test.use, page.clock, and a context's routes and scripts. */
export const isolatedTest = test.extend({
  context: async ({ browser }, use) => {
    const context = await browser.newContext();
    await use(context);
    await context.close();
  },
});

/** Runs in the whole browser with its ordinary flags, where a frame has a process of its own. */
export const ordinaryTest = base.extend({ launchOptions: [chromiumOptions(), { scope: "worker" }] });
