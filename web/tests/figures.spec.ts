// Figures for print: names, units and step, the scatter's settings, values, the grey style and files.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import crc32 from "crc-32";
import { expect, test } from "./fixtures";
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
import { chooseInMenu, onePage, saveFigure, saveOnlyFigure } from "./menu";
import { runChecks } from "./panels";
import { expectFontsEmbedded, expectLegible, lacks, poppler, wordsOf } from "./poppler";

const names = {
  "Name of the outcome": "Spell",
  "Unit of the outcome": "weeks",
  "Name of the running variable": "Wage",
  "Unit of the running variable": "€",
  "Name of the treatment": "Benefit",
  "Unit of the treatment": "$",
  "Step in the treatment": "100",
};

const hasPoppler = !lacks("pdftotext");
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
  await page.getByText("Names and units").click();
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

test("a lesson keeps the names that Stata's labels gave", async ({ page }) => {
  await open(page, path("core/table/testdata/panel.dta"));
  await openTab(page, "Export");
  await page.getByText("Save as a lesson").click();
  const buffer = await download(page, button(page, "Save the lesson with its data"));
  await page.locator("input[type=file]").first().setInputFiles({ name: "lesson.html", mimeType: "text/html", buffer });
  await expect(page.locator(".source")).toContainText("Lesson");
  await expect(scatter(page).locator(".axis-label").first()).toHaveText("The outcome");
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
    await page.goto(`${fromDisk}#example=paper&effects=mean&compact&step=${step}`);
    await expectResult(page, 1);
    await openTab(page, "Mean");
    spans.push(await tickSpan(effect(page, "mean"), ".plot text"));
  }
  expect(spans[1]).toBeCloseTo(100 * spans[0]);
});

/** Saves each chart on show as a PDF, of which there are at least so many. */
async function expectAllSaved(page, least) {
  const charts = page.locator(".chart:has(.chart-menu)");
  await expect.poll(() => charts.count()).toBeGreaterThanOrEqual(least);
  await expect(page.locator(".plot:empty")).toHaveCount(0);
  for (const chart of await charts.all()) {
    const file = await saveOnlyFigure(page, chart, "PDF");
    expect(String(file)).toMatch(/^%PDF/);
    expect(String(file)).not.toMatch(/NaN|Infinity|undefined/);
    if (hasPoppler) expectLegible(file, 3.3);
    // Chromium drops downloads beyond ten a second.
    await page.waitForTimeout(50);
  }
  await expect(page.getByRole("alert")).toHaveCount(0);
}

/** A PNG's chunks, whose checksums must hold. */
function chunksOf(png) {
  const chunks = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const end = at + 8 + png.readUInt32BE(at);
    expect(png.readInt32BE(end)).toBe(crc32.buf(png.subarray(at + 4, end)));
    chunks.push({ type: png.toString("latin1", at + 4, at + 8), data: png.subarray(at + 8, end) });
  }
  return chunks;
}

/** The text that an SVG draws, and the centres of its dots, in pixels. */
const readSVG = (page, svg) =>
  page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    document.body.append(root);
    const origin = root.getBoundingClientRect();
    const dots = [...root.querySelectorAll("circle")]
      .map((dot) => dot.getBoundingClientRect())
      .map(({ x, y, width, height }) => [x + width / 2 - origin.x, y + height / 2 - origin.y]);
    root.remove();
    const textOf = (name) => [...root.querySelectorAll(name)].map((node) => node.textContent).join(" ");
    return { dots, drawn: textOf("text"), caption: textOf("desc"), settings: textOf("metadata") };
  }, String(svg));

test.describe("one result", () => {
  const next = onePage(async (page) => {
    await open(page);
    await page.getByText("Names and units").click();
    await page.getByText("More settings").click();
  });

  next("a file has its true size, and its caption and settings outside the picture", async ({ page }) => {
    await scatter(page).getByRole("button", { name: "Save: " }).click();
    await page.getByRole("menuitem", { name: "Copy the caption" }).click();
    await expect(scatter(page).getByRole("status")).toHaveText("Copied");
    const caption = await scatter(page).getByLabel("Caption").inputValue();
    expect(caption).toMatch(/y against x, around the kink at 0\. .* 900 observations\.$/);

    const svg = await saveOnlyFigure(page, scatter(page), "SVG");
    expect(String(svg)).toMatch(/^<svg[^>]* width="6.5in"/);
    const read = await readSVG(page, svg);
    expect(read).toMatchObject({ caption, settings: expect.stringContaining("seed 1") });
    expect(
      read.drawn
        .replace(/[−\d.]+/g, "")
        .trim()
        .split(/ +/)
        .join(" "),
    ).toBe("y x Bin means Fit Kink");

    await chooseInMenu(scatter(page), "Save", "One column");
    const chunks = chunksOf(await saveOnlyFigure(page, scatter(page), "PNG"));
    const first = (name) => chunks.find(({ type }) => type === name).data;
    expect(first("IHDR").readUInt32BE(0) / first("pHYs").readUInt32BE(0) / 0.0254).toBeCloseTo(3.3);
    const texts = chunks.filter(({ type }) => type === "iTXt").map(({ data }) => String(data).split(/\0+/));
    expect(Object.fromEntries(texts)).toMatchObject({ Description: caption, Comment: read.settings });

    test.skip(!hasPoppler, "needs Poppler");
    const info = String(poppler("pdfinfo", await saveOnlyFigure(page, scatter(page), "PDF")));
    for (const text of [caption, read.settings]) expect(info).toContain(text);
  });

  next("every kind of chart is saved as a PDF that is legible in one column", async ({ page }) => {
    await runChecks(page);
    await expect(page.locator("[data-check=placebo] .plot svg")).toBeVisible();
    const charts = { Checks: 4, Mean: 3, Quantiles: 2, Distribution: 2, "Lorenz curve": 1, Overview: 1 };
    for (const [name, least] of Object.entries(charts)) {
      await openTab(page, name);
      await expectAllSaved(page, least);
    }
  });

  next(
    "the scatter shows its bins' intervals and the window's edges, and is saved with the policy",
    async ({ page }) => {
      await chooseInMenu(scatter(page), "Show", "Intervals of the bins", "Edges of the window");
      const { plot } = native(panel, { ...spec, effects: "mean" });
      const ends = (selector, keys) =>
        scatter(page)
          .locator(selector)
          .evaluateAll((marks, keys) => marks.map((mark) => keys.map((key) => Number(mark.getAttribute(key)))), keys);
      await expect(scatter(page).locator('.plot [stroke-opacity="0.6"] line')).toHaveCount(plot.bins.length);
      const dots = await ends(".plot circle", ["cx", "cy"]);
      // The first and the last dot give the scales.
      const scale = (key, i) => (value) => {
        const share = (value - plot.bins[0][key]) / (plot.bins.at(-1)[key] - plot.bins[0][key]);
        return expect.closeTo(dots[0][i] + share * (dots.at(-1)[i] - dots[0][i]), 1);
      };
      expect(await ends('.plot [stroke-opacity="0.6"] line', ["y1", "y2"])).toEqual(
        plot.intervals.map((pair) => pair.map(scale("y", 1))),
      );
      expect((await ends(".plot [stroke-dasharray] line", ["x1"])).flat()).toEqual(
        [-plot.bandwidth, plot.bandwidth].map(scale("x", 0)),
      );

      await chooseInMenu(scatter(page), "Save", "With the policy's panel");
      const { drawn, caption } = await readSVG(page, await saveOnlyFigure(page, scatter(page), "SVG"));
      for (const text of ["A. Policy", "B. Outcome", "95% interval", "Edges of the window"])
        expect(drawn).toContain(text);
      expect(caption).toMatch(/^Panel A .* Bars are 95% .* Dotted lines /);
      if (hasPoppler) {
        const pdf = await saveOnlyFigure(page, scatter(page), "PDF");
        expectLegible(pdf, 3.3);
        const { words } = wordsOf(pdf);
        const ticksBelow = (top) => words.filter((word) => word.top === top).map(({ text, left }) => [text, left]);
        const rows = [...new Set(words.map(({ top }) => top))]
          .map(ticksBelow)
          .filter((row) => row.length > 2 && row.every(([text]) => /\d$/.test(text)));
        expect(rows).toEqual([rows[0], rows[0]]);
      }
      await chooseInMenu(scatter(page), "Save", "Full width");
      if (hasPoppler) expectLegible(await saveOnlyFigure(page, scatter(page), "PDF"), 6.5);
      await chooseInMenu(scatter(page), "Save", "With the policy's panel", "One column");
      await chooseInMenu(scatter(page), "Show", "Intervals of the bins", "Edges of the window");
    },
  );

  next("a PDF holds text and marks as vectors, embeds its font, and owns up to what that lacks", async ({ page }) => {
    test.skip(!hasPoppler, "needs Poppler");
    const long = `${"Łódź Ærø Việt Москва ".repeat(4)}${"unbroken_".repeat(9)}`;
    await fill(page, {
      "Name of the outcome": "Durée (τ ≥ 1) \\ 週",
      "Unit of the outcome": "€",
      "Name of the running variable": long,
    });
    await expect(scatter(page)).toContainText("(€)");
    await expect(scatter(page)).toContainText("Łódź");
    const pdf = await saveOnlyFigure(page, scatter(page), "PDF");
    const extracted = String(poppler("pdftotext", pdf)).replace(/\s+/g, " ");
    for (const text of ["Durée (τ ≥ 1) \\ [U+9031] (€)", "Łódź Ærø Việt Москва", "Bin means", "−0.4"])
      expect(extracted).toContain(text);
    await expect(scatter(page).getByRole("alert")).toContainText("lacks 週,");
    await expectAccessible(page);
    expectLegible(pdf, 3.3);
    expectFontsEmbedded(pdf);
    expect(String(pdf)).not.toContain("/Image");
    if (!lacks("pdflatex")) {
      const cwd = test.info().outputPath();
      writeFileSync(`${cwd}/figure.pdf`, pdf);
      const paper = String.raw`\documentclass{article}\usepackage{graphicx}\begin{document}\includegraphics{figure}\end{document}`;
      execFileSync("pdflatex", ["-halt-on-error", "-jobname=paper", paper], { cwd });
      expectFontsEmbedded(readFileSync(`${cwd}/paper.pdf`));
    }

    // Each dot of the SVG is dark at the same place in the PDF, at 96 pixels an inch.
    await fill(page, { "Name of the outcome": "", "Unit of the outcome": "", "Name of the running variable": "" });
    await expect(scatter(page).locator(".axis-label")).toHaveText(["y", "x"]);
    const { dots } = await readSVG(page, await saveOnlyFigure(page, scatter(page), "SVG"));
    const image = poppler("pdftoppm", await saveOnlyFigure(page, scatter(page), "PDF"), "-gray", "-r", "96");
    const [header, width] = /^P5\s(\d+) \d+\s255\s/.exec(image.toString("latin1"));
    const shade = (x, y) => image[header.length + Number(width) * Math.floor(y) + Math.floor(x)];
    expect(dots.length).toBeGreaterThan(20);
    for (const [x, y] of dots) expect(shade(x, y)).toBeLessThan(180);
    expect(shade(100, 2)).toBe(255);
  });

  next("the scatter takes a range and bins, gives its values, and is saved as CSV", async ({ page }) => {
    await openTab(page, "Overview");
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

  next("the grey style leaves no colour, on the page or in a file", async ({ page }) => {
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
    expect((await saved("PDF")).split("/Font /Subtype")[0]).not.toMatch(/ rg$/im);
    await expectAccessible(page);
  });

  next("a critical warning is drawn in the figure, and ends its caption", async ({ page }) => {
    await fill(page, { "Treatment (optional)": "b", "Slope on the right": "9" });
    await estimate(page);
    await openTab(page, "Overview");
    const { drawn, caption } = await readSVG(page, await saveOnlyFigure(page, scatter(page), "SVG"));
    const { message } = native(panel, { ...spec, treatment: "b", slopeRight: 9 }).warnings.find(
      ({ critical }) => critical,
    );
    for (const text of [drawn, caption]) expect(text).toContain(`Critical warning. ${message}`);
  });
});

test("a comparison's charts give their values per step, and are saved", async ({ page }) => {
  const study = { spec: { ...spec, step: 100, effects: ["mean", "quantile"], draws: 200 }, by: "region" };
  await page.goto(`${fromDisk}#${new URLSearchParams({ study: JSON.stringify(study) })}`);
  await page.locator("input[type=file]").first().setInputFiles(panel);
  await button(page, "Compare").click();
  await page.locator("[data-overlay]").getByRole("slider").focus();
  const first = native(panel, { ...spec, effects: "mean", by: "region" }, "compare").columns[0];
  await expect(page.locator(".tip")).toContainText(first.title);
  const shown = numbersIn(await page.locator(".tip div").nth(1).innerText())[0];
  expect(Math.abs(shown - 100 * first.result.effects[0].points[0].estimate)).toBeLessThanOrEqual(0.5);
  await expectAccessible(page);
  await chooseInMenu(page.locator("[data-overlay] .chart"), "Save", "One column");
  await expectAllSaved(page, 2);
  await button(page, "Quantiles").click();
  await expectAllSaved(page, 2);
});
