// The tests of accessibility are worth only as much as axe finds.

import { violationsOf } from "./axe";
import { expect, test } from "./fixtures";

const sound = (body) => `<html lang="en"><title>Sound</title><main><h1>Sound</h1>${body}</main>`;

test("axe finds a fault that appears after its first run, in the page or in a frame", async ({ page }) => {
  await page.setContent(sound(""));
  expect(await violationsOf(page)).toEqual([]);
  const add = (html) => page.locator("main").evaluate((main, html) => main.insertAdjacentHTML("beforeend", html), html);
  await add('<p style="color:#ddd">Faint</p>');
  expect(await violationsOf(page)).toEqual([expect.stringMatching(/^color-contrast: .*Faint/)]);
  await add('<iframe title="Inner" sandbox="allow-scripts" srcdoc="<button></button>"></iframe>');
  await page.frameLocator("iframe").getByRole("button").waitFor();
  expect(await violationsOf(page)).toContain("button-name: <button></button>");
});
