import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { fontLicence } from "./font";

export const go = (...args: string[]): string => execFileSync("go", args, { cwd: "..", encoding: "utf8" }).trim();

function licence(folder: string): string {
  // Of two licences to choose from, MIT sorts last.
  const file = readdirSync(folder).findLast((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  return readFileSync(join(folder, file), "utf8").trim();
}

/** The licences of this project, and of every Go module, npm package and font in a Go program and some bundles. */
export function notices(program: "./wasm" | "./cmd/rkd", ...bundles: Metafile[]): string {
  const folders = new Map([["RKD Lab", ".."]]);
  const modules = execFileSync(
    "go",
    ["list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", program],
    {
      cwd: "..",
      encoding: "utf8",
      env: program === "./wasm" ? { ...process.env, GOOS: "js", GOARCH: "wasm" } : process.env,
    },
  );
  for (const [name, folder] of modules.split("\n").map((line) => line.split("\t"))) {
    if (name && folder) folders.set(name, folder);
  }
  // Go has the same licence as x/text, and some installations leave its own file out.
  folders.set("Go", folders.get("golang.org/x/text") ?? go("env", "GOROOT"));
  const fonts = new Map<string, string>();
  for (const [path, { bytesInOutput }] of bundles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))) {
    const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path) ?? [];
    if (folder && name && bytesInOutput > 0) folders.set(name, folder);
    if (path.endsWith("rkd:font")) fonts.set("Arimo", readFileSync(fontLicence, "utf8").trim());
  }
  const texts = [...[...folders].map(([name, folder]) => [name, licence(folder)]), ...fonts];
  return texts.map(([name, text]) => `${name}\n\n${text}\n`).join("\n----\n\n");
}
