import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures";
import { analyse, button, choose, expectAccessible, field, fromDisk, panel, path } from "./helpers";
import { openExport } from "./panels";

/** A teacher's site: its files by their paths. */
let site = new Map();
let [server, host] = [undefined, ""];

test.beforeAll(async () => {
  server = createServer(({ url }, response) => {
    if (!site.has(url)) response.writeHead(404).end();
    else response.setHeader("Content-Type", url.endsWith(".js") ? "text/javascript" : "text/html").end(site.get(url));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  host = `http://127.0.0.1:${server.address().port}/`;
});

test.afterAll(() => server.close());

const openForm = (page) => openExport(page, "Embed in a course site");

/** Saves both files with no network, into the folder that the snippets expect. */
async function saveFiles(page) {
  site = new Map([["/panel.csv", readFileSync(panel)]]);
  await page.context().setOffline(true);
  for (const name of ["index.html", "embed.js"]) {
    const [saved] = await Promise.all([page.waitForEvent("download"), button(page, `Save ${name}`).click()]);
    site.set(`/rkd-lab/${saved.suggestedFilename()}`, readFileSync(await saved.path(), "utf8"));
  }
  await page.context().setOffline(false);
}

test("the saved files run the snippets, which are compact unless the full workbench is chosen", async ({ page }) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openForm(page);
  await expectAccessible(page);
  await saveFiles(page);
  expect(site.get("/rkd-lab/embed.js")).toBe(readFileSync(path("dist/embed.js"), "utf8"));
  await expect(field(page, "Plain frame")).toHaveValue(/compact=true".*height:900px/);
  const compact = await field(page, "Element").inputValue();
  const plain = await field(page, "Plain frame").inputValue();
  await page.getByRole("radio", { name: "Full workbench" }).check();
  await expect(field(page, "Plain frame")).toHaveValue(/^(?!.*compact).*height:1800px/);
  const full = await field(page, "Element").inputValue();

  for (const [snippet, compactPages] of [
    [compact, 1],
    [full, 0],
  ]) {
    site.set("/", `<!doctype html>${snippet}`);
    await page.goto(host);
    const frame = page.frameLocator("iframe");
    await expect(frame.locator(".lead .plot svg")).toBeVisible();
    await expect(frame.locator(".page.compact")).toHaveCount(compactPages);
  }

  site.set("/", `<!doctype html>${plain}`);
  await page.goto(host);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByText("settings are in place")).toBeVisible();
  await choose(frame, panel);
  await expect(frame.locator(".compact .lead .plot svg")).toBeVisible();
});

test("a lesson saves the clean page, without its title, note or data", async ({ page }, testInfo) => {
  await page.goto(fromDisk);
  await analyse(page);
  await openForm(page);
  await saveFiles(page);
  const clean = site.get("/rkd-lab/index.html");
  await page.getByText("Save as a lesson").click();
  await field(page, "Title").fill("Week 3");
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Save the lesson with its data").click(),
  ]);
  const lesson = testInfo.outputPath("lesson.html");
  await saved.saveAs(lesson);

  await page.goto(pathToFileURL(lesson).href);
  await expect(page).toHaveTitle("Week 3");
  await openForm(page);
  await saveFiles(page);
  expect(site.get("/rkd-lab/index.html") === clean, "the page is the same as one saved outside a lesson").toBe(true);
  await page.goto(`${host}rkd-lab/index.html`);
  await expect(page).toHaveTitle("RKD Lab");
  await analyse(page);
});
