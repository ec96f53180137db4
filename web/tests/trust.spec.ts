// What keeps a reader from trusting the wrong number: marks, records and warnings.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import {
  analyse,
  button,
  choose,
  download,
  estimate,
  expectAccessible,
  expectResult,
  expectSame,
  fill,
  form,
  fromDisk,
  native,
  onAnswer,
  panel,
  path,
  resultOf,
  spec,
} from "./helpers";

const marks = (page) => page.getByText("Out of date.", { exact: true });
const jumpBox = (page) => page.getByRole("checkbox", { name: "Allow a jump at the kink" });

test("a changed setting marks every panel, and nothing of the old result can be saved", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(fromDisk);
  await analyse(page);
  await button(page, "Run all checks").click();
  await expect(page.locator("[data-check=placebo] .plot svg")).toHaveCount(1);
  for (const fold of ["More settings", "Link and command", "Embed in a course site", "Save as a lesson"]) {
    await page.getByText(fold).click();
  }
  await expect(marks(page)).toHaveCount(0);
  await fill(page, { "Keep rows where": "age > 30" });

  const panels = page.locator("#results, #checks, #share").locator("..").locator(".card");
  await expect(marks(panels)).toHaveCount(await panels.count());
  await page.locator("[data-effect=lorenz] .tests").evaluate((tests) => tests.scrollIntoView());
  await expect(marks(page.locator("[data-effect=lorenz]"))).toBeInViewport();
  const enabled = await panels.locator("button:enabled").allTextContents();
  expect(new Set(enabled)).toEqual(new Set(["Estimate again", "Undo the changes"]));
  for (const label of ["Link", "Command", "Element", "Plain frame"]) {
    await expect(page.getByLabel(label, { exact: true })).toHaveValue("");
  }
  await expectAccessible(page);

  await button(page.locator("[data-effect=lorenz]"), "Estimate again").click();
  await expect(marks(page)).toHaveCount(0);
  expectSame(await resultOf(page), native(panel, { ...spec, where: ["age > 30"] }));
});

test("changing a setting back clears the mark, whatever its control", async ({ page }) => {
  await page.goto(`${fromDisk}#covariates=age`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await analyse(page);
  await page.getByText("More settings").click();
  const typing = (label, there, back) => [() => fill(page, { [label]: there }), () => fill(page, { [label]: back })];
  const toggling = (box) => [() => box.click(), () => box.click()];
  for (const [change, restore] of [
    typing("Kink", "0.1", "0"),
    typing("Kernel", "uniform", "tricube"),
    typing("Level", "0.9", "0.95"),
    typing("Keep rows where", "age > 30", "\n"),
    toggling(page.getByRole("checkbox", { name: "gini" })),
    toggling(jumpBox(page)),
    [() => button(page, "Remove age").click(), () => fill(page, { Covariates: "age" })],
    [() => fill(page, { Seed: "7" }), () => button(page, "Undo the changes").first().click()],
  ]) {
    await change();
    await expect(button(page, "CSV")).toBeDisabled();
    await restore();
    await expect(marks(page)).toHaveCount(0);
    await expect(button(page, "CSV")).toBeEnabled();
  }
});

test("an export under way is dropped when a setting changes", async ({ page }) => {
  await onAnswer(page, (value) => value.checks && document.querySelector(".fields.main [type=checkbox]").click());
  await page.goto(fromDisk);
  await analyse(page);
  const saved = [];
  page.on("download", (file) => saved.push(file));
  await button(page, "Printable report").click();
  await expect(page.getByRole("alert")).toContainText("Nothing was saved");
  expect(saved).toEqual([]);
});

test("every export records the filter and the other settings", async ({ page }) => {
  await page.goto(`${fromDisk}#where=region+!%3D+east&seed=4711&covariates=age,region`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await analyse(page);
  const { used, fitted } = (await resultOf(page)).sample;
  await expect(page.getByText(new RegExp(`${used} of 900 rows.* holds ${fitted} of them`))).toContainText(
    /"age" as a number and "region" as \d categories/,
  );
  for (const name of [
    "CSV",
    "LaTeX",
    "Markdown",
    "JSON",
    "Printable report",
    "Save as SVG: Mean effect",
    /Save as SVG: .*placebo/i,
  ]) {
    const file = String(await download(page, button(page, name)));
    const text = file.startsWith("<svg") ? file.replace(/<[^>]*>/g, "") : file;
    expect(text, String(name)).toContain("region != east");
    expect(text, String(name)).toMatch(/seed\W+4711/);
  }
});

test("a critical warning stands once, before the results and apart from the rest", async ({ page }, testInfo) => {
  await page.goto(fromDisk);
  await analyse(page, panel, {
    ...form,
    "Treatment (optional)": "b",
    "Slope on the left": "2.5",
    "Slope on the right": "0.5",
  });
  const { message } = (await resultOf(page)).warnings.find(({ code }) => code === "slope-mismatch");
  expect(String(await download(page, button(page, "Save as SVG: Mean effect")))).toContain("Critical warning.");
  await expectAccessible(page);
  const report = testInfo.outputPath("report.html");
  writeFileSync(report, await download(page, button(page, "Printable report")));
  for (const address of [undefined, pathToFileURL(report).href]) {
    if (address) await page.goto(address);
    await expect(page.locator("article").first()).toHaveText(`Critical warning${message}`);
    await expect(page.getByText(message)).toHaveCount(1);
  }
});

test("jump travels by link, spec file, lesson and command", async ({ page, context }, testInfo) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  await jumpBox(page).check();
  await estimate(page);
  const want = native(panel, { ...spec, jump: true });
  expectSame(await resultOf(page), want);
  await expect(page.getByText("The fits may jump at the kink, and baselines")).toBeVisible();

  await page.getByText("Link and command").click();
  const command = await page.getByLabel("Command", { exact: true }).inputValue();
  const env = { PATH: `${path("dist")}:${process.env.PATH}` };
  expect(JSON.parse(execFileSync("sh", ["-c", `${command} --format json`], { cwd: dirname(panel), env }))).toEqual(
    want,
  );

  await page.getByText("Save as a lesson").click();
  const [specFile, lesson] = [testInfo.outputPath("spec.json"), testInfo.outputPath("lesson.html")];
  writeFileSync(specFile, await download(page, button(page, "Save spec file")));
  writeFileSync(lesson, await download(page, button(page, "Save the lesson with its data")));
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  for (const address of [link, fromDisk]) {
    const fresh = await context.newPage();
    await fresh.goto(address);
    if (address === fromDisk) await choose(fresh, specFile);
    await expect(fresh.getByRole("status").filter({ hasText: "settings" })).toBeVisible();
    await choose(fresh, panel);
    await expect(jumpBox(fresh)).toBeChecked();
  }
  await page.goto(pathToFileURL(lesson).href);
  await expectResult(page);
  expectSame(await resultOf(page), want);
});

test("the scatter says when its bins are adjusted, and leaves a gap at a jump", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  const scatter = page.locator(".results figure").first();
  const lines = scatter.locator('.plot [stroke="var(--accent)"] path');
  await expect(lines).toHaveCount(1);
  await expect(scatter).not.toContainText("adjusted");
  await jumpBox(page).check();
  await page.getByText("More settings").click();
  await fill(page, { Covariates: "age" });
  await estimate(page);
  await expect(scatter).toContainText("Bin means, adjusted for covariates");
  await expect(lines).toHaveCount(2);
});

test("without slopes on offer, the first stage is still described", async ({ page }) => {
  await onAnswer(page, (value) => delete value.view?.slopes);
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, { Outcome: "y", "Running variable": "x", Kink: "0", "Treatment (optional)": "b" });
  await expect(page.locator(".sketch")).toContainText('The fitted slope of "b"');
  await expect(button(page, "Use these slopes")).toHaveCount(0);
});
