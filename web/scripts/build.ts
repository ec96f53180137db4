// Bundles web/src and build/rkd.wasm into dist/. Run from web/ by make build.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { gzip } from "libdeflate";
import { askCatalogue } from "./catalogue";
import { figureFont } from "./font";
import { go, notices } from "./notices";

async function bundle(entry: string, options: BuildOptions = {}): Promise<{ text: string; metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    legalComments: "none",
    ...options,
    write: false,
    metafile: true,
  });
  return { text: outputFiles[0]?.text ?? "", metafile };
}

const bundleWorker = (catalogue: unknown): ReturnType<typeof bundle> =>
  bundle("src/engine/worker.ts", {
    alias: { "rkd:go": join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js") },
    define: { recordedCatalogue: JSON.stringify(catalogue) },
  });

// libdeflate packs 4% tighter than zlib, in the same time.
const packedModule = Buffer.from(gzip(readFileSync("../build/rkd.wasm"), 10)).toString("base64");
// A worker with no recorded catalogue asks Go for it.
const catalogue = await askCatalogue((await bundleWorker(null)).text, packedModule);
const worker = await bundleWorker(catalogue);

/** Supplies a module that src/modules.d.ts declares. */
const sourceModule = (name: string, contents: string): Plugin => ({
  name,
  setup(builder) {
    builder.onResolve({ filter: new RegExp(`^rkd:${name}$`) }, ({ path }) => ({ path, namespace: name }));
    builder.onLoad({ filter: /./, namespace: name }, () => ({ contents }));
  },
});

const exported = (values: object): string =>
  Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");

const madeModule = (name: string, values: object): Plugin => sourceModule(name, exported(values));

const engine = madeModule("engine", { workerSource: worker.text, packedModule });
// The page keeps the engine in an element of its own, which the browser neither hashes nor parses as script.
const engineInPage = sourceModule(
  "engine",
  `${exported({ workerSource: worker.text })}\nexport const packedModule = document.getElementById("engine").textContent;`,
);
// The page may make no request, so it carries the embed.js that it offers.
const embedSource = (await bundle("src/embed.ts")).text;

const font = madeModule("font", await figureFont());
const page = await bundle("src/start.ts", { plugins: [engineInPage, font, madeModule("embed", { embedSource })] });
const library = await bundle("src/rkd.ts", {
  plugins: [engine],
  format: "esm",
  minifyWhitespace: false,
  minify: false,
});
if (/<\/script|<!--/i.test(page.text)) throw new Error("the script holds markup that would end its element");
// One character beyond Latin-1 would have the browser hold all the text at two bytes each. esbuild leaves those of patterns.
const script = page.text.replace(
  /[\u0080-\uffff]/g,
  (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
);

const parts: Record<string, string> = {
  hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  styles: (await bundle("src/styles/index.css")).text,
  notices: notices("./wasm", page.metafile, worker.metafile).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  engine: packedModule,
  script,
};

// One file holds the API's types, so the generated ones stand in place of their import.
const api = readFileSync("src/api.ts", "utf8");
const declarations = `${api.slice(api.indexOf("/**"))}\n${readFileSync("src/types.gen.ts", "utf8").replace(/^.*\n\n/, "")}`;

const { scripts: _, ...manifest }: Record<string, unknown> = JSON.parse(readFileSync("../package.json", "utf8"));

const files: Record<string, string> = {
  "index.html": readFileSync("../index.html", "utf8").replace(
    /(?:\/\*)?\{\{(\w+)\}\}(?:\*\/)?/g,
    (_, name: string) => parts[name] ?? "",
  ),
  "rkd.js": `${library.text}/*!\n${notices("./wasm", worker.metafile).replaceAll("*/", "* /")}*/\n`,
  "rkd.d.ts": `${declarations}\n/** Starts an engine in a worker of its own. */\nexport declare function start(): Promise<Rkd>;\n`,
  "embed.js": embedSource,
  "NOTICES.txt": notices("./cmd/rkd"),
  // Makes dist/ the npm package, as the top level is for git URLs, and tells Node that rkd.js is a module.
  "package.json": `${JSON.stringify(manifest, null, 2).replaceAll("dist/", "")}\n`,
};

mkdirSync("../dist", { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(join("../dist", name), text);
