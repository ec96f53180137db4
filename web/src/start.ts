// The page's entry. It starts the engine, and meanwhile readies the rest in steps that are each a short task.

import { Engine } from "./engine/engine";
import { sentence } from "./page/wording";
import "./share/pristine";

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The bundle holds every module, and an import only runs one. Those of the charts take as long as all the others. */
async function loadPage(): Promise<typeof import("./main")> {
  await nextTask();
  const { warmUp } = await import("./views/warm-up");
  await nextTask();
  warmUp();
  return import("./main");
}

async function start(root: HTMLElement): Promise<void> {
  await nextTask();
  const engine = new Engine();
  const [catalogue, { main }] = await Promise.all([engine.call("catalogue", {}), loadPage()]);
  await main(root, engine, catalogue);
}

const root = document.getElementById("app");
if (root) {
  start(root).catch((error: unknown) => {
    root.textContent = `RKD Lab could not start. It needs a current browser with WebAssembly allowed. ${sentence(error)}`;
  });
}
