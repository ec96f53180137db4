// What keeps a reader from trusting the wrong number: marks, records and warnings.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures";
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
  openTab,
  panel,
  path,
  resultOf,
  spec,
  timeRunsAs,
} from "./helpers";
import { saveFigure } from "./menu";

const marks = (page) => page.getByText("Out of date.", { exact: true });
const jumpBox = (page) => page.getByRole("checkbox", { name: "Allow a jump at the kink" });

test("a changed setting marks every panel, and nothing of the old result can be saved", async ({ page }) => {
  await timeRunsAs(page, "slow");
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Checks");
  await button(page, "Run all checks").click();
  await expect(page.locator("[data-check=placebo] .plot svg")).toHaveCount(1);
  await expect(marks(page)).toHaveCount(0);
  await button(page, "Settings").click();
  await page.getByText("More settings").click();
  await fill(page, { "Keep rows where": "age > 30" });

  const status = page.locator(".status-line");
  const shown = page.getByRole("tabpanel");
  // These lead elsewhere, or save nothing of the result.
  const harmless = /^(Estimate again|Undo the changes|Show|Save index\.html|Save embed\.js)$/;
  const usable = () => shown.locator("button:enabled:not(.link)").filter({ hasNotText: harmless }).allTextContents();
  for (const name of ["Overview", "Mean", "Quantile", "Distribution", "Lorenz", "Checks"]) {
    await page.getByRole("tab", { name }).click();
    await expect(shown.locator("article.aging").first()).toBeVisible();
    await expect(shown.locator("article:not(.aging)")).toHaveCount(0);
    await shown.locator("article").last().scrollIntoViewIfNeeded();
    await expect(marks(status), name).toBeInViewport();
    expect(await usable(), name).toEqual([]);
  }
  await expectAccessible(page);
  await openTab(page, "Export");
  for (const fold of ["Link and command", "Embed in a course site", "Save as a lesson"]) {
    await page.getByText(fold).click();
  }
  for (const label of ["Link", "Command", "Element", "Plain frame"]) {
    await expect(page.getByLabel(label, { exact: true })).toHaveValue("");
  }
  expect(await usable()).toEqual([]);
  await expectAccessible(page);

  await button(status, "Estimate again").click();
  await expect(marks(page)).toHaveCount(0);
  expectSame(await resultOf(page), native(panel, { ...spec, where: ["age > 30"] }));
});

test("changing a setting back clears the mark, whatever its control", async ({ page }) => {
  await timeRunsAs(page, "slow");
  await page.goto(`${fromDisk}#covariates=age`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await analyse(page);
  await page.getByText("More settings").click();
  await openTab(page, "Export");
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
  await onAnswer(page, (value) => value.checks && document.querySelector("[type=radio][value=honest]").click());
  await timeRunsAs(page, "quick");
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Export");
  const before = await page.locator(".announcement").textContent();
  const saved = [];
  page.on("download", (file) => saved.push(file));
  await button(page, "Printable report").click();
  // The message must outlast the run that follows the change.
  await expect(page.locator(".announcement")).not.toHaveText(before);
  await expectResult(page);
  await expect(page.getByRole("alert")).toContainText("Nothing was saved");
  expect(saved).toEqual([]);
});

test("every export records the filter and the other settings", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await page.goto(`${fromDisk}#where=region+!%3D+east&seed=4711&covariates=age,region`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await analyse(page);
  const { used, fitted } = (await resultOf(page)).sample;
  const files = {};
  for (const name of ["CSV", "LaTeX", "Markdown", "JSON", "Printable report"]) {
    files[name] = await download(page, button(page, name));
  }
  await openTab(page, "Mean");
  files.mean = await saveFigure(page, "Mean effect", "SVG");
  await openTab(page, "Checks");
  const placebo = page.locator("[data-check=placebo]");
  await placebo.getByRole("button", { name: "Save:" }).click();
  files.placebo = await download(page, placebo.getByRole("menuitem", { name: "SVG" }));
  await openTab(page, "Overview");
  await page.getByText("How this was estimated").click();
  await expect(page.getByText(new RegExp(`${used} of 900 rows.* holds ${fitted} of them`))).toContainText(
    /"age" as a number and "region" as \d categories/,
  );
  for (const [name, bytes] of Object.entries(files)) {
    const file = String(bytes);
    const text = file.startsWith("<svg") ? file.replace(/<[^>]*>/g, "") : file;
    expect(text, name).toContain("region != east");
    expect(text, name).toMatch(/seed\W+4711/);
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
  const report = testInfo.outputPath("report.html");
  writeFileSync(report, await download(page, button(page, "Printable report")));
  const expectFirstAndOnce = async (view) => {
    await expect(view.locator("article").first()).toHaveText(`Critical warning${message}`);
    await expect(view.getByText(message)).toHaveCount(1);
  };
  for (const name of ["Export", "Overview", "Mean"]) {
    await openTab(page, name);
    await expectFirstAndOnce(page.locator(".results"));
  }
  expect(String(await saveFigure(page, "Mean effect", "SVG"))).toContain("Critical warning.");
  await expectAccessible(page);
  await page.goto(pathToFileURL(report).href);
  await expectFirstAndOnce(page);
});

test("jump travels by link, spec file, lesson and command", async ({ page, context }, testInfo) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  await page.getByText("More settings").click();
  await jumpBox(page).check();
  await estimate(page);
  await page.getByText("How this was estimated").click();
  await expect(page.getByText("The fits may jump at the kink, and baselines")).toBeVisible();
  const want = native(panel, { ...spec, jump: true });
  expectSame(await resultOf(page), want);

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
    await fresh.getByText("More settings").click();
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
  await page.getByText("More settings").click();
  await jumpBox(page).check();
  await fill(page, { Covariates: "age" });
  await estimate(page);
  await expect(scatter).toContainText("Bin means, adjusted for covariates");
  await expect(lines).toHaveCount(2);
});

test("a noisy treatment's first stage is described before any estimate", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, { Outcome: "y", "Running variable": "x", Kink: "0", "Treatment (optional)": "b" });
  await openTab(page, "Data");
  await expect(page.locator(".sketch")).toContainText('The fitted slope of "b"');
});
