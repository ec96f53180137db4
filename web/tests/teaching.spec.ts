// What a result explains: its readings and terms, the shifted distribution, the checks' verdicts and the citations.

import { expect, test } from "./fixtures";
import {
  analyse,
  button,
  download,
  estimate,
  expectAccessible,
  expectResult,
  fill,
  fromDisk,
  method,
  native,
  onAnswer,
  openTab,
  panel,
  resultOf,
  spec,
} from "./helpers";
import { saveOnlyFigure } from "./menu";
import { openExport, runChecks } from "./panels";

test("a result leads with its findings, explains its terms and shows the shift", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 800 });
  await onAnswer(page, (value) => {
    if (value?.view?.effects) globalThis.described = value.view;
  });
  await page.goto(`${fromDisk}#example=ui`);
  await expectResult(page);
  const view = await page.evaluate("described");
  expect(view.effects.flatMap(({ caveats }) => caveats)).not.toEqual([]);
  await expect(page.locator(".answer strong")).toHaveText(view.answer.figure);
  await expect(page.locator("[data-summary] .gist")).toHaveText(view.effects.slice(1).map(({ verdict }) => verdict));
  await expectAccessible(page);
  for (const { name, title, finding, caveats, about } of view.effects) {
    await openTab(page, title);
    const card = page.locator(`[data-effect=${name}]`);
    await expect(card.locator(".reading")).toHaveText(finding);
    await expect(card.locator(".caveats")).toHaveText(caveats.length > 0 ? [caveats.join(" ")] : []);
    await card.getByText("What is this?").click();
    const terms = name === "mean" ? [view.aboutBandwidth] : [about, view.aboutBand, view.aboutBandwidth];
    await expect(card.locator(".about p")).toContainText(terms);
  }
  await openTab(page, "Quantiles");
  const shift = page.locator(".shift");
  for (const text of [view.shift.caption, view.shift.afterLabel, "linear approximation"])
    await expect(shift).toContainText(text);
  await expect(shift.locator(".plot circle")).toHaveCount(2 * view.shift.before.length);
  expect(String(await saveOnlyFigure(page, shift, "SVG"))).toContain("approximation");
  await expectAccessible(page);
});

test("the checks show their verdicts, and take covariates that the estimate does not", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await runChecks(page);
  const { checks } = native(panel, { ...spec, covariates: ["age"] }, "diagnose");
  await expect(page.locator("[data-check=placebo] .badge")).toHaveText(/^(Stands out|Does not stand out)$/);
  const add = async (column) => {
    await fill(page, { "Check a covariate": column });
    await button(page, "Add its check").click();
  };
  const added = page.locator("[data-check=covariate-kink]");
  await add("age");
  await expect(added).toContainText(checks.find(({ column }) => column === "age").reading);
  // The treatment bends at the kink by construction.
  await add("b");
  await expect(added.locator(".badge")).toHaveText(["Not flagged", "Flagged"]);
  await add("age");
  await expect(page.getByText("is checked already")).toBeVisible();
  await expect(added).toHaveCount(2);
  expect(String(await download(page, button(page, "Save the checks as Text")))).toContain("Kink in b");
  await expectAccessible(page);
  await page.getByText("Names and units").click();
  await fill(page, { "Name of the running variable": "Wage" });
  await expect(page.locator("[data-check=density-jump]")).toContainText('"Wage"');
  await expect(added.locator(".badge")).toHaveText(["Not flagged", "Flagged"]);
  await fill(page, { "Treatment (optional)": "b" });
  await button(page, "Estimate").click();
  await expect(added.locator(".badge")).toHaveText(["Not flagged", "Not run"]);
  await button(page, "Remove the check of b").click();
  await expect(added).toHaveCount(1);
  expect((await resultOf(page)).spec.covariates).toBeUndefined();
  // No command could repeat a table that had the added check.
  await page.getByText("Preview and shape the table").click();
  await page.getByText("Panels", { exact: true }).click();
  await page.getByRole("group", { name: "Panels" }).getByLabel("Checks").check();
  await expect(page.locator(".paper")).toContainText("Placebo");
  await expect(page.locator(".paper")).not.toContainText("Kink in age");
});

test("the citations are those of the method in use", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(fromDisk);
  await analyse(page);
  await openExport(page, "Cite");
  const citations = page.getByLabel("Citations", { exact: true });
  await expect(citations).toHaveValue(/RKD Lab.*Wang/s);
  await expect(citations).not.toHaveValue(/Armstrong/);
  await method(page, "honest").check();
  await estimate(page);
  await expect(citations).toHaveValue(/Armstrong/);
  await button(page, "Copy: BibTeX").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^@misc\{rkdlab.*Armstrong/s);
  await expectAccessible(page);
});
