// Figures for print: names, units and step, the scatter's settings, values, the grey style and files.

import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "@playwright/test";
import {
  analyse,
  button,
  download,
  estimate,
  expectAccessible,
  expectResult,
  fill,
  form,
  fromDisk,
  native,
  openTab,
  panel,
  path,
  resultOf,
  spec,
} from "./helpers";
import { saveFigure, saveOnlyFigure } from "./menu";
import { runChecks } from "./panels";

const names = {
  "Name of the outcome": "Spell",
  "Unit of the outcome": "weeks",
  "Name of the running variable": "Wage",
  "Unit of the running variable": "€",
  "Name of the treatment": "Benefit",
  "Unit of the treatment": "$",
  "Step in the treatment": "100",
};

const scatter = (page) => page.locator(".lead .chart");
const effect = (page, name) => page.locator(`[data-effect=${name}]`);
const numbersIn = (text) =>
  text
    .replaceAll("−", "-")
    .replace(/,(?=\d{3})/g, "")
    .match(/-?\d+(\.\d+)?/g)
    .map(Number);

async function open(page, file = panel, values = form) {
  await page.goto(fromDisk);
  await analyse(page, file, values);
}

async function rename(page, values) {
  await page.getByText("More settings").click();
  await fill(page, values);
}

/** The span of the ticks on a chart's axis of effects. */
async function tickSpan(chart, axis = 'g[text-anchor="end"] > text') {
  await chart.locator(axis).first().waitFor();
  const ticks = numbersIn((await chart.locator(axis).allTextContents()).join(" "));
  return Math.max(...ticks) - Math.min(...ticks);
}

test("names and a step reach every chart at once, with no new estimate", async ({ page }) => {
  await page.addInitScript(`sent = []; Worker = class extends Worker {
    postMessage(request, transfer) { sent.push(request.operation); super.postMessage(request, transfer); }
  }`);
  await open(page, panel, { ...form, "Treatment (optional)": "b" });
  await runChecks(page);
  await expect(page.locator("[data-check] .plot svg")).toHaveCount(6);
  const charts = [
    ["Mean", page.locator(".dependence .chart").first()],
    ["Mean", page.locator(".dependence .chart").nth(1)],
    ["Quantiles", page.locator("[data-effect=quantile] .chart")],
    ["Checks", page.locator("[data-check=bandwidth] .chart")],
  ];
  const before = [];
  for (const [name, chart] of charts) {
    await openTab(page, name);
    before.push(await tickSpan(chart));
  }
  await page.evaluate("sent.length = 0");
  await rename(page, names);
  await expect(page.locator("[data-check=bandwidth] .chart")).toContainText("per $100");
  await expect(page.getByLabel("Step in the treatment")).toBeFocused();
  for (const [i, [name, chart]] of charts.entries()) {
    await openTab(page, name);
    await expect(chart).toContainText("(weeks) per $100 of Benefit");
    await expect.poll(() => tickSpan(chart)).toBeCloseTo(100 * before[i]);
  }
  await openTab(page, "Data");
  await expect(page.locator(".sketch .axis-label")).toHaveText([
    "Spell (weeks)",
    "Wage (€)",
    "Benefit ($)",
    "Wage (€)",
  ]);
  await openTab(page, "Checks");
  await expect(page.locator("[data-check=first-stage] .axis-label")).toHaveText(["Benefit ($)", "Wage (€)"]);
  for (const label of await page.locator("[data-check] .axis-label.x").all())
    await expect(label).toContainText("Wage (€)");
  await expectAccessible(page);
  expect(String(await download(page, button(page, "Save the checks as Text")))).toContain("Spell");
  await openTab(page, "Mean");
  const listed = numbersIn(await page.locator(".dependence dd").first().innerText())[0];
  expect(listed).toBeCloseTo(100 * native(panel, spec).effects[0].points[0].estimate, 0);
  await expect(page.getByText("Out of date.")).toHaveCount(0);
  await openTab(page, "Overview");
  await expect(scatter(page).locator(".axis-label")).toHaveText(["Spell (weeks)", "Wage (€)"]);
  await expect(page.locator(".answer .figure")).toContainText("for each $100");
  await expect(page.locator("[data-summary=quantile] .chart")).toContainText("per $100");
  const wording = ["describe", "describeMethods", "diagnose", "formatChecks", "parse", "preview"];
  expect((await page.evaluate("sent")).filter((operation) => !wording.includes(operation))).toEqual([]);
  expect((await resultOf(page)).spec).toMatchObject({ outcomeLabel: "Spell", step: 100 });
});

test("a Stata label is the placeholder, a bad step is refused, and an old result keeps its names", async ({ page }) => {
  await open(page, path("core/table/testdata/panel.dta"));
  await rename(page, { "Step in the treatment": "-5" });
  await expect(page.getByLabel("Name of the outcome")).toHaveAttribute("placeholder", "The outcome");
  await openTab(page, "Data");
  await expect(page.locator(".sketch .axis-label").first()).toHaveText("The outcome");
  await expect(page.getByRole("alert")).toContainText("positive number");
  await openTab(page, "Mean");
  await expect(effect(page, "mean")).toContainText("per unit");
  await openTab(page, "Data");
  await fill(page, { Kink: "", "Step in the treatment": "", "Name of the outcome": "Benefit" });
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(page.locator(".sketch .axis-label").first()).toHaveText("Benefit");
  await openTab(page, "Overview");
  await page.waitForTimeout(500);
  await expect(scatter(page).locator(".axis-label").first()).toHaveText("The outcome");
});

test("a compact result draws its effects and truths per step", async ({ page }) => {
  const spans = [];
  for (const step of [1, 100]) {
    await page.goto("about:blank");
    await page.goto(`${fromDisk}#example=ui&effects=mean&compact&step=${step}`);
    await expectResult(page, 1);
    await openTab(page, "Mean");
    spans.push(await tickSpan(effect(page, "mean"), ".plot text"));
  }
  expect(spans[1]).toBeCloseTo(100 * spans[0]);
});

test("the scatter takes a range and bins, gives its values, and is saved as CSV", async ({ page }) => {
  await open(page);
  await page.getByText("More settings").click();
  await fill(page, { "Range of the scatter": "0.3", "Bins on each side": "1" });
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("from 2 to 500");
  await fill(page, { "Bins on each side": "4" });
  await estimate(page);
  const { plot, effects } = native(panel, { ...spec, plotRange: 0.3, bins: 4 });
  const dots = scatter(page).locator(".plot circle");
  await expect(dots).toHaveCount(8);
  await expect(page.getByText("Out of date.")).toHaveCount(0);
  const expectTip = async (values) => {
    await expect(async () => {
      const lines = await page.locator(".tip div").allInnerTexts();
      const shown = lines.flatMap((line) => numbersIn(line.replace(/.*:/, "")));
      expect(shown).toEqual(values.map((value) => expect.closeTo(value, 2)));
    }).toPass({ timeout: 10_000 });
  };
  await dots.nth(2).hover({ force: true });
  await expectTip(Object.values(plot.bins[2]));
  await page.mouse.move(0, 0);
  await expect(page.locator(".tip")).toHaveCount(0);
  await openTab(page, "Quantiles");
  await effect(page, "quantile").getByRole("slider").focus();
  await page.keyboard.press("ArrowRight");
  const point = effects[1].points[1];
  await expectTip([point.at, point.estimate, ...point.interval, ...point.band]);
  await expect(effect(page, "quantile").getByRole("slider")).toHaveAttribute("aria-valuetext", /0\.2; Estimate/);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(page.locator(".tip")).toHaveCount(0);
  await openTab(page, "Export");
  const rows = String(await download(page, button(page, "Bins and curves as CSV"))).split("\n");
  const means = rows.filter((row) => row.startsWith("outcome,bin")).map((row) => Number(row.split(",")[4]));
  expect(means).toEqual(plot.bins.map(({ y }) => expect.closeTo(y, 7)));
});

test("the grey style leaves no colour, on the page or in a file", async ({ page }) => {
  await open(page);
  const coloured = () =>
    page.locator(".chart svg *").evaluateAll(
      (marks) =>
        marks
          .filter((mark) => mark instanceof SVGGeometryElement)
          .map((mark) => getComputedStyle(mark))
          .flatMap(({ fill, stroke }) => [fill, stroke])
          .filter((paint) => new Set(paint.match(/\d+/g)?.slice(0, 3)).size > 1).length,
    );
  const saved = async (format) => String(await saveFigure(page, "Quantiles effect", format));
  const hues = async () => (await saved("SVG")).match(/"#(?!(..)\1\1)\w{6}"/g);
  const showCharts = async (name, count) => {
    await openTab(page, name);
    await expect(page.locator(".plot svg")).toHaveCount(count);
  };
  await showCharts("Quantiles", 2);
  expect(await coloured()).toBeGreaterThan(0);
  expect(await hues()).not.toBeNull();
  await openTab(page, "Export");
  await page.getByLabel("Grey figures").check();
  for (const [name, count] of Object.entries({ Overview: 4, Mean: 3, Data: 2, Quantiles: 2 })) {
    await showCharts(name, count);
    expect(await coloured(), name).toBe(0);
  }
  expect(await hues()).toBeNull();
  expect(await saved("PDF")).not.toMatch(/ rg$/im);
  await expectAccessible(page);
});

test("a PDF holds the chart's text and marks as vectors, and owns up to what its fonts lack", async ({ page }) => {
  test.skip(spawnSync("pdftotext", ["-v"]).error !== undefined, "needs Poppler");
  await open(page);
  await rename(page, { "Name of the outcome": "Durée (τ ≥ 1) \\ 週", "Unit of the outcome": "€" });
  await expect(scatter(page)).toContainText("(€)");
  const input = await saveOnlyFigure(page, scatter(page), "PDF");
  const { stdout, stderr } = spawnSync("pdftotext", ["-", "-"], { input, encoding: "utf8" });
  expect(stderr).not.toMatch(/xref|Syntax Error(?!.*font)/i);
  for (const text of ["Durée (τ ≥ 1) \\ [U+9031] (€)", "Bin means", "−0.4"]) expect(stdout).toContain(text);
  await expect(scatter(page).getByRole("alert")).toContainText("lack 週");
  await expectAccessible(page);

  // Each dot of the SVG is dark at the same place in the PDF, at 96 pixels an inch.
  const svg = String(await saveOnlyFigure(page, scatter(page), "SVG"));
  const [left, top] = ["x", "y"].map((key) => Number(new RegExp(`<svg[^>]* ${key}="(\\d+)"`).exec(svg)[1]));
  const dots = [...svg.matchAll(/<circle cx="([\d.]+)" cy="([\d.]+)"/g)];
  const image = execFileSync("pdftoppm", ["-gray", "-r", "96", "-"], { input, stdio: "pipe" });
  const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(image.toString("latin1"));
  const shade = (x, y) => image[header.length + Number(width) * Math.round(top + y) + Math.round(left + x)];
  expect(dots.length).toBeGreaterThan(20);
  for (const [, x, y] of dots) expect(shade(Number(x), Number(y))).toBeLessThan(180);
  expect(shade(100, 2)).toBe(255);
  expect(String(input)).not.toContain("/Image");
});

test("every kind of chart is saved as a PDF", async ({ page }) => {
  const saveAll = async (least) => {
    const charts = page.locator(".chart:has(.save-menu)");
    await expect.poll(() => charts.count()).toBeGreaterThanOrEqual(least);
    await expect(page.locator(".plot:empty")).toHaveCount(0);
    for (const chart of await charts.all()) {
      const file = String(await saveOnlyFigure(page, chart, "PDF"));
      expect(file).toMatch(/^%PDF/);
      expect(file).not.toMatch(/NaN|Infinity|undefined/);
      // Chromium drops downloads beyond ten a second.
      await page.waitForTimeout(150);
    }
    await expect(page.getByRole("alert")).toHaveCount(0);
  };
  await open(page);
  await runChecks(page);
  await expect(page.locator("[data-check=placebo] .plot svg")).toBeVisible();
  const charts = { Checks: 4, Overview: 1, Mean: 3, Quantiles: 2, Distribution: 2, "Lorenz curve": 1 };
  for (const [name, least] of Object.entries(charts)) {
    await openTab(page, name);
    await saveAll(least);
  }
  await page.goto("about:blank");
  const study = { spec: { ...spec, step: 100 }, by: "region" };
  await page.goto(`${fromDisk}#${new URLSearchParams({ study: JSON.stringify(study) })}`);
  await page.locator("input[type=file]").first().setInputFiles(panel);
  await button(page, "Compare").click();
  await page.locator("[data-overlay]").getByRole("slider").focus();
  const first = native(panel, { ...spec, by: "region" }, "compare").columns[0];
  await expect(page.locator(".tip")).toContainText(first.title);
  const shown = numbersIn(await page.locator(".tip div").nth(1).innerText())[0];
  expect(Math.abs(shown - 100 * first.result.effects[0].points[0].estimate)).toBeLessThanOrEqual(0.5);
  await expectAccessible(page);
  await saveAll(2);
  await button(page, "Quantiles").click();
  await saveAll(2);
});
