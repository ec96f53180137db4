// WebKit is Safari's engine. It is strictest with a page that is opened from disk, so these tests start there.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { findWebKit } from "../scripts/browsers";
import { expectSame, fromDisk, native, panel, path, spec } from "./helpers";
import { withWebKit } from "./webkit";

const programs = findWebKit();
const absent = "WebKit's driver is not installed: apt-get install webkit2gtk-driver xvfb xauth, or set WEBKIT_DRIVER";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  webkit: async ({}, use) => {
    if (!programs) throw new Error(absent);
    await withWebKit(programs, use);
  },
});

test.skip(!programs && !process.env.CI, absent);
// In turn, since two that start together can pick the same display.
test.describe.configure({ mode: "default" });

function hostPage(html) {
  const file = test.info().outputPath("host.html");
  writeFileSync(file, `<!doctype html><meta charset="utf-8">${html}`);
  return pathToFileURL(file).href;
}

const textOf = (webkit) => webkit.evaluate(() => document.querySelector("#app").textContent);
const count = (webkit, selector) => webkit.evaluate((selector) => document.querySelectorAll(selector).length, selector);
const openTab = (webkit, title) =>
  webkit.evaluate(
    (title) => [...document.querySelectorAll("[role=tab]")].find((tab) => tab.textContent === title).click(),
    title,
  );

test("the page reads a file and draws the four effects in WebKit", async ({ webkit }) => {
  await webkit.goto(`${fromDisk}#${new URLSearchParams(spec)}`);
  await expect.poll(() => textOf(webkit)).toContain("settings are in place");
  await webkit.choose(panel);
  await expect.poll(() => count(webkit, ".lead .plot svg, [data-summary] .plot svg")).toBe(4);
  for (const [title, card] of [
    ["Data", ".sketch"],
    ["Lorenz curve", "[data-effect=lorenz]"],
    ["Distribution", "[data-effect=distribution]"],
    ["Quantiles", "[data-effect=quantile]"],
    ["Mean", "[data-effect=mean]"],
  ]) {
    await openTab(webkit, title);
    await expect.poll(() => count(webkit, `${card} .plot svg`), title).toBe(1);
  }
  const shown = await webkit.evaluate(() => document.querySelector("[data-effect=mean] td").textContent);
  expect(shown).toBe(native(panel, spec).effects[0].points[0].estimate.toFixed(2));
});

test("the element estimates on its host's data in WebKit", async ({ webkit }) => {
  // A page on disk cannot fetch its neighbours, so the address holds the data.
  const src = `data:text/csv;base64,${readFileSync(panel, "base64")}`;
  await webkit.goto(
    hostPage(`<script>addEventListener("rkd-result", ({ detail }) => { window.result = JSON.stringify(detail); })</script>
      <script src="${pathToFileURL(path("dist/embed.js"))}"></script>
      <rkd-lab src="${src}" outcome="y" running="x" kink="0" slope-left="0.5" slope-right="2.5"></rkd-lab>`),
  );
  const result = () => webkit.evaluate(() => window.result);
  await expect.poll(result, { timeout: 60_000 }).toBeTruthy();
  expectSame(JSON.parse(await result()), native(panel, spec));
});

test("the API reads a Blob of several parts and estimates in WebKit", async ({ webkit }) => {
  // Nor can it import them, so the module stands in the page.
  const library = readFileSync(path("dist/rkd.js"), "utf8");
  await webkit.goto(hostPage(`<script type="module">${library}; window.start = start;</script>`));
  const answer = await webkit.evaluate(
    async (text, spec) => {
      const rkd = await window.start();
      const large = await rkd.read(new Blob(["x,y\n", "0.123456,7.654321\n".repeat(300_000)]));
      const result = await rkd.estimate(await rkd.read(new Blob([text])), spec);
      return JSON.stringify({ rows: large.rows, result });
    },
    readFileSync(panel, "utf8"),
    spec,
  );
  expectSame(JSON.parse(answer), { rows: 300_000, result: native(panel, spec) });
});
