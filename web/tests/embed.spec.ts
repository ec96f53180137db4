import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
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
  native,
  openTab,
  panel,
  path,
  resultOf,
  spec,
  tab,
} from "./helpers";
import { saveFigure } from "./menu";
import { openExport } from "./panels";

// The host is a server of its own, and so another origin. It records all that reaches it from a frame.
let [server, body, host] = [undefined, "", ""];
const recorder = `<!doctype html><script>
  const [results, messages] = [[], []];
  addEventListener("rkd-result", (event) => results.push([event.target.id, event.detail]));
  addEventListener("message", (event) => messages.push(event.data));
</script>`;

test.beforeAll(async () => {
  server = createServer((request, response) => {
    if (request.url === "/") response.setHeader("Content-Type", "text/html").end(recorder + body);
    else if (["/panel.csv", "/my%20data.csv", "/top1%.csv"].includes(request.url)) response.end(readFileSync(panel));
    else response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  host = `http://127.0.0.1:${server.address().port}/`;
});

test.afterAll(() => server.close());

async function visit(page, html) {
  body = html;
  await page.goto(host);
}

/** The name of the data, above the settings. */
const source = (frame) => frame.locator(".source strong");

const script = () => `<script src="${process.env.RKD_ADDRESS}embed.js"></script>`;
const own = `<rkd-lab id="own" src="panel.csv" outcome="y" running="x" kink="0" slope-left="0.5" slope-right="2.5"></rkd-lab>`;

ordinaryTest("two elements each run, size themselves, emit their result and offer downloads", async ({ page }) => {
  await visit(
    page,
    `${script()}<rkd-lab id="example" example="paper" effects="mean" compact theme="dark"></rkd-lab>${own}`,
  );
  const [example, second] = [page.frameLocator("#example iframe"), page.frameLocator("#own iframe")];
  await expect.poll(() => page.evaluate("results.length")).toBe(2);
  await expectResult(example, 1);
  await expect(example.getByLabel("Kink", { exact: true })).toHaveCount(0);
  await expect(example.locator("html")).toHaveAttribute("data-theme", "dark");
  const results = Object.fromEntries(await page.evaluate("results"));
  expect(results.example.sample.used).toBe(400_000);
  expectSame(results.own, native(panel, spec));

  await page.locator("#own").scrollIntoViewIfNeeded();
  await expectResult(second);
  const heights = async () => [
    (await page.locator("#own").boundingBox()).height,
    await second.locator("body").evaluate((body) => body.offsetHeight),
  ];
  await expect.poll(async () => Math.abs((await heights()).reduce((a, b) => a - b))).toBeLessThan(2);
  expect(await resultOf(page, second)).toEqual(results.own);
  await openTab(second, "Quantiles");
  const png = await saveFigure(page, "Quantiles effect", "PNG", second);
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 3900]);

  await page.locator("#own").evaluate((element) => element.setAttribute("order", "1"));
  await expect.poll(() => page.evaluate("results.at(-1)[1].spec.order")).toBe(1);
});

test("the jump attribute is on when bare or true, and off when false", async ({ page }) => {
  await visit(page, script() + own.replace("<rkd-lab", "<rkd-lab jump"));
  const jumps = () => page.evaluate("results.map(([, result]) => result.spec.jump ?? false)");
  await expect.poll(jumps).toEqual([true]);
  await page.locator("#own").evaluate((element) => element.setAttribute("jump", "false"));
  await expect.poll(jumps).toEqual([true, false]);
  await page.locator("#own").evaluate((element) => element.setAttribute("jump", "true"));
  await expect.poll(jumps).toEqual([true, false, true]);
});

test("a visitor's own file, and results from it, never reach the host", async ({ page }) => {
  await visit(page, script() + own);
  const frame = page.frameLocator("iframe");
  await expectResult(frame);
  const secret = {
    name: "mine.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(readFileSync(panel, "utf8").replace("x,y,", "x,secret,")),
  };
  await frame.locator("input[type=file]").first().setInputFiles(secret);
  await expect(source(frame)).toHaveText("mine.csv");
  await fill(frame, {
    Outcome: "secret",
    "Running variable": "x",
    Kink: "0",
    "Slope on the left": "0",
    "Slope on the right": "1",
  });
  await page.locator("rkd-lab").evaluate((element) => element.setAttribute("outcome", "b"));
  await estimate(frame);
  expect((await resultOf(page, frame)).spec.outcome).toBe("secret");
  expect(await page.evaluate("results.length")).toBe(1);
  expect(JSON.stringify(await page.evaluate("messages"))).not.toMatch(/secret|mine/);
  expect(await page.locator("iframe").evaluate((iframe) => iframe.contentDocument)).toBeNull();
});

test("the frame takes messages from its parent alone", async ({ page }) => {
  await visit(page, `${script()}<rkd-lab id="lab"></rkd-lab><iframe name="other" srcdoc=""></iframe>`);
  const frame = page.frameLocator("#lab iframe");
  await expect(frame.getByText("Choose a data file")).toBeVisible();
  await page.evaluate("window.target = lab.shadowRoot.querySelector('iframe').contentWindow, 0");
  await page.frame("other").evaluate(`parent.target.postMessage({ rkd: "open", link: "kink=1" }, "*")`);
  await page.evaluate(`target.postMessage({ rkd: "open", link: "theme=dark" }, "*")`);
  await expect(frame.locator("html")).toHaveAttribute("data-theme", "dark");
  await frame.locator("input[type=file]").setInputFiles(panel);
  await expect(frame.getByLabel("Kink", { exact: true })).toHaveValue("");
});

test("a missing file or a misspelt attribute is reported in the frame", async ({ page }) => {
  await visit(
    page,
    `${script()}<rkd-lab id="a" src="absent.csv"></rkd-lab><rkd-lab id="b" example="paper" bandwith="1" compact></rkd-lab>`,
  );
  await expect(page.frameLocator("#a iframe").getByRole("alert")).toContainText("404");
  await expect(page.frameLocator("#b iframe").getByRole("alert")).toHaveAttribute("data-code", "unknown-setting");
});

test("the snippets that the page writes work on a host", async ({ page }) => {
  await page.goto(process.env.RKD_ADDRESS);
  await analyse(page);
  await openExport(page, "Embed in a course site");
  await page.getByRole("radio", { name: "Full workbench" }).check();
  await fill(page, { "Address of RKD Lab on your site": `${process.env.RKD_ADDRESS}index.html` });
  const [element, plain] = [
    await page.getByLabel("Element", { exact: true }).inputValue(),
    await page.getByLabel("Plain frame", { exact: true }).inputValue(),
  ];
  const want = native(panel, spec);

  await visit(page, element);
  expectSame(await resultOf(page, page.frameLocator("iframe")), want);

  await visit(page, plain);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByText("settings are in place")).toBeVisible();
  await frame.locator("input[type=file]").setInputFiles(panel);
  await estimate(frame);
  expectSame(await resultOf(page, frame), want);
  expect(await page.evaluate("messages")).toEqual([]);
});

const heightOf = async (page) => (await page.locator("rkd-lab").boundingBox()).height;

/** Waits until the frame fits its page, and holds it to a height. */
async function expectHeight(page, most) {
  const body = page.frameLocator("iframe").locator("body");
  await expect
    .poll(async () => Math.abs((await heightOf(page)) - (await body.evaluate((body) => body.offsetHeight))))
    .toBeLessThan(2);
  expect(await heightOf(page)).toBeLessThanOrEqual(most);
}

/** A host that itself passes axe. The frame brings the main landmark. */
const site = (attributes) =>
  `<html lang="en"><title>Course</title>${script()}<rkd-lab style="width:860px" ${attributes}></rkd-lab>`;

test("compact shows the answer or one effect behind tabs, with room to spare under 900 px", async ({ page }) => {
  await visit(page, site('example="ui" compact'));
  const frame = page.frameLocator("iframe");
  const tabs = frame.getByRole("tab");
  await expect(tabs).toHaveText(["Overview", "Mean", "Quantiles", "Distribution", "Lorenz curve"]);
  await expect.poll(() => page.evaluate("results.length")).toBe(1);
  const effects = await page.evaluate("results[0][1].effects.map(({ name }) => name)");
  const cards = [".lead", ...effects.map((name) => `[data-effect=${name}]`)];
  await expectAccessible(page);
  await tabs.first().focus();
  for (const [key, i] of [
    ["Home", 0],
    ["ArrowRight", 1],
    ["ArrowRight", 2],
    ["End", 4],
    ["ArrowLeft", 3],
    ["End", 4],
    ["ArrowRight", 0],
    ["ArrowLeft", 4],
  ]) {
    await page.keyboard.press(key);
    await expect(tabs.nth(i)).toBeFocused();
    await expect(frame.getByRole("tab", { selected: true })).toHaveText(await tabs.nth(i).innerText());
    await expect(frame.getByRole("tabpanel").locator(`${cards[i]} .plot svg`)).toBeVisible();
    await expect(frame.locator(".plot svg")).toHaveCount(1);
    await expectHeight(page, 750);
  }
  await page.keyboard.press("Tab");
  await expect(frame.getByRole("tabpanel")).toBeFocused();
  await expectAccessible(page);
  await button(frame, "Show settings, tables and checks").click();
  await expectResult(frame, 4);
  await expect(button(frame, "Settings")).toBeVisible();
  for (const name of ["Checks", "Export", "Data"]) await expect(tab(frame, name)).toBeVisible();
  await expect(frame.locator("[data-effect=lorenz] table")).toBeVisible();
});

test("compact keeps the form on show while a visitor is filling it in", async ({ page }) => {
  await visit(page, site('src="panel.csv" outcome="y" running="x" slope-left="0.5" slope-right="2.5" compact'));
  const frame = page.frameLocator("iframe");
  const kink = frame.getByLabel("Kink", { exact: true });
  await kink.fill("0");
  await expectResult(frame);
  await expect(kink).toBeFocused();
  await button(frame, "Estimate").click();
  await expect(kink).toHaveCount(0);
  await expect(frame.locator(".lead .plot svg")).toBeVisible();
  await expectHeight(page, 900);
});

test("compact keeps to 900 px however many warnings there are", async ({ page }) => {
  await visit(page, site('example="paper" effects="mean" compact'));
  const frame = page.frameLocator("iframe");
  await expectResult(frame, 1);
  await frame.locator(".lead").evaluate((card) => card.append("A long warning. ".repeat(300)));
  await expectHeight(page, 900);
  expect(await heightOf(page)).toBeGreaterThan(800);
  await expectAccessible(page);
});

test("the compact playground has tabs, and keeps to 900 px", async ({ page }) => {
  await visit(page, site('view="playground" play-rows="2000" compact'));
  const frame = page.frameLocator("iframe");
  for (const [name, charts] of [
    ["Mean", 2],
    ["Quantiles", 1],
    ["100 samples", 4],
  ]) {
    await frame.getByRole("tab", { name }).click();
    if (charts === 4) await button(frame, "Draw 100 samples").click();
    await expect(frame.locator(".plot svg")).toHaveCount(charts);
    await expectHeight(page, 900);
    await expectAccessible(page);
  }
});

for (const system of ["light", "dark"]) {
  test(`with no theme the element follows its host, on a ${system} system`, async ({ page }) => {
    await page.emulateMedia({ colorScheme: system });
    await visit(page, `${script()}<style id="sheet"></style><div><rkd-lab></rkd-lab></div>`);
    const frame = page.frameLocator("iframe");
    const expectTheme = async (theme, why) => {
      await expect(frame.locator("html"), why).toHaveAttribute("data-theme", theme);
      await expect(frame.locator("html"), why).toHaveCSS("color-scheme", theme);
    };
    await expectTheme("light");
    // Neighbours differ, so that each step is a change.
    for (const [css, theme] of [
      ["body { background: oklch(0.2 0.02 250) }", "dark"],
      ["body { background: #111 } div { background: ivory }", "light"],
      [":root { color-scheme: dark }", "dark"],
      [":root { color-scheme: light dark; background: white }", "light"],
      ["body { background: #111 } div { background: rgb(255 255 255 / 0.1) }", "dark"],
      ["div { background: rgb(0 0 0 / 0.1) }", "light"],
      ["div { background: linear-gradient(navy, black); color: white }", "dark"],
      ["", "light"],
      [":root { color-scheme: light dark }", system],
    ]) {
      await page.locator("#sheet").evaluate((sheet, css) => sheet.replaceChildren(css), css);
      await expectTheme(theme, css);
    }
    const other = system === "dark" ? "light" : "dark";
    await page.emulateMedia({ colorScheme: other });
    await expectTheme(other);
    await page.locator("rkd-lab").evaluate((element, theme) => element.setAttribute("theme", theme), system);
    await expectTheme(system);
    await page.locator("rkd-lab").evaluate((element) => element.setAttribute("theme", "auto"));
    await expect(frame.locator("html")).toHaveAttribute("data-theme", "auto");
    await page.locator("rkd-lab").evaluate((element) => element.removeAttribute("theme"));
    await expectTheme(other);
  });
}

test("a lesson that the visitor opened shows its title, and outlasts the host's changes", async ({ page }) => {
  await visit(page, script() + own);
  const frame = page.frameLocator("iframe");
  await expectResult(frame);
  await choose(frame, path("web/tests/saved/lesson-1.html"));
  const title = await frame.locator(".lesson h2").innerText();
  await expect(source(frame)).toHaveText(title);
  await expect(frame.getByText("lesson.csv.gz")).toHaveCount(0);
  // The theme's message follows the attributes', so by then they have been refused or obeyed.
  await page.locator("rkd-lab").evaluate((element) => {
    element.removeAttribute("src");
    element.setAttribute("view", "playground");
  });
  await page.evaluate("document.body.style.background = 'black'");
  await expect(frame.locator("html")).toHaveAttribute("data-theme", "dark");
  await expect(source(frame)).toHaveText(title);
  await openTab(frame, "Export");
  await expect(button(frame, "JSON")).toBeEnabled();
  expect(await page.evaluate("results.length")).toBe(1);
});

test("src is an address, and the file has its plain name", async ({ page }) => {
  await visit(page, `${script()}<rkd-lab src="my%20data.csv"></rkd-lab>`);
  const heading = source(page.frameLocator("iframe"));
  await expect(heading).toHaveText("my data.csv");
  await page.locator("rkd-lab").evaluate((element) => element.setAttribute("src", "top1%.csv"));
  await expect(heading).toHaveText("top1%.csv");
});

test("the playground's snippets reopen the same example, sliders and sample", async ({ page }) => {
  await page.goto(`${process.env.RKD_ADDRESS}#view=playground&example=paper`);
  const values = ["6000", "-0.35", "0.85", "0.22"];
  await button(page, "Draw a new sample").click();
  for (const [i, value] of values.entries()) await page.getByRole("slider").nth(i).fill(value);
  await page.getByText("Embed in a course site").click();
  await fill(page, { "Address of RKD Lab on your site": `${process.env.RKD_ADDRESS}index.html` });
  await expect(page.locator(".quantiles[aria-busy=false]")).toContainText("Bandwidth 0.22,");
  const reading = await page.locator(".reading").innerText();
  const text = (label) => page.getByLabel(label, { exact: true }).inputValue();
  for (const snippet of [await text("Element"), await text("Plain frame")]) {
    await visit(page, snippet);
    const frame = page.frameLocator("iframe");
    await expect(frame.locator(".reading")).toHaveText(reading);
    await expect(button(frame, "The paper's design")).toHaveAttribute("aria-pressed", "true");
    for (const [i, value] of values.entries()) await expect(frame.getByRole("slider").nth(i)).toHaveValue(value);
  }
});

for (const [kind, file, heading] of [
  ["file", panel, "panel.csv"],
  ["lesson", path("web/tests/saved/lesson-1.html"), /^Week 3/],
]) {
  test(`the host cannot interrupt a visitor's ${kind} while it is being read`, async ({ page }) => {
    await visit(page, `${script()}<rkd-lab></rkd-lab>`);
    const frame = page.frameLocator("iframe");
    await expect(frame.getByText("Choose a data file")).toBeVisible();
    // Holds the page's requests to its engine, as a large file would.
    await frame.locator("html").evaluate(() => {
      const post = Worker.prototype.postMessage;
      const released = new Promise((resolve) => Object.assign(window, { release: resolve }));
      Worker.prototype.postMessage = function (...message) {
        released.then(() => post.apply(this, message));
      };
    });
    await choose(frame, file);
    await expect(frame.getByRole("progressbar")).toBeVisible();
    await page.locator("rkd-lab").evaluate((element) => element.setAttribute("example", "paper"));
    await page.evaluate("document.body.style.background = 'black'");
    await expect(frame.locator("html")).toHaveAttribute("data-theme", "dark");
    await frame.locator("html").evaluate(() => window.release());
    await expect(source(frame)).toHaveText(heading);
  });
}

test("a frame leaves its host's history alone", async ({ page }) => {
  const plain = `<iframe src="${process.env.RKD_ADDRESS}#example=paper&effects=mean" width="1200" height="800"></iframe>`;
  for (const html of [`${script()}<rkd-lab example="paper" effects="mean"></rkd-lab>`, plain]) {
    await visit(page, html);
    const before = await page.evaluate("[history.length, location.href]");
    const frame = page.frameLocator("iframe");
    await expectResult(frame, 1);
    await fill(frame, { Kink: "0.1" });
    await estimate(frame, 1);
    await openTab(frame, "Mean");
    await button(frame, "Playground").click();
    await button(frame, "Analysis").click();
    await expectResult(frame, 1);
    expect(await page.evaluate("[history.length, location.href]")).toEqual(before);
    expect(await frame.locator("html").evaluate(() => history.state)).toBeNull();
  }
});
