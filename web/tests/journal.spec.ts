// Grids, a table's style, and the replication package.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "./fixtures";
import {
  button,
  choose,
  download,
  estimate,
  expectAccessible,
  field,
  fill,
  fromDisk,
  openTab,
  panel,
  path,
} from "./helpers";

const design = "outcome=y&running=x&kink=0&treatment=noisy&order=1&covariates=factor(region)&cluster=unit&bandwidth=1";
const flags = design.split("&").map((pair) => `--${pair}`);
const preview = (page) => page.getByRole("region", { name: "Preview of the table" });

async function firstEstimate(page) {
  await page.goto(`${fromDisk}#${design}&draws=200`);
  await expect(page.getByText("settings are in place")).toBeVisible();
  await choose(page, panel);
  await estimate(page, 2);
}

/** Saves the package, and runs its script in a folder that has only its study and the data. */
async function replicate(page, name) {
  const unpacked = unzipSync(await download(page, button(page, "Replication package")));
  const files = Object.fromEntries(Object.entries(unpacked).map(([file, bytes]) => [file, Buffer.from(bytes)]));
  const folder = test.info().outputPath(name);
  mkdirSync(folder);
  for (const file of ["run.sh", "study.json", "data.sha256"]) writeFileSync(join(folder, file), files[file]);
  copyFileSync(panel, join(folder, "panel.csv"));
  const options = { cwd: folder, env: { PATH: `${path("dist")}:${process.env.PATH}` }, stdio: "pipe" };
  execFileSync("sh", ["run.sh"], options);
  for (const table of ["table.tex", "table.html"]) {
    expect(readFileSync(join(folder, table), "utf8")).toBe(String(files[table]));
  }
  expect(readdirSync(folder)).toContain("estimates.csv");
  return files;
}

test("two outcomes by three bandwidths take six actions, and are replicated", async ({ page }) => {
  await firstEstimate(page);
  await button(page, "Keep as a column").click();
  await fill(page, { "Add an outcome": "whole", "Values of Bandwidth": "0.6, 0.8, 1" });
  await button(page, "Compare").click();
  await field(page, "Stars").check();
  await expect(page.locator(".plot:empty, [aria-busy=true]")).toHaveCount(0);
  const table = String(await download(page, button(page, "LaTeX")));
  const grid = ["--draws=200", "--each=outcome=y,whole", "--each=bandwidth=0.6,0.8,1", "--stars", "--format=latex"];
  const options = { encoding: "utf8", stdio: "pipe" };
  expect(table).toBe(execFileSync(path("dist/rkd"), ["compare", panel, ...flags, ...grid], options));

  await page.getByText("Caption, note and names").click();
  await fill(page, { Caption: "β & <b>工</b>", "Name for whole": "Weeks", Decimals: "2" });
  await expect(preview(page).locator("caption")).toHaveText("β & <b>工</b>");
  await expect(page.getByText(/pdfLaTeX cannot set 工/)).toBeVisible();
  await expect(page.locator("[data-overlay] h4")).toHaveText(["A. y", "B. Weeks"]);
  await expect(page.locator("[data-overlay] figure").first().locator("svg text")).toContainText(["0.6", "0.8", "1"]);
  await page.getByText("Link and command").click();
  await expect(field(page, "Command")).toHaveValue(/--each='bandwidth=0.6,0.8,1' --stars=true --decimals=2/);
  await expectAccessible(page);

  const files = await replicate(page, "study");
  const figures = Object.keys(files).filter((name) => name.endsWith(".pdf"));
  expect(figures).toHaveLength(7);
  expect(figures[0]).toBe("figure-1-mean-effect-by-bandwidth.pdf");
  const hash = createHash("sha256").update(readFileSync(panel)).digest("hex");
  expect(String(files["data.sha256"])).toBe(`${hash}  panel.csv\n`);
  expect(Object.keys(files).filter((name) => !figures.includes(name))).toEqual([
    "README.txt",
    "run.sh",
    "study.json",
    "data.sha256",
    "table.tex",
    "table.html",
    "estimates.csv",
  ]);

  await fill(page, { "Values of Bandwidth": "0.6, wide" });
  await expect(button(page, "LaTeX")).toBeDisabled();
  await button(page, "Compare").click();
  await expect(page.getByRole("alert")).toHaveAttribute("data-code", "wrong-type");
  await button(page, "Undo the changes").first().click();
  await expect(field(page, "Values of Bandwidth")).toHaveValue("0.6, 0.8, 1");
  await expect(field(page, "Name for whole")).toHaveValue("Weeks");
});

test("a lone result is replicated, and an added outcome gets every variant", async ({ page }) => {
  await firstEstimate(page);
  await openTab(page, "Export");
  await replicate(page, "result");
  await button(page, "Keep as a column").click();
  await button(page, "Analysis").click();
  await fill(page, { Bandwidth: "0.8" });
  await estimate(page, 2);
  await button(page, "Keep as a column").click();
  await fill(page, { "Add an outcome": "whole" });
  await expect(page.locator(".study li > small")).toHaveText([
    "Outcome: y; Bandwidth: 1",
    "Outcome: y; Bandwidth: 0.8",
    "Outcome: whole; Bandwidth: 1",
    "Outcome: whole; Bandwidth: 0.8",
  ]);
});
