import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";

/** Starts the project's own server on a free port, and passes its address to the tests. */
export default async function startServer() {
  execFileSync("go", ["build", "-o", "build/server", "./server"], { cwd: ".." });
  const server = spawn("build/server", ["-port", "0"], { cwd: "..", stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(server.stdout, "data");
  process.env.RKD_ADDRESS = /http:\S+/.exec(String(line))[0];
  return () => server.kill();
}
