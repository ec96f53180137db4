import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { violationsOf } from "./axe";

export const path = (relative) => resolve("..", relative);
export const fromDisk = pathToFileURL(path("dist/index.html")).href;
export const panel = path("core/testdata/panel.csv");
export const spec = { outcome: "y", running: "x", kink: 0, slopeLeft: 0.5, slopeRight: 2.5 };
export const form = {
  Outcome: "y",
  "Running variable": "x",
  Kink: "0",
  "Slope on the left": "0.5",
  "Slope on the right": "2.5",
};

export function native(file, settings, command = "estimate") {
  const flags = Object.entries(settings).map(
    ([key, value]) =>
      `--${key.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}=${Array.isArray(value) ? JSON.stringify(value) : value}`,
  );
  return JSON.parse(execFileSync(path("dist/rkd"), [command, file, "--format=json", ...flags], { encoding: "utf8" }));
}

export function nativeComparison(file, study) {
  const saved = test.info().outputPath("native-study.json");
  writeFileSync(saved, JSON.stringify(study));
  return native(file, { study: saved }, "compare");
}

/** The two builds differ in their last bits, so numbers are compared to seven digits. */
export function expectSame(got, want, at = "result") {
  if (typeof want === "number") {
    if (!(Math.abs(got - want) <= 1e-7 * Math.abs(want) + 1e-12)) throw new Error(`${at} is ${got}, not ${want}`);
  } else if (want && typeof want === "object") {
    if (String(Object.keys(got)) !== String(Object.keys(want)))
      throw new Error(`${at} has the keys ${Object.keys(got)}, not ${Object.keys(want)}`);
    for (const key of Object.keys(want)) expectSame(got[key], want[key], `${at}.${key}`);
  } else if (got !== want) {
    throw new Error(`${at} is ${got}, not ${want}`);
  }
}

export const button = (view, name) => view.getByRole("button", { name, exact: true });

export const method = (view, name) => view.getByRole("radio", { name: `(${name})` });

export const choose = (view, file) => view.locator("input[type=file]").first().setInputFiles(file);

export async function fill(view, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = view.getByLabel(label, { exact: true });
    if ((await control.evaluate((element) => element.tagName)) === "SELECT") await control.selectOption(value);
    else await control.fill(value);
  }
}

export const tab = (view, name) => view.getByRole("tab", { name, exact: true });

export const openTab = (view, name) => tab(view, name).click();

/** Waits for a result of so many effects that is up to date, whichever panel is on show. */
export async function expectResult(view, count = 4) {
  const effects = view
    .locator(".results")
    .getByRole("tab")
    .filter({ hasNotText: /^(Overview|Checks|Export|Data)$/ });
  await expect(effects).toHaveCount(count);
  await expect(view.locator(".status-line").getByText("Out of date")).toHaveCount(0);
  await expect(view.locator(".status-line").getByRole("progressbar")).toHaveCount(0);
}

export async function estimate(view, count = 4) {
  await button(view, "Estimate").click();
  await expectResult(view, count);
}

export async function analyse(view, file = panel, values = form) {
  await choose(view, file);
  await fill(view, values);
  await estimate(view);
}

export async function download(page, control) {
  const [saved] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await saved.path());
}

/** Downloads the result, and leaves the Export panel on show. */
export async function resultOf(page, view = page) {
  await openTab(view, "Export");
  return JSON.parse(String(await download(page, button(view, "JSON"))));
}

export async function expectAccessible(page) {
  expect(await violationsOf(page)).toEqual([]);
  for (const frame of page.frames())
    expect(await frame.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
}

/** Runs a function on each answer of the engine, before the page sees it. */
export const onAnswer = (page, listener) =>
  page.addInitScript(`Worker = class extends Worker {
    constructor(url) {
      super(url);
      this.addEventListener("message", ({ data }) => data.kind === "answer" && (${listener})(data.value));
    }
  }`);

export const field = (page, label) => page.getByLabel(label, { exact: true });

/** Downloads the comparison on show. */
export async function comparisonOf(page) {
  await expect(button(page, "JSON")).toBeEnabled();
  // Each chart moves the button as it is drawn, and a click could miss it.
  await expect(page.locator(".progress, .plot:empty")).toHaveCount(0);
  return JSON.parse(String(await download(page, button(page, "JSON"))));
}

/**
 * Sets the clock by which the page times its runs, so that the machine's speed decides nothing.
 * After a "quick" run the result follows the settings, and after a "slow" one it waits for the button.
 */
export const timeRunsAs = (page, pace) =>
  page.addInitScript(`{ let now = 0; performance.now = () => (now += ${{ quick: 0, slow: 60_000 }[pace]}); }`);
