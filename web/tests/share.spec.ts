import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  download,
  estimate,
  expectResult,
  expectSame,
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
import { saveFigure } from "./menu";
import { openExport, runChecks } from "./panels";

const markup = `</script><img src=x onerror=alert(1)> it's $(id), "a&b" #1`;
const quoted = `"${markup.replaceAll('"', '""')}"`;

/** Analyses the panel with markup in a name and in cells, and with settings of every kind. */
async function awkwardAnalysis(page, testInfo) {
  const file = testInfo.outputPath("my data's.csv");
  writeFileSync(file, readFileSync(panel, "utf8").replace("x,y,", `x,${quoted},`).replaceAll("north", quoted));
  await page.goto(fromDisk);
  await choose(page, file);
  await openTab(page, "Data");
  await page.getByText("Change how the file is read").click();
  await fill(page, { "Decimal mark": "point" });
  await page.getByText("More settings").click();
  const where = `age > 25\nregion != ${markup}`;
  await fill(page, {
    ...form,
    Outcome: markup,
    Covariates: "region",
    Cluster: "unit",
    Quantiles: "0.25, .5",
    Seed: "0",
    "Keep rows where": where,
  });
  await estimate(page);
  return { file, result: await resultOf(page) };
}

test("markup in a name or a cell stays text, in the page, its charts and its report", async ({ page }, testInfo) => {
  const { file } = await awkwardAnalysis(page, testInfo);
  await openTab(page, "Data");
  await expect(page.getByRole("cell", { name: markup }).first()).toBeVisible();
  await expect(page.locator("img")).toHaveCount(0);
  await openTab(page, "Overview");
  await expect(page.locator(".answer h3")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
  await openTab(page, "Mean");
  await expect(page.locator("[data-effect=mean] .reading")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);

  await openTab(page, "Quantiles");
  const svg = String(await saveFigure(page, "Quantiles effect", "SVG"));
  const parsed = await page.evaluate((text) => {
    const chart = new DOMParser().parseFromString(text, "image/svg+xml");
    return { foreign: chart.querySelectorAll("parsererror, img").length, text: chart.documentElement.textContent };
  }, svg);
  expect(parsed).toEqual({ foreign: 0, text: expect.stringContaining(markup) });
  expect(svg).not.toContain("var(--");

  await openTab(page, "Export");
  const report = testInfo.outputPath("report.html");
  writeFileSync(report, await download(page, button(page, "Printable report")));
  await page.goto(pathToFileURL(report).href);
  await expect(page.getByText(createHash("sha256").update(readFileSync(file)).digest("hex"))).toBeVisible();
  await expect(page.getByRole("heading", { level: 1 })).toContainText(markup);
  await expect(page.locator(".answer h3")).toContainText(markup);
  await expect(page.locator("[data-effect] .plot svg")).toHaveCount(4);
  await expect(page.locator("[data-check=placebo] .plot svg")).toHaveCount(1);
  await expect(page.locator("img, script, button")).toHaveCount(0);
  await expect(page.locator("body")).not.toContainText(readFileSync(panel, "utf8").split("\n")[1].split(",")[1]);
});

test("a link, a spec file and the command each give the same result", async ({ page, context }, testInfo) => {
  const { file, result } = await awkwardAnalysis(page, testInfo);
  await openExport(page, "Link and command");
  const [link, command] = [
    await page.getByLabel("Link", { exact: true }).inputValue(),
    await page.getByLabel("Command", { exact: true }).inputValue(),
  ];
  await button(page, "Copy: Command").click();
  await expect(page.getByText("Copied")).toBeVisible();
  const env = { PATH: `${path("dist")}:${process.env.PATH}` };
  expectSame(
    JSON.parse(execFileSync("sh", ["-c", `${command} --format json`], { cwd: dirname(file), env, encoding: "utf8" })),
    result,
  );

  const saved = {
    name: "spec.json",
    mimeType: "application/json",
    buffer: await download(page, button(page, "Save spec file")),
  };
  for (const address of [link, fromDisk]) {
    const fresh = await context.newPage();
    await fresh.goto(address);
    if (address === fromDisk) await choose(fresh, saved);
    await expect(fresh.getByRole("status").filter({ hasText: "settings" })).toBeVisible();
    await choose(fresh, file);
    await estimate(fresh);
    expect(await resultOf(fresh)).toEqual(result);
  }
});

test("an example's link keeps what was changed and what was cleared", async ({ page, context }) => {
  await page.goto(`${fromDisk}#example=paper&effects=mean&order=1`);
  await expectResult(page, 1);
  await fill(page, { "Treatment (optional)": "" });
  await estimate(page, 1);
  await openExport(page, "Link and command");
  const fresh = await context.newPage();
  await fresh.goto(await page.getByLabel("Link", { exact: true }).inputValue());
  expect(await resultOf(fresh)).toEqual(await resultOf(page));
  await fresh.goto(`${fromDisk}#example=paper&kernal=uniform`);
  await expect(fresh.getByRole("alert")).toHaveAttribute("data-code", "unknown-setting");
});

test("a link that replaces an example's outcome does not keep its name or unit", async ({ page }) => {
  await page.goto(`${fromDisk}#example=ui&effects=mean&outcome=benefit_dollars`);
  const { spec } = await resultOf(page);
  expect(spec).toMatchObject({ outcome: "benefit_dollars", runningLabel: expect.any(String) });
  expect([spec.outcomeLabel, spec.outcomeUnit]).toEqual([undefined, undefined]);
});

test("printing gives the whole report, whichever panel is on show", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await runChecks(page);
  const checks = await page.locator("[data-check]").count();
  await openTab(page, "Data");
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator("#app")).toBeHidden();
  const parts = { ".answer": 1, "[data-effect] .plot svg": 4, "[data-effect] table": 4, ".shift": 1 };
  for (const [part, count] of Object.entries({ ...parts, "[data-check]": checks }))
    await expect(page.locator(`.printout ${part}:visible`), part).toHaveCount(count);
});

test("a lesson opens from disk with its note and result, and only the chosen columns", async ({ page }, testInfo) => {
  const { result } = await awkwardAnalysis(page, testInfo);
  await page.getByText("Save as a lesson").click();
  await expect(page.getByText("The lesson contains your data.")).toBeVisible();
  await fill(page, { Title: "Week 3", "Note to students": markup });
  await page.getByRole("checkbox", { name: "weight" }).check();
  const lesson = testInfo.outputPath("lesson.html");
  writeFileSync(lesson, await download(page, button(page, "Save the lesson with its data")));
  await page.goto(pathToFileURL(lesson).href);
  await expect(page.locator(".lesson p")).toHaveText(markup);
  expect(await resultOf(page)).toEqual(result);
  await openTab(page, "Data");
  await expect(page.getByText("900 rows, 6 columns.")).toBeVisible();
});

test("tables download in every format, as the command writes them", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Export");
  for (const format of ["LaTeX", "HTML", "Markdown"]) {
    const flags = `--outcome y --running x --kink 0 --slope-left 0.5 --slope-right 2.5 --format ${format.toLowerCase()}`;
    expect(String(await download(page, button(page, format)))).toBe(
      execFileSync(path("dist/rkd"), ["estimate", panel, ...flags.split(" ")], { encoding: "utf8" }),
    );
  }
  expect(String(await download(page, button(page, "CSV"))).split("\n")).toHaveLength(1 + 28 + 1);
});

// tests/saved holds what format 1 wrote. Its files never change: add others for a new format.
test("what format 1 saved still opens", async ({ page }) => {
  const want = native(panel, {
    ...spec,
    order: 1,
    cluster: "unit",
    where: ["age > 25", "region != east"],
    quantiles: [0.25, 0.5],
  });
  await page.goto(fromDisk);
  await choose(page, "tests/saved/lesson-1.html");
  await expect(page.locator(".lesson")).toContainText("Week 3");
  expectSame(await resultOf(page), want);
  for (const link of [readFileSync("tests/saved/link-1.txt", "utf8").trim(), ""]) {
    await page.goto("about:blank");
    await page.goto(fromDisk + link);
    if (!link) await choose(page, "tests/saved/spec-1.json");
    await expect(page.getByRole("status").filter({ hasText: "settings" })).toBeVisible();
    await choose(page, panel);
    await estimate(page);
    expectSame(await resultOf(page), want);
  }
});
