import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, test } from "@playwright/test";
import { analyse, button, download, expectCharts, expectSame, fill, native, panel, resultOf, spec } from "./helpers";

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
    else if (request.url === "/panel.csv") response.end(readFileSync(panel));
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

const script = () => `<script src="${process.env.RKD_ADDRESS}embed.js"></script>`;
const own = `<rkd-lab id="own" src="panel.csv" outcome="y" running="x" kink="0" slope-left="0.5" slope-right="2.5"></rkd-lab>`;

test("two elements each run, size themselves, emit their result and offer downloads", async ({ page }) => {
  await visit(
    page,
    `${script()}<rkd-lab id="example" example="paper" effects="mean" compact theme="dark"></rkd-lab>${own}`,
  );
  const [example, second] = [page.frameLocator("#example iframe"), page.frameLocator("#own iframe")];
  await expect.poll(() => page.evaluate("results.length")).toBe(2);
  await expectCharts(example, 1);
  await expect(example.getByLabel("Kink", { exact: true })).toHaveCount(0);
  await expect(example.locator("html")).toHaveAttribute("data-theme", "dark");
  const results = Object.fromEntries(await page.evaluate("results"));
  expect(results.example.sample.used).toBe(400_000);
  expectSame(results.own, native(panel, spec));

  await page.locator("#own").scrollIntoViewIfNeeded();
  await expectCharts(second);
  const heights = async () => [
    (await page.locator("#own").boundingBox()).height,
    await second.locator("body").evaluate((body) => body.offsetHeight),
  ];
  await expect.poll(async () => Math.abs((await heights()).reduce((a, b) => a - b))).toBeLessThan(2);
  expect(await resultOf(page, second)).toEqual(results.own);
  const png = await download(page, button(second, "Save as PNG: Quantiles effect"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2040]);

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
  await expectCharts(frame);
  const secret = {
    name: "mine.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(readFileSync(panel, "utf8").replace("x,y,", "x,secret,")),
  };
  await frame.locator("input[type=file]").first().setInputFiles(secret);
  await expect(frame.getByText("mine.csv")).toBeVisible();
  await fill(frame, {
    Outcome: "secret",
    "Running variable": "x",
    Kink: "0",
    "Slope on the left": "0",
    "Slope on the right": "1",
  });
  await page.locator("rkd-lab").evaluate((element) => element.setAttribute("outcome", "b"));
  await button(frame, "Estimate").click();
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
  await expect(page.frameLocator("#b iframe").getByRole("alert")).toContainText('did you mean "bandwidth"');
});

test("the snippets that the page writes work on a host", async ({ page }) => {
  await page.goto(process.env.RKD_ADDRESS);
  await analyse(page);
  await page.getByText("Embed in a course site").click();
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
  await button(frame, "Estimate").click();
  expectSame(await resultOf(page, frame), want);
  expect(await page.evaluate("messages")).toEqual([]);
});
