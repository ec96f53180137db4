// Finds the browsers that the tests and the benchmark drive. Run from web/.

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "@playwright/test";

/** Where get-chromium.ts leaves the Chromium that it takes from npm. */
export const fetchedChromium = resolve("../build/chromium/launch");

function find(names: string[], paths: string[] = []): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return [...onPath, ...paths].find((path) => existsSync(path));
}

/** The machine's own Chromium or Chrome, or else one that was fetched earlier. */
export const findChromium = (): string | undefined =>
  process.env.CHROMIUM ||
  find(
    ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    [
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      fetchedChromium,
      chromium.executablePath(),
    ],
  );

/** Options that launch Chromium with its background requests off. */
export function chromiumOptions(): { executablePath: string; args: string[] } {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("No Chromium or Chrome was found. Run make chromium, which fetches one.");
  return { executablePath, args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"] };
}

/** Options for many short tests. Where there is a headless shell, it saves drawing a browser's window for each tab. */
export function leanChromiumOptions(): ReturnType<typeof chromiumOptions> {
  const { executablePath, args } = chromiumOptions();
  const shell = process.env.CHROMIUM ? undefined : find(["chromium-headless-shell"]);
  // Tabs and frames share one process, and so the code that it has compiled.
  const oneProcess = ["--renderer-process-limit=1", "--disable-site-isolation-trials"];
  return { executablePath: shell ?? executablePath, args: [...args, ...oneProcess, "--disable-gpu"] };
}

export const findFirefox = (): string | undefined =>
  process.env.FIREFOX || find(["firefox-esr", "firefox"], ["/Applications/Firefox.app/Contents/MacOS/firefox"]);

/** WebKitGTK's driver, and the program that gives it a display. */
export function findWebKit(): { driver: string; xvfb: string } | undefined {
  const driver = process.env.WEBKIT_DRIVER || find(["WebKitWebDriver"]);
  const xvfb = find(["xvfb-run"]);
  return driver && xvfb ? { driver, xvfb } : undefined;
}
