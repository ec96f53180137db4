import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, ordinaryTest, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  estimate,
  expectAccessible,
  expectResult,
  expectSame,
  fill,
  form,
  fromDisk,
  method,
  native,
  openTab,
  panel,
  path,
  resultOf,
  spec,
  tab,
  timeRunsAs,
} from "./helpers";

for (const [origin, run] of [
  ["disk", ordinaryTest],
  ["server", test],
]) {
  run(`from the ${origin}: estimates like the command, cancels, and makes no request`, async ({ page, context }) => {
    const [requests, errors] = [[], []];
    page.on("pageerror", (error) => errors.push(error));
    await timeRunsAs(page, "slow");
    await page.goto(origin === "disk" ? fromDisk : process.env.RKD_ADDRESS);
    context.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    await analyse(page);
    const want = native(panel, spec);
    expectSame(await resultOf(page), want);
    await openTab(page, "Mean");
    await expect(page.locator("[data-effect=mean] td").first()).toHaveText(
      want.effects[0].points[0].estimate.toFixed(2),
    );
    await expectAccessible(page);

    await page.getByText("More settings").click();
    await method(page, "paper").check();
    await fill(page, { Draws: "10000000" });
    await expect(page.getByText("These results are for the earlier settings")).toBeVisible();
    await button(page, "Estimate").click();
    await expect(page.getByText("Drawing bands")).toBeVisible();
    await button(page, "Cancel").click();
    await expect(page.getByText("Cancelled.")).toBeVisible();
    await fill(page, { Draws: "300" });
    await estimate(page);
    expectSame(await resultOf(page), native(panel, { ...spec, method: "paper", draws: 300 }));
    expect([...requests, ...errors]).toEqual([]);
  });
}

test("the policy stops requests from the page and from a worker", async ({ page }) => {
  await page.goto(process.env.RKD_ADDRESS);
  const attempt = `fetch(${JSON.stringify(process.env.RKD_ADDRESS)}).then(() => "sent", () => "stopped")`;
  expect(await page.evaluate(attempt)).toBe("stopped");
  const inWorker = await page.evaluate((code) => {
    const worker = new Worker(
      URL.createObjectURL(new Blob([`${code}.then(postMessage)`], { type: "text/javascript" })),
    );
    return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
  }, attempt);
  expect(inWorker).toBe("stopped");
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`every view passes axe in ${colorScheme} at ${width} pixels`, async ({ page }) => {
    test.slow();
    await timeRunsAs(page, "quick");
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.goto(fromDisk);
    await expect(page.getByText("Your data stays on this machine")).toBeVisible();
    await expectAccessible(page);
    await analyse(page, panel, { ...form, "Treatment (optional)": "b" });
    await expect(page.locator(".other-methods")).toHaveAttribute("aria-busy", "false");
    await expectAccessible(page);
    for (const effect of ["mean", "quantile", "distribution", "lorenz"]) {
      await page.getByRole("tab", { name: effect }).click();
      await expect(page.locator(`[data-effect=${effect}] .plot svg`)).toBeVisible();
      await expectAccessible(page);
    }
    await openTab(page, "Checks");
    await expect(page.locator("[data-check] .plot svg")).toHaveCount(6);
    await expectAccessible(page);
    await openTab(page, "Export");
    for (const fold of ["Link and command", "Embed in a course site", "Save as a lesson"]) {
      await page.getByText(fold).click();
    }
    await expectAccessible(page);
    await openTab(page, "Data");
    await page.getByText("Change how the file is read").click();
    if (width === 360) await button(page, "Settings").click();
    await page.getByText("More settings").click();
    await button(page, "Explain the settings").click();
    await expectAccessible(page);
    await button(page, "Playground").click();
    await expect(page.locator(".plot svg")).toHaveCount(3);
    await expectAccessible(page);
  });
}

test("an example runs by keyboard, and its effects show beside the truth", async ({ page }) => {
  await page.goto(fromDisk);
  await expect(page.getByText("Choose a data file")).toBeVisible();
  for (let i = 0; i < 5; i++) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Results" })).toBeFocused();
  for (const link of ["", "#example=paper"]) {
    if (link) await page.goto("about:blank").then(() => page.goto(fromDisk + link));
    await expectResult(page);
    await expect(page.getByText("The dashed line is this simulation's true effect")).toBeVisible();
    await tab(page, "Overview").focus();
    for (const effect of ["mean", "quantile", "distribution", "lorenz"]) {
      await page.keyboard.press("ArrowRight");
      const card = page.locator(`[data-effect=${effect}]`);
      await expect(card.getByText("True effect", { exact: true })).toBeVisible();
      await expect(card.locator(".reading")).toContainText("At the kink, ");
    }
  }
  await fill(page, { Kink: "0.05" });
  await page.keyboard.press("Enter");
  await expectResult(page);
  await expect(page.locator("[data-effect=lorenz] .plot svg")).toBeVisible();
  await expect(page.getByText("True effect", { exact: true })).toHaveCount(0);
});

test("a refusal names its cause, and leaves the data, settings and result", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await choose(page, { name: "broken.csv", mimeType: "text/csv", buffer: Buffer.from('a,b\n"1,2\n') });
  await expect(page.getByRole("alert")).toHaveAttribute("data-code", "unclosed-quote");
  await fill(page, { Kink: "7" });
  await button(page, "Estimate").click();
  await expect(page.getByRole("alert")).toHaveAttribute("data-code", "kink-outside");
  await expect(page.getByLabel("Outcome", { exact: true })).toHaveValue("y");
  await button(page, "Undo the changes").first().click();
  expectSame(await resultOf(page), native(panel, spec));
});

test("reads Stata and Excel files, and pasted cells", async ({ page }) => {
  const want = native(panel, spec).effects;
  await page.goto(fromDisk);
  await analyse(page, path("core/table/testdata/panel.dta"));
  await openTab(page, "Data");
  await expect(page.getByRole("columnheader", { name: "The outcome" })).toBeVisible();
  expectSame((await resultOf(page)).effects, want);

  await choose(page, path("core/table/testdata/book.xlsx"));
  await expect(page.locator(".source")).toContainText("book.xlsx");
  await openTab(page, "Data");
  await fill(page, { Sheet: "Panel" });
  await expect(page.getByText("Sheet Panel.")).toBeVisible();
  await fill(page, form);
  await estimate(page);
  expectSame((await resultOf(page)).effects, want);

  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    readFileSync(panel, "utf8").replaceAll(",", "\t").replaceAll(".", ","),
  );
  await expect(page.locator(".source")).not.toContainText("book.xlsx");
  await openTab(page, "Data");
  await expect(page.getByText("tab-separated, with a decimal comma")).toBeVisible();
  await estimate(page);
  expectSame((await resultOf(page)).effects, want);
});

test("a treatment gives a fuzzy design, or its schedule's slopes", async ({ page }) => {
  const rows = readFileSync(panel, "utf8").trim().split("\n").slice(1);
  const exact = rows.map((row) => row.split(",")).map(([x, y]) => `${x},${y},${x * (x < 0 ? 0.5 : 2.5)}`);
  await page.goto(fromDisk);
  await choose(page, { name: "exact.csv", mimeType: "text/csv", buffer: Buffer.from(["x,y,b", ...exact].join("\n")) });
  await fill(page, { Outcome: "y", "Running variable": "x", Kink: "0", "Treatment (optional)": "b" });
  await estimate(page, 2);
  await openTab(page, "Data");
  await page.locator(".offer [aria-pressed]").click();
  await expect(page.getByLabel("Slope on the right")).toHaveValue("2.5");
  await expect(page.getByRole("img", { name: "Sketch of the policy" })).toBeVisible();
  await estimate(page, 4);
});

test("the playground redraws as a slider moves", async ({ page }) => {
  await page.goto(`${fromDisk}#view=playground&example=paper`);
  await expect(page.locator(".reading")).toContainText("the true 0.5.");
  await page.getByLabel(/^True effect:/).fill("-0.25");
  await page.getByLabel(/^Curvature/).fill("0");
  await expect(page.locator(".reading")).toContainText("the true -0.25. Its bias at this bandwidth is 0.");
  await page.getByLabel(/^Curvature/).fill("1");
  await page.getByLabel(/^Bandwidth/).fill("0.4");
  await expect(page.locator(".reading")).toContainText("Bias dominates");
});

test("the page is small, and carries its licences", () => {
  const html = readFileSync(path("dist/index.html"));
  expect(gzipSync(html).length).toBeLessThanOrEqual(3_500_000);
  for (const name of ["gonum.org/v1/gonum", "golang.org/x/text", "preact", "@observablehq/plot", "d3-scale"])
    expect(html.includes(`\n${name}\n`), name).toBe(true);
});
