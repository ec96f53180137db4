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
