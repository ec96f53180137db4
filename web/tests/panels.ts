import { button, openTab } from "./helpers";

/** Opens a fold of the Export panel. */
export async function openExport(view, summary) {
  await openTab(view, "Export");
  await view.getByText(summary, { exact: true }).click();
}

/** Opening the panel runs the checks, except after a slow estimate. So the button is pressed if it is still there. */
export async function runChecks(view) {
  await openTab(view, "Checks");
  await view.getByRole("region", { name: "Checks of the design" }).waitFor();
  await button(view, "Run all checks").evaluateAll(([start]) => start?.click());
  await button(view, "Add its check").waitFor();
}
