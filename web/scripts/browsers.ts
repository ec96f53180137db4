import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(variable: string, names: string[], paths: string[]): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return process.env[variable] ?? [...onPath, ...paths].find((path) => existsSync(path));
}

/** Options that launch the machine's own Chromium, with its background requests off. */
export function chromiumOptions(): { executablePath: string; args: string[] } {
  const executablePath = find(
    "CHROMIUM",
    ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    [
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
  );
  if (!executablePath) {
    throw new Error(
      "The browser tests need Chromium or Chrome. Install it (apt-get install chromium), or set CHROMIUM to its path.",
    );
  }
  return { executablePath, args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"] };
}

export const findFirefox = (): string | undefined =>
  find("FIREFOX", ["firefox-esr", "firefox"], ["/Applications/Firefox.app/Contents/MacOS/firefox"]);
