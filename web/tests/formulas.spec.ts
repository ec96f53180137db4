// Logs, a kink by column, and the formula field.

import { readFileSync } from "node:fs";
import { items } from "../src/engine/settings";
import { expect, test } from "./fixtures";
import {
  button,
  choose,
  estimate,
  expectAccessible,
  expectResult,
  expectSame,
  field,
  fill,
  form,
  fromDisk,
  native,
  panel,
  resultOf,
  spec,
} from "./helpers";

const formula = { label: "A formula…" };

async function open(page, link = "", file = panel) {
  await page.goto(`${fromDisk}#effects=mean${link}`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, file);
}

test("a log and a kink by column are switches on the menus, whatever the columns' names", async ({ page }) => {
  // Each row's cap is its age, so that the wage less the cap is the panel's x.
  const rows = readFileSync(panel, "utf8").trim().split("\n").slice(1);
  const lines = rows.map((row) => row.split(",")).map(([x, y, , , age]) => `${Number(x) + Number(age)},${age},${y}`);
  const buffer = Buffer.from(["gross - tax,the cap,net pay", ...lines].join("\n"));
  await open(page, "&bandwidth=0.8", { name: "caps.csv", mimeType: "text/csv", buffer });
  await fill(page, { ...form, Outcome: "net pay", "Running variable": "the cap" });
  await field(page, "Take the log of the outcome").check();
  await fill(page, { "Running variable": "gross - tax" });
  await field(page, "Take the kink from a column").check();
  await fill(page, { Kink: "the cap" });
  await expect(field(page, "Outcome")).toHaveValue("net pay");
  await expect(field(page, "Running variable")).toHaveValue("gross - tax");
  await estimate(page, 1);
  const result = await resultOf(page);
  expect(result.spec).toMatchObject({ outcome: "log(`net pay`)", running: "`gross - tax` - `the cap`", kink: 0 });
  const want = native(panel, { ...spec, outcome: "log(y)", effects: ["mean"], bandwidth: 0.8 });
  expectSame(result.effects[0].points[0].estimate, want.effects[0].points[0].estimate);
  await expectAccessible(page);

  await field(page, "Take the kink from a column").uncheck();
  await expect(field(page, "Kink")).toHaveValue("");
  await expect(field(page, "Running variable")).toHaveValue("gross - tax");
});

test("a formula field suggests names, and marks its error", async ({ page }) => {
  await open(page);
  await fill(page, { ...form, Outcome: formula });
  const typed = field(page, "Formula: Outcome");
  await typed.fill("y + sqrt(wieght)");
  await expect(page.locator(".formula mark")).toHaveText("wieght");
  await expect(typed).toHaveAccessibleDescription(/did you mean "weight"/i);
  await expectAccessible(page);
  await typed.fill("y + sq");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.keyboard.type("wei");
  await button(page, "Insert weight").click();
  await page.keyboard.type(")");
  await expect(typed).toHaveValue("y + sqrt(weight)");
  await expect(typed).toHaveAttribute("aria-invalid", "false");
  await estimate(page, 1);
  expectSame(await resultOf(page), native(panel, { ...spec, outcome: "y + sqrt(weight)", effects: ["mean"] }));
});

test("a covariate keeps the commas in its brackets", async ({ page }) => {
  await open(page, "&covariates=weight,max(age,%2040)");
  await fill(page, form);
  await expect(button(page, "Remove max(age, 40)")).toBeVisible();
  await button(page, "Remove weight").click();
  await fill(page, { Covariates: formula, "Formula: Covariates": "factor(region, age > 40)" });
  await estimate(page, 1);
  expect((await resultOf(page)).spec.covariates).toEqual(["max(age, 40)", "factor(region, age > 40)"]);
});

test("one click mends model syntax", async ({ page }) => {
  await open(page, "&covariates=age%2Bweight");
  await fill(page, form);
  await estimate(page, 1);
  await expect(page.locator(".card.critical")).toContainText("arithmetic");
  await expectAccessible(page);
  await button(page, "Use age, weight").click();
  await expect(page.locator(".card.critical")).toHaveCount(0);
  await expectResult(page, 1);
  expectSame(await resultOf(page), native(panel, { ...spec, covariates: ["age", "weight"], effects: ["mean"] }));
});

test("a list is divided only at commas outside brackets and quotes", () => {
  expect(items("a, f(b, g(c, d)),`e,f`")).toEqual(["a", "f(b, g(c, d))", "`e,f`"]);
  expect(items("driver's age, owner's age")).toEqual(["driver's age", "owner's age"]);
  expect(items('pay (net, x == "),"')).toEqual(["pay (net", 'x == "),"']);
});
