// Comparisons in the page, and the tables that go into a paper.

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures";
import {
  button,
  choose,
  comparisonOf,
  download,
  estimate,
  expectAccessible,
  expectSame,
  field,
  fill,
  form,
  fromDisk,
  native,
  nativeComparison,
  openTab,
  panel,
  path,
  resultOf,
  spec,
  timeRunsAs,
} from "./helpers";

const preview = (page) => page.getByRole("region", { name: "Preview of the table" });
const titles = async (page) => (await comparisonOf(page)).columns.map(({ title }) => title);

async function compare(page) {
  await button(page, "Compare").click();
  await expect(page.locator("[data-overlay] .plot svg").first()).toBeVisible();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
}

/** Keeps the panel's mean and median effects as a first column. */
async function keepOne(page, file = panel) {
  await page.goto(`${fromDisk}#effects=mean,quantile&quantiles=0.25,0.5,0.75&draws=300`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, file);
  await fill(page, form);
  await estimate(page, 2);
  await button(page, "Keep as a column").click();
}

const quick = { ...spec, effects: ["mean", "quantile"], quantiles: [0.25, 0.5, 0.75], draws: 300 };

/** Returns pdflatex's log of a table in a 12pt article. */
function typeset(table, testInfo) {
  const file = testInfo.outputPath("paper.tex");
  const preamble = String.raw`\documentclass[12pt]{article}\usepackage{booktabs}\begin{document}`;
  writeFileSync(file, [preamble, table, "\\end{document}"].join("\n"));
  return execFileSync("pdflatex", ["-halt-on-error", file], { cwd: dirname(file), encoding: "utf8" });
}

const studies = {
  Illinois: {
    file: path("../shared/data/illinois-ui.csv"),
    design: { outcome: "weeks_paid_year", running: "top2_wages", kink: 8720.83, slopeLeft: 0.0184615, slopeRight: 0 },
    outcomes: ["weeks_paid_spell1", "benefits_paid_year"],
    by: "male",
    groups: ["male == 0", "male == 1"],
  },
  "the panel": {
    file: panel,
    design: spec,
    outcomes: ["noisy", "whole"],
    by: "age > 40",
    groups: ["age <= 40", "age > 40"],
  },
};

for (const [name, { file, design, outcomes, by, groups }] of Object.entries(studies)) {
  test(`${name}: three outcomes by two groups reach a LaTeX table in 15 actions`, async ({ page }, testInfo) => {
    test.skip(!existsSync(file), "there is no shared folder beside the repository");
    await page.goto(fromDisk);
    const values = Object.values(design).map(String);
    const splits = /^\w+$/.test(by)
      ? [["Split by", by]]
      : [
          ["Split by", { label: "A formula…" }],
          ["Formula: Split by", by],
        ];
    const entry =
      ([label, value]) =>
      () =>
        fill(page, { [label]: value });
    let table = "";
    const actions = [
      () => choose(page, file),
      ...Object.keys(form).map((label, i) => entry([label, values[i]])),
      () => button(page, "Estimate").click(),
      () => button(page, "Keep as a column").click(),
      ...outcomes.map((outcome) => entry(["Add an outcome", outcome])),
      ...splits.map(entry),
      () => button(page, "Compare").click(),
      async () => {
        table = String(await download(page, button(page, "LaTeX")));
      },
    ];
    for (const action of actions) await action();
    expect(actions.length).toBeLessThanOrEqual(15);

    const { columns } = await comparisonOf(page);
    const cells = [design.outcome, ...outcomes].flatMap((outcome) =>
      groups.map((group) => ({ outcome, where: [group] })),
    );
    expect(columns).toHaveLength(6);
    for (const [i, cell] of cells.entries()) {
      const [want] = native(file, { ...design, ...cell, effects: ["mean"] }).effects[0].points;
      expectSame(columns[i].result.effects[0].points[0].estimate, want.estimate);
    }
    expect(table).toContain("(6)");
    test.skip(spawnSync("pdflatex", ["--version"]).status !== 0, "pdflatex is not installed");
    const log = typeset(table, testInfo);
    expect(log).toContain("Output written");
    expect(log).not.toMatch(/Overfull|too large/);
  });
}

test("columns are renamed, moved, reopened and removed, and each change dates the comparison", async ({ page }) => {
  await timeRunsAs(page, "slow");
  await keepOne(page);
  await button(page, "Analysis").click();
  await expect(button(page, "Keep as a column")).toBeEnabled();
  await fill(page, { Bandwidth: "0.6" });
  await expect(button(page, "Keep as a column")).toHaveCount(0);
  await estimate(page, 2);
  await button(page, "Keep as a column").click();
  const want = nativeComparison(panel, { spec: quick, columns: [{}, { spec: { bandwidth: 0.6 } }] });
  const { columns, differences } = await comparisonOf(page);
  expectSame({ columns, differences }, { columns: want.columns, differences: want.differences });

  await fill(page, { "Title of column 2": "Narrow" });
  await expect(page.getByText("This comparison is for the earlier columns")).toBeVisible();
  await expect(button(page, "LaTeX")).toBeDisabled();
  await expectAccessible(page);
  await button(page, "Undo the changes").first().click();
  await expect(button(page, "LaTeX")).toBeEnabled();
  await fill(page, { "Title of column 1": "Chosen", "Title of column 2": "Narrow" });
  await button(page, "Move column 2 up").click();
  await button(page, "Compare again").first().click();
  expect(await titles(page)).toEqual(["Narrow", "Chosen"]);

  const specs = async () =>
    (await comparisonOf(page)).columns.map(({ result: { spec } }) => [spec.bandwidth, spec.cluster]);
  for (const [change, action, expected] of [
    [
      { Bandwidth: "0.7" },
      "Update column 1",
      [
        [0.7, undefined],
        [undefined, undefined],
      ],
    ],
    [
      { Cluster: "unit" },
      "Make this change in every column",
      [
        [0.7, "unit"],
        [undefined, "unit"],
      ],
    ],
  ]) {
    await button(page, "Reopen column 1").click();
    await estimate(page, 2);
    await expect(button(page, action)).toBeDisabled();
    await fill(page, change);
    await estimate(page, 2);
    await button(page, action).click();
    expect(await specs()).toEqual(expected);
  }
  await button(page, "Remove column 1").click();
  await expect(field(page, "Title of column 1")).toHaveValue("Chosen");
  await button(page, "Remove column 1").click();
  await expect(button(page, "Comparison")).toHaveCount(0);
  await expect(button(page, "Estimate")).toBeVisible();
});

test("a column takes over no setting in another outcome's units", async ({ page }) => {
  await page.goto(`${fromDisk}#effects=mean,distribution&thresholds=5,6&outcome-unit=weeks&draws=300`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, panel);
  await fill(page, form);
  await estimate(page, 2);
  await button(page, "Keep as a column").click();
  await fill(page, { "Add an outcome": "noisy" });
  await compare(page);
  const specs = async () =>
    (await comparisonOf(page)).columns.map(({ result: { spec } }) => [spec.thresholds, spec.outcomeUnit, spec.cluster]);
  expect(await specs()).toEqual([
    [[5, 6], "weeks", undefined],
    [undefined, undefined, undefined],
  ]);

  await button(page, "Reopen column 1").click();
  await page.getByText("More settings").click();
  await fill(page, { Thresholds: "4,5", Cluster: "unit" });
  await estimate(page, 2);
  await openTab(page, "Mean");
  await expect(page.getByText("Null: zero, adjusted for 2 effects").first()).toBeVisible();
  await button(page, "Make this change in every column").click();
  expect(await specs()).toEqual([
    [[4, 5], "weeks", "unit"],
    [undefined, undefined, "unit"],
  ]);
});

const markup = `</td><img src=x onerror=alert(1)> it's "a&b"`;

test("a study reopens from its file, link, command and lesson, and its titles stay text", async ({
  page,
}, testInfo) => {
  await keepOne(page);
  await fill(page, { "Title of column 1": markup, "Add an outcome": { label: "A formula…" } });
  await button(page, "Compare").click();
  await expect(page.getByRole("alert")).toContainText("Column 2 has no outcome");
  await fill(page, { "Formula: Add an outcome": "log(y)", "Split by": "region" });
  await compare(page);
  await expect(preview(page)).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
  const { columns } = await comparisonOf(page);
  const same = async () => expect((await comparisonOf(page)).columns).toEqual(columns);

  await page.getByText("Link and command").click();
  const [link, command] = [await field(page, "Link").inputValue(), await field(page, "Command").inputValue()];
  await expect(field(page, "PowerShell")).toHaveValue(/rkd compare/);
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, "Save study file").click()]);
  const [study, lesson] = [testInfo.outputPath(saved.suggestedFilename()), testInfo.outputPath("lesson.html")];
  await saved.saveAs(study);
  copyFileSync(panel, testInfo.outputPath("panel.csv"));
  const options = { cwd: dirname(study), env: { PATH: `${path("dist")}:${process.env.PATH}` }, encoding: "utf8" };
  expectSame(JSON.parse(execFileSync("sh", ["-c", `${command} --format json`], options)).columns, columns);
  await page.getByText("Save as a lesson").click();
  writeFileSync(lesson, await download(page, button(page, "Save the lesson with its data")));

  await page.goto(pathToFileURL(lesson).href);
  await same();
  for (const address of [link, fromDisk]) {
    await page.goto("about:blank");
    await page.goto(address);
    if (address === fromDisk) await choose(page, study);
    await expect(page.getByRole("status").filter({ hasText: /choose the/ })).toBeVisible();
    await choose(page, panel);
    await compare(page);
    await same();
  }
});

// These files never change.
for (const format of [2, 3])
  test(`what format ${format} saved still opens`, async ({ page }) => {
    const file = `tests/saved/study-${format}.json`;
    const saved = JSON.parse(readFileSync(file, "utf8"));
    const { columns } = nativeComparison(panel, saved);
    const expectWhole = async () => {
      const opened = await comparisonOf(page);
      expectSame(opened.columns, columns);
      expect([opened.study.each, opened.study.table]).toEqual([saved.each, saved.table]);
    };
    await page.goto(fromDisk);
    await choose(page, `tests/saved/lesson-${format}.html`);
    await expect(page.locator(".lesson")).toContainText("Week 4");
    await expectWhole();
    for (const link of [readFileSync(`tests/saved/link-${format}.txt`, "utf8").trim(), ""]) {
      await page.goto("about:blank");
      await page.goto(fromDisk + link);
      if (!link) await choose(page, file);
      await expect(page.getByRole("status").filter({ hasText: /choose the/ })).toBeVisible();
      await choose(page, panel);
      await compare(page);
      await expectWhole();
    }
  });

test("a column that is refused says why, and a bad study changes nothing", async ({ page }) => {
  await keepOne(page);
  await fill(page, { "Add an outcome": "region" });
  await compare(page);
  await expect(page.getByText("region: No estimate")).toBeVisible();
  const buffer = Buffer.from('{"columns": [{"spec": {"bandwith": 1}}]}');
  await choose(page, { name: "study.json", mimeType: "application/json", buffer });
  await expect(page.getByRole("alert")).toHaveAttribute("data-code", "unknown-setting");
  expect(await titles(page)).toEqual(["y", "region"]);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`a comparison's charts pass axe in ${colorScheme} at ${width} pixels, and work in grey`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await keepOne(page);
    await fill(page, { "Add an outcome": "noisy", "Split by": "region" });
    await compare(page);
    const overlays = page.locator("[data-overlay] figure");
    await expect(overlays).toHaveCount(2);
    await expect(preview(page)).toBeVisible();
    await expectAccessible(page);
    await button(page, "Quantiles").click();
    await field(page, "One scale for all outcomes").check();
    await expect(overlays.first()).toContainText("noisy");
    const markers = await overlays
      .first()
      .locator(".key path[fill]:not([stroke])")
      .evaluateAll((all) => all.map((key) => key.getAttribute("d")));
    expect(new Set(markers).size).toBe(6);
    await expect(page.locator(".differences figure").first()).toContainText("Uniform 95% band");
    await expect(page.locator(".differences .reading").first()).not.toBeEmpty();
    await expectAccessible(page);
  });
}

test("a table follows its panels, is copied as rich text, and is named for its content", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read"]);
  await page.goto(`${process.env.RKD_ADDRESS}#example=ui&effects=mean`);
  await openTab(page, "Export");
  await page.getByText("Preview and shape the table").click();
  await page.getByText("Panels", { exact: true }).click();
  await expect(preview(page)).toContainText("Bandwidth");
  await expect(preview(page)).not.toContainText(/placebo/i);
  await page.getByRole("checkbox", { name: /checks/i }).check();
  await expect(preview(page)).toContainText(/placebo/i);
  expect(String(await download(page, button(page, "LaTeX")))).toMatch(/placebo/i);
  await expectAccessible(page);

  await button(page, "Copy for Word").click();
  await expect(page.getByText("Copied the table")).toBeVisible();
  const copied = await page.evaluate(async () =>
    (await (await navigator.clipboard.read())[0].getType("text/html")).text(),
  );
  expect(copied).toMatch(/<table.*placebo/is);

  const { outcome } = (await resultOf(page)).spec;
  await openTab(page, "Checks");
  const endings = { LaTeX: "tex", HTML: "html", Markdown: "md", Text: "txt", CSV: "csv", JSON: "json" };
  for (const [label, ending] of Object.entries(endings)) {
    const [saved] = await Promise.all([
      page.waitForEvent("download"),
      button(page, `Save the checks as ${label}`).click(),
    ]);
    expect(saved.suggestedFilename()).toMatch(new RegExp(`^${outcome.replaceAll("_", "-")}-at-.*-checks\\.${ending}$`));
    expect(readFileSync(await saved.path(), "utf8")).toMatch(/placebo/i);
  }
});
