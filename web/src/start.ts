// The page's entry. It starts the engine, and meanwhile readies the rest in steps that are each a short task.

import { Engine } from "./engine/engine";
import { nextTask } from "./page/next-task";
// It copies the page now, before anything is added to it.
import "./share/pristine";

/** The bundle holds every module, and an import only runs one. Those of the charts take as long as all the others. */
async function loadPage(): Promise<typeof import("./main")> {
  await nextTask();
  const { warmUp } = await import("./views/warm-up");
  await nextTask();
  void warmUp();
  return import("./main");
}

/** A file that is dropped before the page can take it would be opened in its place. */
function refuseDrop(event: DragEvent): void {
  event.preventDefault();
  if (event.dataTransfer) event.dataTransfer.dropEffect = "none";
}

async function start(root: HTMLElement): Promise<void> {
  addEventListener("dragover", refuseDrop);
  await nextTask();
  const engine = new Engine();
  const [catalogue, { main }] = await Promise.all([engine.call("catalogue", {}), loadPage()]);
  removeEventListener("dragover", refuseDrop);
  await main(root, engine, catalogue);
}

const root = document.getElementById("app");
if (root) {
  start(root).catch((error: unknown) => {
    root.textContent = "RKD Lab could not start. It needs a current browser with WebAssembly allowed.";
    reportError(error);
  });
}
