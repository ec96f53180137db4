import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures";
import { expectSame, native, nativeComparison, panel, path, spec } from "./helpers";

/** Uses the whole API. It runs in Node and in a page, so it uses nothing from outside itself. */
async function exercise(start, text, spec) {
  const rkd = await start();
  const failure = (promise) =>
    promise.then(
      () => "no error",
      (error) => ({ ...error, name: error.name, message: error.message, isError: error instanceof Error }),
    );
  const table = await rkd.read(new Blob([text]));
  const controller = new AbortController();
  const errors = [
    await failure(rkd.read(new Uint8Array())),
    await failure(rkd.read(text, { seperator: "tab" })),
    await failure(rkd.estimate(table, { ...spec, bandwith: 1 })),
    await failure(rkd.estimate(table, { ...spec, bandwidth: Number.NaN })),
    await failure(
      rkd.estimate(
        table,
        { ...spec, method: "paper", draws: 1e7 },
        { signal: controller.signal, onProgress: () => controller.abort() },
      ),
    ),
  ];
  const [result, diagnosis] = await Promise.all([rkd.estimate(table, spec), rkd.diagnose(table, spec)]);
  const markdown = await rkd.format(result, "markdown");
  const comparison = await rkd.compare(table, { spec: { ...spec, effects: ["mean"] }, by: "region" });
  const tables = [await rkd.format(comparison, "html"), await rkd.format(diagnosis, "latex")];
  const wages = Array.from({ length: 200 }, (_, i) => 50 * i);
  const lines = wages.map((wage) => `${wage},${Math.min(wage, 6000) / 25}`);
  const claims = await rkd.read(["wage,benefit", ...lines].join("\n"));
  const { schedules } = await rkd.schedule(claims);
  errors.push(await failure(rkd.schedule(claims, { runing: "wage" })));
  await rkd.close(table);
  errors.push(await failure(rkd.estimate(table, spec)));
  await rkd.stop();
  errors.push(await failure(rkd.read(text)));
  return { rows: table.rows, errors, result, diagnosis, markdown, comparison, tables, schedules };
}

function check({ rows, errors, result, diagnosis, markdown, comparison, tables, schedules }) {
  expect(rows).toBe(900);
  expect(errors).toMatchObject([
    { code: "empty-table", settings: [] },
    { code: "read-options", message: expect.stringContaining("seperator") },
    { code: "unknown-setting", remedy: expect.stringContaining("bandwidth") },
    { code: "wrong-type", settings: ["bandwidth"] },
    { name: "AbortError" },
    { code: "malformed-spec", message: expect.stringContaining("runing") },
    { code: "table-closed", settings: [] },
    { code: "engine-stopped", settings: [] },
  ]);
  for (const { name, isError, message, remedy } of errors.filter(({ name }) => name !== "AbortError")) {
    expect({ name, isError }).toEqual({ name: "Error", isError: true });
    if (remedy) expect(message).toContain(remedy);
  }
  expectSame(result, native(panel, spec));
  expectSame(diagnosis, native(panel, spec, "diagnose"));
  expect(schedules).toMatchObject([
    { running: "wage", treatment: "benefit", kinks: [{ spec: { kink: 6000, slopeLeft: 0.04, slopeRight: 0 } }] },
  ]);
  expect(markdown).toContain("### Lorenz curve");
  expectSame(comparison, nativeComparison(panel, { spec: { ...spec, effects: ["mean"] }, by: "region" }));
  expect(tables).toEqual([expect.stringMatching(/<table.*north/s), expect.stringMatching(/\\toprule.*placebo/is)]);
}

const call = `(${exercise})(start, ${JSON.stringify(readFileSync(panel, "utf8"))}, ${JSON.stringify(spec)})`;

test("the API works in Node, and an idle engine lets the process end", () => {
  const input = `import { start } from ${JSON.stringify(path("dist/rkd.js"))}; await start(); console.log(JSON.stringify(await ${call}));`;
  check(JSON.parse(execFileSync("node", ["--input-type=module"], { input, encoding: "utf8", timeout: 60_000 })));
});

async function hostModule(page) {
  await page.route("**/host", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto(`${process.env.RKD_ADDRESS}host`);
}

test("the API works in a browser", async ({ page }) => {
  await hostModule(page);
  check(await page.evaluate(`import("./rkd.js").then(({ start }) => ${call})`));
});

test("a worker that dies is replaced, and its tables are read again", async ({ page }) => {
  await hostModule(page);
  await page.evaluate(
    async (text) => {
      window.rkd = await (await import("./rkd.js")).start();
      window.table = await rkd.read(text);
    },
    readFileSync(panel, "utf8"),
  );
  await page.workers()[0].evaluate(`rkdCall = () => { throw new Error("trap"); }, 0`);
  const run = () => page.evaluate((spec) => rkd.estimate(table, spec), spec);
  expect(await page.evaluate((spec) => rkd.estimate(table, spec).catch(({ code }) => code), spec)).toBe("engine-died");
  expectSame(await run(), native(panel, spec));
});

test("a program written against release 1.1 compiles against rkd.d.ts, which holds none of the page's types", () => {
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--target", "es2022", "--module", "nodenext"];
  const { status, stdout } = spawnSync("npx", ["tsc", ...flags, "tests/released/program-1.1.ts"], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  expect(readFileSync(path("dist/rkd.d.ts"), "utf8")).not.toMatch(
    /^import|(interface|type) (Operations|Failure|\w+(View|Request))\b/m,
  );
});
