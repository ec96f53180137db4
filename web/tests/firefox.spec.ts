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
    await (await page.waitForSelector(".go")).click();
    await page.waitForSelector("[data-effect=lorenz] .plot svg");
    expect(await page.$$("[data-effect] .plot svg")).toHaveLength(4);
    const shown = await page.$eval("[data-effect=mean] td", (cell) => cell.textContent);
    expect(shown).toBe(native(panel, spec).effects[0].points[0].estimate.toFixed(2));
  } finally {
    await browser.close();
  }
});
