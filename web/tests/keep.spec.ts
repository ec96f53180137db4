// The work outlasts a reload, Back and Forward, and the printer.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  comparisonOf,
  download,
  estimate,
  expectAccessible,
  expectResult,
  expectSame,
  field,
  fill,
  form,
  fromDisk,
  native,
  openTab,
  panel,
  resultOf,
  spec,
  tab,
} from "./helpers";

const entries = (page) => page.evaluate("history.length");
const firstScreen = (page) => page.getByText("Choose a data file");

async function compareTwo(page) {
  await button(page, "Keep as a column").click();
  await fill(page, { "Add an outcome": "noisy", "Title of column 1": "Main" });
  await button(page, "Compare").click();
  await expect(page.locator(".paper")).toContainText("Main");
}

test("after a reload only the file is chosen again, and nothing of it was stored", async ({ page, context }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await page.getByText("Change how the file is read").click();
  await fill(page, { Encoding: "utf-8" });
  await expect(field(page, "Encoding")).not.toContainText("Detected");
  await page.getByText("More settings").click();
  await fill(page, form);
  const before = await entries(page);
  await field(page, "Keep rows where").pressSequentially("age > 30\n");
  await estimate(page);
  await expect(page).toHaveURL(/slope-left=0.5.*where=age\+%3E\+30&encoding=utf-8$/);
  expect(await entries(page)).toBe(before);
  const kept = await page.evaluate("JSON.stringify([location.hash, history.state])");
  expect(kept).not.toContain("panel");
  expect(kept.length).toBeLessThan(600);
  expect(await page.evaluate("localStorage.length + sessionStorage.length + document.cookie.length")).toBe(0);
  expect(await page.evaluate("indexedDB.databases()")).toEqual([]);

  const copied = await context.newPage();
  await copied.goto(page.url());
  await page.reload();
  await expect(page.getByText("choose the file again")).toBeVisible();
  await expectAccessible(page);
  await choose(page, panel);
  await expectResult(page);
  expect(await entries(page)).toBe(before);
  const want = native(panel, { ...spec, where: ["age > 30"] });
  expectSame(await resultOf(page), want);
  await expect(page).toHaveURL(/encoding=utf-8/);
  await choose(copied, panel);
  await estimate(copied);
  expectSame(await resultOf(copied), want);
});

test("a half-typed form outlasts a reload, and can be dropped", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, { Outcome: "y", Kink: "1e" });
  await page.reload();
  await choose(page, panel);
  await expect(field(page, "Kink")).toHaveValue("1e");
  await page.reload();
  await button(page, "Start afresh").click();
  await expect(page).toHaveURL(fromDisk);
  await choose(page, panel);
  await expect(field(page, "Kink")).toHaveValue("");
});

test("an example and a lesson come back with what was changed", async ({ page }, testInfo) => {
  await page.goto(`${fromDisk}#example=paper&effects=mean`);
  await openTab(page, "Export");
  await page.getByText("Save as a lesson").click();
  const lesson = testInfo.outputPath("lesson.html");
  writeFileSync(lesson, await download(page, button(page, "Save the lesson with its data")));
  for (const address of [undefined, pathToFileURL(lesson).href]) {
    if (address) await page.goto(address);
    await expectResult(page, 1);
    await page.getByText("More settings").click();
    await fill(page, { Order: "3" });
    await page.reload();
    expect((await resultOf(page)).spec.order).toBe(3);
  }
});

test("Back and Forward move between views, and a study outlasts a reload", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Export");
  await compareTwo(page);
  const comparison = await comparisonOf(page);
  await expect(page).toHaveURL(/#study=.*Main.*noisy/);
  await button(page, "Playground").click();
  await expect(page).toHaveURL(/#view=playground/);
  await page.goBack();
  expect(await comparisonOf(page)).toEqual(comparison);
  await page.goBack();
  await expectResult(page);
  await expect(tab(page, "Export")).toHaveAttribute("aria-selected", "true");
  await page.goBack();
  await expect(tab(page, "Overview")).toHaveAttribute("aria-selected", "true");
  await page.goBack();
  await expect(button(page, "Return to panel.csv")).toBeVisible();
  await expectAccessible(page);
  await page.goForward();
  await expectResult(page);
  await page.goForward();
  await expect(tab(page, "Export")).toHaveAttribute("aria-selected", "true");
  expectSame(await resultOf(page), native(panel, spec));
  await page.goForward();
  await expect(field(page, "Title of column 1")).toHaveValue("Main");
  await page.reload();
  await choose(page, panel);
  expect(await comparisonOf(page)).toEqual(comparison);
  await page.goForward();
  await expect(page.getByRole("heading", { name: "Playground" })).toBeVisible();
});

test("a link adds one entry, and a refused link stays as it was written", async ({ page }) => {
  await page.goto(fromDisk);
  await expect(firstScreen(page)).toBeVisible();
  const before = await entries(page);
  await page.goto(`${fromDisk}#example=paper&effects=mean`);
  await expectResult(page, 1);
  expect(await entries(page)).toBe(before + 1);
  await page.goto(`${fromDisk}#kernal=uniform`);
  await expect(page.getByRole("alert")).toContainText("kernal");
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("kernal");
});

test("the page works where the history is forbidden", async ({ page }) => {
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.addInitScript(() => {
    history.pushState = history.replaceState = () => {
      throw new DOMException("forbidden", "SecurityError");
    };
  });
  await page.goto(fromDisk);
  await analyse(page);
  await button(page, "Playground").click();
  await button(page, "Analysis").click();
  await expectResult(page);
  expect(errors).toEqual([]);
});

test("settings open from the first screen", async ({ page }) => {
  await page.goto(fromDisk);
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Open settings").click();
  await (await chooser).setFiles("tests/saved/spec-1.json");
  await expect(page.getByText("Now choose the data.")).toBeVisible();
  await choose(page, panel);
  await expect(field(page, "Cluster")).toHaveValue("unit");
});

test("printing gives the report, of a result or of a comparison", async ({ page }, testInfo) => {
  const printed = async (name) => {
    const file = testInfo.outputPath(name);
    await page.evaluate(() =>
      addEventListener("beforeprint", () => {
        window.sheet = document.querySelector(".printout").cloneNode(true);
      }),
    );
    await page.pdf({ path: file });
    await expect(page.locator(".printout")).toHaveCount(0);
    return page.evaluate("({ text: sheet.textContent, charts: sheet.querySelectorAll('.plot svg').length })");
  };
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${fromDisk}#theme=dark`);
  await analyse(page);
  const result = await printed("result.pdf");
  expect(result.text).toMatch(/^Regression kink report: y.*The checks have not been run.*panel\.csv/s);
  expect(result.charts).toBeGreaterThanOrEqual(5);
  await fill(page, { Kink: "" });
  expect((await printed("outdated.pdf")).text).toMatch(/Out of date.*"kink": 0,/s);
  await fill(page, { Kink: "0" });
  await compareTwo(page);
  const table = await page.locator(".paper table").textContent();
  const comparison = await printed("comparison.pdf");
  expect(comparison.text).toContain(table);
  expect(comparison.text.match(/side by side/g)).toHaveLength(4);

  await page.evaluate("dispatchEvent(new Event('beforeprint'))");
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("#app")).toBeHidden();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
  await expectAccessible(page);
});
