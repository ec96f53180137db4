// What the form says before and after Estimate, and where the focus goes.

import { expect, test } from "./fixtures";
import {
  analyse,
  button,
  choose,
  estimate,
  expectAccessible,
  field,
  fill,
  form,
  fromDisk,
  method,
  openTab,
  panel,
  timeRunsAs,
} from "./helpers";

for (const width of [1280, 360]) {
  test(`swapped slopes show before Estimate, and one click mends them, at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.goto(fromDisk);
    await choose(page, panel);
    await fill(page, { ...form, "Treatment (optional)": "b", "Slope on the left": "2.5", "Slope on the right": "0.5" });
    await expect(page.getByText("The slopes look swapped")).toBeVisible();
    await expectAccessible(page);
    await button(page, "Swap the slopes").click();
    await expect(field(page, "Slope on the left")).toHaveValue("0.5");
    await expect(field(page, "Slope on the right")).toHaveValue("2.5");
    await expect(page.locator(".mismatch")).toHaveCount(0);
    await fill(page, { "Slope on the right": "250" });
    await expect(page.getByText("The data contradict the slopes")).toBeVisible();
    await expect(button(page, "Swap the slopes")).toHaveCount(0);
  });
}

test("an error stands beside its field, under the field's label", async ({ page }) => {
  await page.goto(fromDisk);
  await choose(page, panel);
  await fill(page, form);
  const more = page.getByText("More settings");
  for (const [label, bad, good, code, folded] of [
    ["Slope on the left", "steep", "0.5", "wrong-type"],
    ["Slope on the left", "2.5", "0.5", "no-kink"],
    ["Running variable", "", "x", "missing-setting"],
    ["Kink", "7", "0", "kink-outside"],
    ["Treatment at the kink", "-1", "", "out-of-range", true],
    ["Keep rows where", "age > 300", "", "no-rows-left", true],
  ]) {
    const control = field(page, label);
    if (folded && !(await control.isVisible())) await more.click();
    await fill(page, { [label]: bad });
    if (folded) await more.click();
    await button(page, "Estimate").click();
    const alert = page.locator(".field", { has: control }).getByRole("alert");
    await expect(alert).toHaveAttribute("data-code", code);
    await expect(alert).toContainText(label);
    await expect(page.getByRole("alert")).toBeInViewport();
    await expect(control).toBeFocused();
    await expect(control).toHaveAttribute("aria-invalid", "true");
    await expect(control).toHaveAttribute("aria-describedby", new RegExp(await alert.getAttribute("id")));
    await expect(page.locator("main")).not.toContainText(/slopeLeft|slopeRight|treatmentAtKink/);
    if (folded) await expectAccessible(page);
    await fill(page, { [label]: good });
    await expect(page.getByRole("alert")).toHaveCount(0);
    await expect(control).toBeVisible();
  }
  await estimate(page);
});

test("the focus stays after the checks and after Cancel", async ({ page }) => {
  await timeRunsAs(page, "slow");
  await page.goto(fromDisk);
  await analyse(page);
  await openTab(page, "Checks");
  await button(page, "Run all checks").press("Enter");
  await expect(page.locator("[data-check=placebo]")).toBeVisible();
  await expect(page.locator("[aria-labelledby=checks] :focus")).toHaveCount(1);

  await page.getByText("More settings").click();
  await method(page, "paper").check();
  await fill(page, { Draws: "10000000" });
  await button(page, "Estimate").press("Enter");
  await button(page, "Cancel").press("Enter");
  await expect(page.getByText("Cancelled.")).toBeVisible();
  await expect(page.getByRole("heading", { name: "Results" })).toBeFocused();
});
