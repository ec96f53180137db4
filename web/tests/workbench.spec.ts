import { writeFileSync } from "node:fs";
import { expect, isolatedTest, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  expectAccessible,
  expectResult,
  expectSame,
  field,
  fill,
  form,
  fromDisk,
  native,
  onAnswer,
  openTab,
  panel,
  resultOf,
  spec,
  tab,
  timeRunsAs,
} from "./helpers";

const figure = (page) => page.locator(".answer .figure");
const status = (page) => page.locator(".status-line");

/** Keeps whole estimates from the worker while `holding` is set, until `release()`. */
const allowHolding = (page, holding = false) =>
  page.addInitScript(`holding = ${holding};
    const held = [];
    release = () => { holding = false; for (const send of held.splice(0)) send(); };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...args) {
      if (holding && args[0].operation === "estimate") held.push(() => post.apply(this, args));
      else post.apply(this, args);
    };`);

const colourOf = (locator) => locator.evaluate((element) => getComputedStyle(element).color);

/** Whether the answer has the colour of the links. */
const isInColour = async (page) =>
  (await colourOf(figure(page).locator("strong"))) === (await colourOf(page.getByText("More settings")));

const bottomOf = async (locator) => {
  const { y, height } = await locator.boundingBox();
  return y + height;
};

test("the benefit example answers on its first screen, the mean first", async ({ page }) => {
  await allowHolding(page, true);
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto(`${fromDisk}#example=ui`);
  await expect(figure(page)).toHaveText(/^\+1\.\d+ weeks for each \$10 of weekly benefit$/);
  await expect(page.locator(".small-cards [aria-busy=true]")).toHaveCount(3);
  await expect(tab(page, "Export")).toHaveCount(0);
  await page.evaluate("release()");
  await expect(page.locator("[data-summary] .plot svg")).toHaveCount(3);
  await expect(page.locator(".other-methods li")).toHaveCount(3, { timeout: 90_000 });
  for (const part of [".answer .figure", ".answer .interval", ".lead .plot svg"]) {
    expect(await bottomOf(page.locator(part))).toBeLessThanOrEqual(800);
  }
  const seen = await page.evaluate(() => ({
    height: document.documentElement.scrollHeight,
    controls: [...document.querySelectorAll("a, button, input, select, summary, textarea")].filter((control) =>
      control.checkVisibility(),
    ).length,
  }));
  expect(seen.height).toBeLessThanOrEqual(1800);
  const text = await page.locator("body").innerText();
  expect(text.trim().split(/\s+/).length).toBeLessThanOrEqual(600);
  expect(seen.controls).toBeLessThanOrEqual(45);
  await expect(page.locator(".results")).not.toContainText(/_dollars|weeks_unemployed|curvature scale|breakdown|cct/i);
  await expectAccessible(page);

  expect(await isInColour(page)).toBe(true);
  await field(page, "Kink").fill("");
  await expect.poll(() => isInColour(page), "an answer that is out of date").toBe(false);
  await button(page, "Undo the changes").press("Enter");
  await expect(page.getByRole("heading", { name: "Results" })).toBeFocused();
  await button(page, "Estimate").click();

  await page.setViewportSize({ width: 390, height: 800 });
  await expect(field(page, "Outcome")).toBeHidden();
  expect(await bottomOf(figure(page))).toBeLessThanOrEqual(700);
  await button(page, "Settings").click();
  await expect(field(page, "Outcome")).toBeVisible();
  await expectAccessible(page);
});

test("a whole design estimates by itself, and so does a change, which is announced", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  await expectResult(page);
  const announcement = page.locator(".announcement[role=status]");
  await expect(announcement).toContainText(await figure(page).innerText());
  const before = await announcement.innerText();
  await field(page, "Bandwidth").fill("0.7");
  await expect(announcement).not.toHaveText(before);
  await expect(field(page, "Bandwidth")).toBeFocused();
  await expectResult(page);
  expectSame((await resultOf(page)).effects, native(panel, { ...spec, bandwidth: 0.7 }).effects);
});

test("a name, a unit and a step stay with their column", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await page.goto(fromDisk);
  await analyse(page, panel, { ...form, "Treatment (optional)": "b" });
  await page.getByText("Names and units").click();
  await fill(page, { "Name of the outcome": "Spell", "Unit of the outcome": "weeks", "Step in the treatment": "10" });
  const answer = page.locator(".answer");
  await expect(answer).toContainText(/Mean spell.* weeks for each 10 units/);
  await fill(page, { Outcome: "age" });
  await expect(answer).toContainText("Mean age");
  await expect(answer).not.toContainText("weeks");
  await fill(page, { Outcome: "y" });
  await expect(answer).toContainText(/Mean spell.* weeks for each 10 units/);
  await field(page, "Take the log of the outcome").check();
  await field(page, "Take the log of the treatment").check();
  await expect(field(page, "Name of the outcome")).toHaveValue("Spell");
  await expect(field(page, "Unit of the outcome")).toHaveValue("");
  await expect(field(page, "Step in the treatment")).toHaveValue("");
  await fill(page, { "Name of the treatment": "Benefit", "Treatment (optional)": "" });
  await expect(field(page, "Name of the treatment")).toHaveValue("");
  await fill(page, { "Treatment (optional)": "b" });
  await expect(field(page, "Step in the treatment")).toHaveValue("10");
  await fill(page, { "Treatment (optional)": "" });
  await expect(field(page, "Step in the treatment")).toHaveValue("10");
  await fill(page, { "Treatment (optional)": "age" });
  await expect(field(page, "Step in the treatment")).toHaveValue("");
  await fill(page, { "Treatment (optional)": "b" });
  await expect(field(page, "Step in the treatment")).toHaveValue("10");
  await page.reload();
  await choose(page, panel);
  await page.getByText("Names and units").click();
  await field(page, "Take the log of the outcome").uncheck();
  await expect(field(page, "Unit of the outcome")).toHaveValue("weeks");
});

test("an early mean that the adjustment could undo is not shown as a finding", async ({ page }) => {
  await allowHolding(page, true);
  await onAnswer(page, (value) => {
    if (value.pending) value.unsettled = true;
  });
  await page.goto(`${fromDisk}#example=ui`);
  await expect(page.locator(".answer .notes")).toContainText("may yet prove chance");
  await expect(page.locator(".announcement")).toContainText("may yet prove chance");
  expect(await isInColour(page)).toBe(false);
  await page.evaluate("release()");
  await expect(page.locator(".answer .notes")).toHaveCount(0);
  expect(await isInColour(page)).toBe(true);
});

test("a change cancels the run before it", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await allowHolding(page);
  await page.goto(fromDisk);
  await analyse(page);
  await page.evaluate("holding = true");
  await field(page, "Bandwidth").fill("0.5");
  await expect(status(page).getByRole("progressbar")).toBeVisible();
  await page.evaluate("holding = false");
  await field(page, "Bandwidth").fill("0.9");
  await expectResult(page);
  await page.evaluate("release()");
  expect((await resultOf(page)).spec.bandwidth).toBe(0.9);
});

test("a refused change leaves the focus, and the old result cannot be exported", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await page.goto(fromDisk);
  await analyse(page);
  await field(page, "Kink").fill("7");
  await field(page, "Bandwidth").focus();
  await expect(page.getByRole("alert")).toHaveAttribute("data-code", "kink-outside");
  await expect(field(page, "Bandwidth")).toBeFocused();
  await expect(status(page)).toContainText("Out of date");
  await expect(page.locator(".lead")).toHaveClass(/aging/);
  await openTab(page, "Export");
  await expect(button(page, "JSON")).toBeDisabled();
  await field(page, "Kink").fill("0");
  await expect(button(page, "JSON")).toBeEnabled();
});

test("the form asks only for what it lacks, and keeps still as the policy is drawn", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await expect(status(page)).toContainText("the outcome, the running variable, the kink and the policy");
  const before = await bottomOf(field(page, "Covariates"));
  const { Kink, ...rest } = form;
  await fill(page, rest);
  await expect(status(page)).toHaveText("Choose the kink.");
  await fill(page, { Kink });
  await expect(page.getByRole("img", { name: "Sketch of the policy" })).toBeVisible();
  expect(await bottomOf(field(page, "Covariates"))).toBe(before);
});

test("a refusal at the foot of the form is not hidden by its button", async ({ page }) => {
  await timeRunsAs(page, "quick");
  await page.setViewportSize({ width: 1280, height: 700 });
  await page.goto(fromDisk);
  await analyse(page);
  await field(page, "Bandwidth").fill("0.00001");
  await expect(page.getByRole("alert")).toBeVisible();
  await expect
    .poll(async () => (await page.locator(".settings .go").boundingBox()).y - (await bottomOf(page.getByRole("alert"))))
    .toBeGreaterThanOrEqual(0);
});

isolatedTest("after a slow run, a change waits for the button", async ({ page }) => {
  await allowHolding(page, true);
  await page.clock.install();
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  await expect(status(page).getByRole("progressbar")).toBeVisible();
  await page.clock.fastForward(6000);
  await page.evaluate("release()");
  await expectResult(page);
  await page.evaluate("holding = true");
  await field(page, "Bandwidth").fill("0.7");
  await page.clock.runFor(2000);
  await expect(button(page, "Estimate again")).toBeEnabled();
  await page.evaluate("release()");
  await button(page, "Estimate again").click();
  await expectResult(page);
});

test("no effect found leads to what could be seen, and to the other methods", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await expect(page.locator(".answer .notes")).toContainText("That is not a finding of zero");
  await expect(page.locator(".answer .notes")).toContainText(/\d rows/);
  expect(await isInColour(page)).toBe(false);
  await expect(page.locator(".other-methods li")).toHaveCount(3);
  await expect(page.locator(".other-methods li[aria-current=true]")).toContainText("Cautious");
});

test("the keyboard reaches every panel, each passes axe, and Back returns", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await field(page, "Outcome").focus();
  const typed = {
    Outcome: "y",
    "Running variable": "x",
    Kink: "0",
    "Slope on the left": "0.5",
    "Slope on the right": "2.5",
  };
  const tabTo = async (target) => {
    for (let i = 0; i < 30 && !(await target.evaluate((element) => element === document.activeElement)); i++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  for (const [label, text] of Object.entries(typed)) {
    await tabTo(field(page, label));
    await page.keyboard.type(text);
  }
  await page.keyboard.press("Enter");
  await expectResult(page);
  await tabTo(tab(page, "Overview"));
  for (const name of ["Mean", "Quantiles", "Distribution", "Lorenz curve", "Checks", "Export", "Data"]) {
    await page.keyboard.press("ArrowRight");
    await expect(tab(page, name)).toBeFocused();
    await expect(page.locator(".progress, [aria-busy=true], .plot:empty")).toHaveCount(0);
    await expectAccessible(page);
  }
  await page.goBack();
  await expect(tab(page, "Export")).toHaveAttribute("aria-selected", "true");
  await openTab(page, "Overview");
  await button(page, "Quantiles").click();
  await expect(page.locator("[data-effect=quantile] .tests")).toContainText("nowhere negative");
  await page.goBack();
  await expect(figure(page)).toBeVisible();
});

test("a covariate shows how it enters, and a year asks", async ({ page }) => {
  await timeRunsAs(page, "quick");
  const file = test.info().outputPath("years.csv");
  const rows = Array.from({ length: 600 }, (_, i) =>
    [i / 300 - 1, 5 + Math.sin(i * i), 2010 + (i % 7), 20 + ((i * 13) % 41)].join(),
  );
  writeFileSync(file, ["x,y,year,age", ...rows].join("\n"));
  await page.goto(fromDisk);
  await analyse(page, file);
  await field(page, "Covariates").selectOption("age");
  await expect(field(page, "How age enters")).toHaveValue("number");
  await expect(button(page, "Use categories")).toHaveCount(0);
  await field(page, "Covariates").selectOption("year");
  await button(page, "Use categories").click();
  await expect(field(page, "How year enters")).toHaveValue("categories");
  await expectResult(page);
  expect((await resultOf(page)).sample.covariates.map(({ categories }) => categories)).toEqual([0, 7]);
  await field(page, "How year enters").selectOption("number");
  await button(page, "Keep the number").click();
  await expectResult(page);
  expect((await resultOf(page)).spec.covariates).toEqual(["age", "year"]);
  await expectAccessible(page);
});
