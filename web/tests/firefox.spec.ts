import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { findFirefox } from "../scripts/browsers";
import { fromDisk, native, panel, spec } from "./helpers";

test("the page reads a file and draws the four effects in Firefox", async () => {
  const executablePath = findFirefox();
  test.skip(
    !executablePath && !process.env.CI,
    "Firefox is not installed: apt-get install firefox-esr, or set FIREFOX",
  );
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    await page.goto(`${fromDisk}#${new URLSearchParams(spec)}`);
    await page.waitForSelector(".note");
    await (await page.$("input[type=file]")).uploadFile(panel);
    await page.waitForSelector("[data-summary=lorenz] .plot svg");
    await page.waitForSelector(".lead .plot svg");
    for (const name of ["lorenz", "distribution", "quantile"]) {
      await page.locator(`[data-summary=${name}] button`).click();
      await page.waitForSelector(`[data-effect=${name}] .plot svg`);
      await page.locator("[role=tab]::-p-text(Overview)").click();
    }
    await page.locator("[role=tab]::-p-text(Mean)").click();
    await page.waitForSelector("[data-effect=mean] .plot svg");
    const shown = await page.$eval("[data-effect=mean] td", (cell) => cell.textContent);
    expect(shown).toBe(native(panel, spec).effects[0].points[0].estimate.toFixed(2));
  } finally {
    await browser.close();
  }
});
