import { render } from "preact";
import type { Engine } from "./engine/engine";
import type { Catalogue } from "./engine/operations.gen";
import { openFile, openLesson, openLink } from "./page/actions";
import { followSettings } from "./page/follow";
import { embedded, listenToHost, type ToFrame } from "./page/frame";
import { keptWork, Trail } from "./page/history";
import { Store } from "./page/store";
import { resume } from "./page/work";
import { ownLesson } from "./share/lesson";
import { App } from "./views/app";
import { printReports } from "./views/printing";
import { drawAnswersApart } from "./views/turns";

function acceptFiles(store: Store): void {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(store, file);
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const typing = event.target instanceof Element && event.target.matches("textarea, input[type=text]");
    if (!typing && /[\r\n]/.test(text.trim())) void openFile(store, new File([text], "pasted.txt"));
  });
}

/** With a visitor's file or lesson open or opening the host has no say, or it could replace it, or probe it with settings of its own. */
function visitorsOwn({ opening, state: { dataset } }: Store): boolean {
  return opening > 0 || dataset?.owner === "visitor" || dataset?.owner === "lesson";
}

function obeyHost(store: Store, { link, file, problem }: ToFrame): void {
  if (visitorsOwn(store)) return;
  if (problem) store.set({ failure: { place: "data", message: problem } });
  else void openLink(store, link, file);
}

const follow = (store: Store): Promise<void> => openLink(store, location.hash.slice(1));

async function openAddress(store: Store): Promise<void> {
  const lesson = ownLesson();
  const fragment = location.hash.slice(1);
  if (lesson) await openLesson(store, lesson);
  if (!lesson || fragment) await openLink(store, fragment);
}

export async function main(root: HTMLElement, engine: Engine, catalogue: Catalogue): Promise<void> {
  drawAnswersApart();
  const store = new Store(engine, { catalogue, display: { view: "estimate", compact: false }, texts: {} });
  root.replaceChildren();
  render(<App store={store} />, root);
  acceptFiles(store);
  followSettings(store);
  if (embedded) {
    listenToHost(
      (message) => obeyHost(store, message),
      (hostTheme) => store.set({ hostTheme }),
    );
  } else if (parent === window) {
    printReports(store);
    const work = keptWork();
    const trail = new Trail(store, () => follow(store));
    await trail.arrive(() => (work ? resume(store, work, ownLesson()) : openAddress(store)));
  } else {
    addEventListener("hashchange", () => {
      if (!visitorsOwn(store)) void follow(store);
    });
    await openAddress(store);
  }
}
