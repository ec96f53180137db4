// The choice of method, and the chart of how much rests on it.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, isolatedTest, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  download,
  estimate,
  expectAccessible,
  expectResult,
  expectSame,
  field,
  fill,
  form,
  fromDisk,
  method,
  native,
  onAnswer,
  openTab,
  panel,
  resultOf,
  spec,
  timeRunsAs,
} from "./helpers";

const card = (page) => page.locator(".dependence");
const point = (page, scale) => page.getByRole("button", { name: `Curvature scale ${scale}:` });
const openMean = (page) => openTab(page, "Mean");
const compared = (page) => expect(card(page)).toHaveAttribute("aria-busy", "false");

/** The numbers in a text are an estimate and its interval, to the digits shown. */
function expectRounded(text, { estimate, interval }) {
  const shown = text.match(/-?\d+\.\d+/g).slice(-3);
  expect(shown).toEqual([estimate, ...interval].map((value) => value.toFixed(shown[0].split(".")[1].length)));
}

/** Lists the page's requests to the engine in `sent`, and holds back each comparison while `holding` is set. */
const watchRequests = (page) =>
  page.addInitScript(`sent = []; holding = true; Worker = class extends Worker {
    postMessage(request, transfer) {
      sent.push(request.operation ?? request.kind);
      if (request.operation !== "methods" || !holding) super.postMessage(request, transfer);
    }
  }`);

test("each method brings its defaults, and links and lessons keep what differs", async ({ page }, testInfo) => {
  await timeRunsAs(page, "slow");
  await page.goto(fromDisk);
  await analyse(page);
  for (const label of ["Bandwidth", "Cluster"]) await expect(field(page, label)).toBeVisible();
  await page.getByText("More settings").click();
  await expect(field(page, "Order")).toHaveValue("2");
  await expect(method(page, "robust")).toHaveAccessibleDescription(/Assumes/);
  await expect(field(page, "Curvature scale")).toHaveCount(0);
  await method(page, "honest").check();
  await expect(field(page, "Order")).toHaveValue("1");
  await estimate(page);
  await openTab(page, "Export");
  await page.getByText("Link and command").click();
  await expect(field(page, "Link")).toHaveValue(/method=honest$/);
  await fill(page, { Order: "2" });
  await expect(button(page, "CSV")).toBeDisabled();
  await estimate(page);
  await page.getByText("Embed in a course site").click();
  await expect(field(page, "Element")).toHaveValue(/method="honest" order="2"/);
  const link = await field(page, "Link").inputValue();
  await page.getByText("Save as a lesson").click();
  const lesson = testInfo.outputPath("lesson.html");
  writeFileSync(lesson, await download(page, button(page, "Save the lesson with its data")));

  const want = native(panel, { ...spec, method: "honest", order: 2 });
  await page.goto(pathToFileURL(lesson).href);
  await expectResult(page);
  expectSame(await resultOf(page), want);
  await page.goto(link);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, panel);
  await estimate(page);
  expectSame(await resultOf(page), want);
});

test("a saved spec's defaults do not follow it to another method", async ({ page }) => {
  await page.goto(fromDisk);
  const saved = JSON.stringify(native(panel, { ...spec, method: "honest" }).spec);
  await choose(page, { name: "spec.json", mimeType: "application/json", buffer: Buffer.from(saved) });
  await expect(page.getByText("Opened the settings")).toBeVisible();
  await choose(page, panel);
  await expect(page.getByText("More settings", { exact: true })).toBeVisible();
  await method(page, "robust").check();
  await expect(page.getByText("Set aside")).toHaveCount(0);
  await estimate(page);
  expectSame(await resultOf(page), native(panel, spec));
});

test("what a method refuses is set aside in view, and returns", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await method(page, "honest").check();
  await page.getByText("More settings").click();
  await fill(page, { ...form, Cluster: "unit", "Curvature scale": "2" });
  await method(page, "paper").check();
  await expect(page.getByText("Set aside")).toContainText("Curvature scale (2); Cluster (unit)");
  await estimate(page);
  expectSame(await resultOf(page), native(panel, { ...spec, method: "paper" }));
  await method(page, "honest").check();
  await expect(field(page, "Cluster")).toHaveValue("unit");
  await expect(field(page, "Curvature scale")).toHaveValue("2");
});

test("every method estimates after choices that some refuse", async ({ page }) => {
  await page.goto(`${fromDisk}#effects=mean,gini&kernel=tricube&covariates=age&jump&draws=200`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, panel);
  await fill(page, form);
  const radios = await page.getByRole("radio").all();
  expect(radios.length).toBeGreaterThan(1);
  for (const radio of radios) {
    await radio.check();
    await button(page, "Estimate").click();
    expect((await resultOf(page)).spec.method).toBe(await radio.getAttribute("value"));
  }
});

for (const [colorScheme, width, hasTouch] of [
  ["light", 1280, false],
  ["dark", 360, true],
]) {
  test.describe(`at ${width} pixels`, () => {
    isolatedTest.use({ colorScheme, hasTouch, viewport: { width, height: 800 } });
    isolatedTest("the chart has the command's figures, and a point on it sets the bound", async ({ page }) => {
      await page.goto(fromDisk);
      await analyse(page);
      const scatter = page.locator(".lead figure");
      await expect(scatter).not.toContainText("Sharpest");
      await openMean(page);
      const { dependence } = native(panel, spec, "diagnose");
      await expect(card(page)).toContainText(dependence.reading);
      const rows = await card(page).locator("dd").allTextContents();
      expect(rows).toHaveLength(dependence.methods.length);
      for (const [i, row] of rows.entries()) expectRounded(row, dependence.methods[i]);
      await expect(card(page).locator("figcaption").last()).toContainText("Breakdown");
      await expect(card(page)).toContainText("picked for its p-value is no longer a test");

      await (hasTouch ? point(page, 0.5).tap() : point(page, 0.5).click());
      await expect(point(page, 0.5)).toHaveAttribute("aria-pressed", "true");
      if (width === 360) await button(page, "Settings").click();
      await page.getByText("More settings").click();
      await expect(method(page, "honest")).toBeChecked();
      await expect(field(page, "Curvature scale")).toHaveValue("0.5");
      await openTab(page, "Overview");
      await expect(scatter).toContainText("Sharpest smooth curve");
      await expect(scatter.locator('.plot [stroke="var(--contrast)"] path').first()).toBeVisible();

      await openMean(page);
      await point(page, 0.5).focus();
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      await expect(point(page, 0.75)).toHaveAttribute("aria-pressed", "true");
      await compared(page);
      await expect(point(page, 0.75)).toBeFocused();
      await expectAccessible(page);
      const label = await point(page, 0.75).getAttribute("aria-label");
      const result = await resultOf(page);
      expectSame(result, native(panel, { ...spec, method: "honest", curvatureScale: 0.75 }));
      expectRounded(label, result.effects[0].points[0]);
    });
  });
}

test("the comparison follows the result, and gives way to the next estimate", async ({ page }) => {
  await watchRequests(page);
  await page.goto(fromDisk);
  await analyse(page);
  await expect(page.locator(".other-methods")).toContainText("Comparing the methods");
  await openMean(page);
  await expect(card(page)).toContainText("Comparing the methods");
  await expect.poll(() => page.evaluate("sent")).toContain("methods");
  await page.evaluate("sent = [], holding = false");
  await button(page, "Estimate").click();
  await compared(page);
  const sent = (await page.evaluate("sent")).filter((name) => name !== "parse" && name !== "preview");
  expect(sent).toEqual(["cancel", "estimate", "describe", "methods"]);
});

test("a compact page compares the methods only once it is opened out", async ({ page }) => {
  await watchRequests(page);
  await page.goto(`${fromDisk}#example=paper&compact`);
  await expectResult(page);
  await expect(page.locator(".other-methods")).toHaveCount(0);
  await openMean(page);
  await expect(page.locator("[data-effect=mean]")).toBeVisible();
  await expect(card(page)).toHaveCount(0);
  expect(await page.evaluate("sent")).not.toContain("methods");
  await button(page, "Show settings, tables and checks").click();
  await expect.poll(() => page.evaluate("sent")).toContain("methods");
});

test("a method without an interval gives its reason", async ({ page }) => {
  const weak = { outcome: "y", running: "x", kink: 0, treatment: "age" };
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, { Outcome: "y", "Running variable": "x", Kink: "0", "Treatment (optional)": "age" });
  await estimate(page, 2);
  await openMean(page);
  const { reason } = native(panel, weak, "diagnose").dependence.methods.find(({ interval }) => !interval);
  await expect(card(page)).toContainText(`No interval. ${reason}`, { ignoreCase: true });
  await expect(card(page).getByText("Anderson–Rubin set:").first()).toBeVisible();
  await expectAccessible(page);
});

test("calls to other software can be copied", async ({ page }) => {
  await onAnswer(
    page,
    (value) => value.command && Object.assign(value.view, { calls: [{ language: "R", code: "f(`<y>`)" }] }),
  );
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Export");
  await expect(field(page, "R call")).toHaveValue("f(`<y>`)");
  await button(page, "Copy: R call").click();
  await expect(page.getByText("Copied")).toBeVisible();
  await expectAccessible(page);
});

test("cct names its two rows, and draws the corrected estimate on the robust interval", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  await method(page, "cct").check();
  await button(page, "Estimate").click();
  await expect(page.locator(".status-line").getByText("Keep as a column")).toBeVisible();
  await openMean(page);
  const mean = page.locator("[data-effect=mean]");
  await expect(mean.locator("tbody td:first-child")).toHaveText(["Conventional", "Robust"]);
  const bar = mean.locator('.plot [stroke="var(--accent)"] line');
  const middle = (Number(await bar.getAttribute("x1")) + Number(await bar.getAttribute("x2"))) / 2;
  expect(Number(await mean.locator(".plot circle").getAttribute("cx"))).toBeCloseTo(middle, 3);
  await expectAccessible(page);
});
