import { expect, test } from "@playwright/test";
import { analyse, expectAccessible, fill, fromDisk, openTab } from "./helpers";
import { saveButton, saveFigure } from "./menu";

const title = "Quantiles effect";
const item = (page, format) => page.getByRole("menuitem", { name: `Save as ${format}: ${title}`, exact: true });

test.beforeEach(async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Quantiles");
});

test("one menu saves a chart in each format, unless it is out of date", async ({ page }) => {
  await expect(page.getByLabel(/^Save as /)).toHaveCount(0);
  for (const [format, mark] of Object.entries({ SVG: "<svg", PNG: "PNG", PDF: "%PDF" })) {
    expect(String(await saveFigure(page, title, format)).slice(0, 100)).toContain(mark);
    await expect(page.getByRole("menu")).toHaveCount(0);
  }
  await fill(page, { Kink: "" });
  await expect(saveButton(page, title)).toBeDisabled();
});

test("the menu works by keyboard, and closes on a choice, on Escape and when the focus leaves", async ({ page }) => {
  const opener = saveButton(page, title);
  const menu = page.getByRole("menu");
  await opener.press("Enter");
  await expect(opener).toHaveAttribute("aria-expanded", "true");
  await expect(item(page, "SVG")).toBeFocused();
  for (const [key, format] of [
    ["ArrowUp", "PDF"],
    ["ArrowDown", "SVG"],
    ["End", "PDF"],
    ["Home", "SVG"],
    ["ArrowDown", "PNG"],
  ]) {
    await page.keyboard.press(key);
    await expect(item(page, format)).toBeFocused();
  }
  const [saved] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(saved.suggestedFilename()).toBe("quantiles-effect.png");
  await expect(menu).toHaveCount(0);
  await expect(opener).toBeFocused();

  for (const [opening, closing, returns] of [
    ["Space", "Escape", true],
    ["ArrowDown", "Shift+Tab", true],
    ["Enter", "Tab", false],
  ]) {
    await opener.press(opening);
    await expect(item(page, "SVG")).toBeFocused();
    await page.keyboard.press(closing);
    await expect(menu).toHaveCount(0);
    await expect(opener.and(page.locator(":focus"))).toHaveCount(returns ? 1 : 0);
  }

  for (const elsewhere of [opener, page.getByRole("heading", { level: 1 })]) {
    await opener.click();
    await expect(menu).toBeVisible();
    await elsewhere.click();
    await expect(menu).toHaveCount(0);
  }
});

test("every chart's menu is whole and accessible on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const [name, charts] of Object.entries({ Overview: 1, Mean: 3, Quantiles: 2, "Lorenz curve": 1 })) {
    await openTab(page, name);
    const openers = page.getByRole("button", { name: /^Save: / });
    await expect(openers).toHaveCount(charts);
    await expect(page.locator(".plot:empty")).toHaveCount(0);
    for (const opener of await openers.all()) {
      await opener.click();
      await expect(page.getByRole("menu")).toBeInViewport({ ratio: 0.99 });
    }
  }
  await expectAccessible(page);
});
