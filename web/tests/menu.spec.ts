import { expect } from "@playwright/test";
import { analyse, expectAccessible, fill, fromDisk, openTab } from "./helpers";
import { onePage, saveButton, saveFigure } from "./menu";

const title = "Quantiles effect";
const item = (page, format) => page.getByRole("menuitem", { name: `Save as ${format}: ${title}`, exact: true });

const next = onePage(async (page) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Quantiles");
});

next("one menu saves a chart in each format", async ({ page }) => {
  await expect(page.getByLabel(/^Save as /)).toHaveCount(0);
  for (const [format, mark] of Object.entries({ SVG: "<svg", PNG: "PNG", PDF: "%PDF" })) {
    expect(String(await saveFigure(page, title, format)).slice(0, 100)).toContain(mark);
    await expect(page.getByRole("menu")).toHaveCount(0);
  }
});

next("the menu works by keyboard, and closes on a choice, on Escape and when the focus leaves", async ({ page }) => {
  const opener = saveButton(page, title);
  const menu = page.getByRole("menu");
  await opener.press("Enter");
  await expect(opener).toHaveAttribute("aria-expanded", "true");
  await expect(item(page, "SVG")).toBeFocused();
  for (const [key, text] of [
    ["ArrowUp", "Copy the caption"],
    ["ArrowDown", "SVG"],
    ["End", "Copy the caption"],
    ["ArrowUp", "Full width, 6.5 in"],
    ["Home", "SVG"],
    ["ArrowDown", "PNG"],
  ]) {
    await page.keyboard.press(key);
    await expect(menu.getByText(text)).toBeFocused();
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

next("every chart's menu is whole and accessible on a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const [name, charts] of Object.entries({ Overview: 1, Mean: 3, Quantiles: 2, "Lorenz curve": 1 })) {
    await openTab(page, name);
    await expect(page.getByRole("button", { name: /^Save: / })).toHaveCount(charts);
    await expect(page.locator(".plot:empty")).toHaveCount(0);
    for (const opener of await page.getByRole("button", { name: /^(Save|Show): / }).all()) {
      await opener.click();
      await expect(page.getByRole("menu")).toBeInViewport({ ratio: 0.99 });
    }
  }
  await expectAccessible(page);
});

next("a chart that is out of date cannot be saved", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await openTab(page, "Quantiles");
  await fill(page, { Kink: "" });
  await expect(saveButton(page, title)).toBeDisabled();
});
