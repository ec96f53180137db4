import { type Page, test } from "@playwright/test";
import { button, download } from "./helpers";

/** The button that opens a chart's menu. */
export const saveButton = (view, title) => button(view, `Save: ${title}`);

/** Saves a chart as "SVG", "PNG" or "PDF", and returns the file's bytes. A view is a frame or a part of the page. */
export async function saveFigure(page, title, format, view = page) {
  await saveButton(view, title).click();
  return download(page, view.getByRole("menuitem", { name: `Save as ${format}: ${title}`, exact: true }));
}

/** Saves the one chart in a part of the page, whatever its title. */
export async function saveOnlyFigure(page, part, format) {
  await part.getByRole("button", { name: /^Save: / }).click();
  return download(page, part.getByRole("menuitem", { name: `Save as ${format}: ` }));
}

/** Presses choices in the "Save" or the "Show" menu of a chart, and closes it. */
export async function chooseInMenu(chart, menu, ...names) {
  await chart.getByRole("button", { name: `${menu}: ` }).click();
  for (const name of names) await chart.getByRole("menu").getByText(name).click();
  await chart.page().keyboard.press("Escape");
}

/** Returns a `test` whose group starts one page. Each test takes it as the last one left it. */
export function onePage(start) {
  let page: Page;
  test.describe.configure({ mode: "serial" });
  test.beforeAll(async ({ browser }) => {
    page = await (await browser.newContext()).newPage();
    await start(page);
  });
  test.afterAll(() => page.context().close());
  return test.extend({ page: ({ browser: _ }, use) => use(page) });
}
