import { expect, test } from "./fixtures";
import { button, expectAccessible, fromDisk, onAnswer } from "./helpers";

const open = (page, keys = "") => page.goto(`${fromDisk}#view=playground${keys}`);

test("it opens on the benefit example, with quantiles that follow the sliders", async ({ page }) => {
  await page.goto(fromDisk);
  await button(page, "Playground").click();
  await expect(button(page, "Unemployment benefit")).toHaveAttribute("aria-pressed", "true");
  const quantiles = page.locator(".quantiles");
  // The mean effect, plus 9·2.4/183 times a Weibull(3) quantile less its mean.
  await expect(quantiles).toContainText("from 0.05 at quantile 0.1 to 0.15 at 0.9");
  await expect(quantiles.getByRole("img", { name: "Quantiles effect" })).toBeVisible();
  await expect(quantiles.locator("figcaption")).toContainText(/Uniform 95% band.*True effect/);
  await page.getByLabel(/^True effect:/).fill("-0.1");
  await expect(quantiles).toContainText("from -0.15 at quantile 0.1 to -0.05 at 0.9");
  await page.getByText("Embed in a course site").click();
  await expectAccessible(page);
});

test("a hundred samples are stacked and counted for each method", async ({ page }) => {
  await onAnswer(page, (value) => {
    if (value.methods) window[value.samples ? "stacks" : "catalogue"] = value;
  });
  await open(page);
  await button(page, "Draw 100 samples").click();
  await expect(page.getByText(/^Sample \d+ of 100/)).toBeVisible();
  await expect(page.getByText("rows, lowered from 40,000")).toBeVisible({ timeout: 100_000 });
  const [{ methods, truth }, catalogue] = await page.evaluate("[stacks, catalogue]");
  expect(methods.map(({ method }) => method)).toEqual(catalogue.methods.map(({ name }) => name));
  expect(truth).toBeCloseTo(0.1, 12);
  for (const { method, shots } of methods) {
    const misses = shots.filter(({ interval: [low, high] }) => low > truth || high < truth).length;
    const stack = page.locator(`[data-stack=${method}]`);
    await expect(stack.locator("strong")).toHaveText(new RegExp(`^${misses} of 100 miss`));
    await expect(stack.locator('.plot g[stroke="var(--contrast)"] line')).toHaveCount(misses);
    await expect(stack.locator('.plot g[stroke="var(--accent)"] line')).toHaveCount(100 - misses);
  }
  await expectAccessible(page);
  await page.setViewportSize({ width: 360, height: 640 });
  await expect.poll(() => page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  await expectAccessible(page);

  await page.getByLabel(/^Bandwidth/).fill("3000");
  await expect(page.locator("[data-stack]")).toHaveCount(methods.length);
  await page.getByLabel(/^Curvature/).fill("1");
  await expect(page.locator("[data-stack]")).toHaveCount(0);
});

test("Cancel, or a slider, stops the drawing", async ({ page }) => {
  await open(page);
  await button(page, "Draw 100 samples").click();
  await expect(page.getByText(/^Sample \d+ of 100/)).toBeVisible();
  await button(page, "Cancel").press("Enter");
  await expect(page.getByText("Cancelled.")).toBeVisible();
  await expect(button(page, "Draw 100 samples")).toBeFocused();
  await button(page, "Draw 100 samples").click();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await page.getByLabel(/^True effect:/).fill("0.2");
  await expect(page.getByText("Cancelled.")).toBeVisible();
  await expect(page.locator(".reading")).toContainText("the true 0.2.");
  await expect(page.locator("[data-stack]")).toHaveCount(0);
});

test("on a phone the verdict and all the sliders share the screen", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 560 });
  await open(page);
  await expect(page.locator(".reading")).toContainText("The estimate is");
  await page.locator(".sliders").evaluate((sliders) => sliders.scrollIntoView());
  await expect(page.getByRole("slider")).toHaveCount(4);
  for (const part of [...(await page.getByRole("slider").all()), page.locator(".reading")])
    await expect(part).toBeInViewport({ ratio: 0.99 });
  await expectAccessible(page);
});

test("a link's bad slider values are named, and its good ones are kept", async ({ page }) => {
  await open(page, "&example=paper&play-rows=1e9&play-curve=1&play-effect=-1&play-sample=0.5&bandwidth=0.3");
  await expect(page.getByText('play-rows must be a whole number from 2000 to 100000, not "1e9"')).toBeVisible();
  await expect(page.getByText('There is no slider "play-curve"')).toBeVisible();
  await expect(page.getByText("play-sample must be a whole number")).toBeVisible();
  await expect(page.getByLabel(/^Bandwidth/)).toHaveValue("0.16");
  await expect(page.locator(".reading")).toContainText("the true -1.");
});
