import { existsSync, writeFileSync } from "node:fs";
import { expect, test } from "./fixtures";
import {
  button,
  choose,
  download,
  expectAccessible,
  expectResult,
  field,
  fromDisk,
  onAnswer,
  openTab,
  path,
  resultOf,
  tab,
  timeRunsAs,
} from "./helpers";

/** Writes a benefit of 4% of the wage, between a floor at 2,000 and each year's cap. */
function claims(caps) {
  const rows = Array.from({ length: 3000 }, (_, i) => {
    const wage = 500 + ((i * 7919) % 9000);
    const year = i % caps.length;
    const benefit = 0.04 * Math.min(Math.max(wage, caps.length > 1 ? 0 : 2000), caps[year]);
    return [wage, benefit.toFixed(2), (10 + benefit / 50 + Math.sin(i * i)).toFixed(3), 2010 + year].join();
  });
  const file = test.info().outputPath("claims.csv");
  writeFileSync(file, ["wage,benefit,weeks,year", ...rows].join("\n"));
  return file;
}

test("Illinois goes from the file to an estimate in three actions", async ({ page }) => {
  const illinois = path("../shared/data/illinois-ui.csv");
  test.skip(!existsSync(illinois), "needs the shared folder");
  await page.goto(fromDisk);
  await choose(page, illinois);
  await expect(page.locator(".offer")).toContainText("weekly_benefit follows top2_wages");
  await page.getByRole("button", { name: /^Cap at 8,[67]\d\d$/ }).click();
  await field(page, "Outcome").selectOption("benefits_paid_year");
  await expectResult(page);
  const { spec } = await resultOf(page);
  expect(spec).toMatchObject({ running: "top2_wages", treatment: "weekly_benefit", slopeRight: 0 });
  // The law's rate is 0.0184615, and its floor ends at 2,762.5.
  expect(spec.slopeLeft).toBeCloseTo(0.01846, 3);
  expect(spec.where).toEqual([expect.stringMatching(/^top2_wages >=? 27\d\d/)]);
});

test("a kink fills in the design when it is asked to, and keeps the user's own filter", async ({ page }) => {
  await page.goto(`${fromDisk}#where=year>2000&kink=5`);
  await choose(page, claims([7000]));
  await expect(page.locator(".offer")).toContainText("a floor at 2,000 and a cap at 7,000");
  await expect(field(page, "Kink")).toHaveValue("5");
  await expectAccessible(page);
  await button(page, "Floor at 2,000").click();
  await expect(field(page, "Outcome")).toBeFocused();
  await expect(page.locator(".kept code")).toHaveText(["year>2000", /^wage <=? 7000$/]);

  const values = page.getByRole("slider", { name: /^Values: Schedule/ });
  await values.press("End");
  while (!(await values.getAttribute("aria-valuetext")).startsWith("Cap")) await values.press("ArrowLeft");
  await values.press("Enter");
  await expect(field(page, "Kink")).toHaveValue("7000");
  await expect(field(page, "Slope on the right")).toHaveValue("0");
  await expect(page.locator(".kept code")).toHaveText(["year>2000", /^wage >=? 2000$/]);

  await field(page, "Outcome").selectOption("weeks");
  await expectResult(page);
  await openTab(page, "Data");
  await button(page, "Compare the 2 kinks").click();
  await expect(button(page, "JSON")).toBeEnabled();
  const { columns } = JSON.parse(String(await download(page, button(page, "JSON"))));
  expect(columns.map(({ title, result }) => [title, result.spec.kink])).toEqual([
    ["Floor at 2,000", 2000],
    ["Cap at 7,000", 7000],
  ]);
});

test("a cap for each year is pooled in one click", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, claims([5000, 6000, 7000]));
  await page.getByRole("button", { name: /^Pool/ }).click();
  await field(page, "Outcome").selectOption("weeks");
  await expectResult(page);
  const { spec, firstStage } = await resultOf(page);
  expect(spec).toMatchObject({ kink: 0, slopeLeft: 0.04, slopeRight: 0 });
  // Each year has its own level at the cap, which is noise to the pooled fit.
  expect(Math.abs(firstStage.estimate + 0.04)).toBeLessThan(2 * firstStage.se);
});

test("a window that spans the floor is warned of, and one click leaves it out", async ({ page }) => {
  await timeRunsAs(page, "quick");
  const design = "outcome=weeks&running=wage&treatment=benefit&kink=7000&slope-left=0.04&slope-right=0";
  await page.goto(`${fromDisk}#${design}&effects=mean&bandwidth=6400`);
  await choose(page, claims([7000]));
  await page.locator(".critical").getByRole("button").first().click();
  await expect(page.locator(".kept code")).toHaveText(/^wage >=? 2000$/);
  await expectResult(page, 1);
  await expect(page.locator(".critical")).toHaveCount(0);
});

test("a file without a schedule is quiet", async ({ page }) => {
  await onAnswer(page, "(value) => { if (value?.offers) globalThis.offers = value.offers; }");
  await page.goto(fromDisk);
  const rows = Array.from({ length: 1000 }, (_, i) => [i, Math.sqrt(i).toFixed(2), Math.sin(i * i).toFixed(3)].join());
  await choose(page, {
    name: "smooth.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(["x,root,y", ...rows].join("\n")),
  });
  await expect.poll(() => page.evaluate("globalThis.offers")).toEqual([]);
  await expect(tab(page, "Data")).toBeVisible();
  await expect(page.locator(".offer")).toHaveCount(0);
});
