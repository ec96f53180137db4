// Drives WebKitGTK through WebDriver (https://www.w3.org/TR/webdriver2/), on a virtual display.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "@playwright/test";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function post(address, body) {
  const response = await fetch(address, { method: "POST", body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit answered "${value.error}": ${value.message}`);
  return value;
}

function browserAt(session) {
  const send = (command, body) => post(`${session}/${command}`, body);
  return {
    goto: (url) => send("url", { url }),
    /** Calls a function in the page, and waits for its answer. */
    evaluate: (work, ...args) => send("execute/sync", { script: `return (${work})(...arguments)`, args }),
    async choose(file) {
      const input = await send("element", { using: "css selector", value: "input[type=file]" });
      await send(`element/${Object.values(input)[0]}/value`, { text: file });
    },
  };
}

/** Starts a browser, hands it to the work, and ends it. */
export async function withWebKit({ driver, xvfb }, work) {
  const port = await freePort();
  const address = `http://127.0.0.1:${port}`;
  // A virtual display has no graphics card, and to mimic one costs a quarter of a test.
  const env = { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  // In a process group of their own, the display, the driver and the browser can be ended together.
  const group = spawn(xvfb, ["--auto-servernum", driver, `--port=${port}`], { detached: true, stdio: "ignore", env });
  await once(group, "spawn");
  try {
    await expect(() => fetch(`${address}/status`), "WebKit's driver starts").toPass({ timeout: 30_000 });
    const capabilities = { alwaysMatch: { timeouts: { script: 90_000 } } };
    const { sessionId } = await post(`${address}/session`, { capabilities });
    await work(browserAt(`${address}/session/${sessionId}`));
  } finally {
    if (group.exitCode === null) process.kill(-group.pid);
  }
}
