// The <rkd-lab> element: the page in a sandboxed frame. A classic script, found beside index.html.

import type { FromFrame, ToFrame } from "./page/frame";

const page = new URL("index.html#embed", (document.currentScript as HTMLScriptElement | null)?.src || location.href)
  .href;

/** Attributes that are HTML's or a framework's. All others are settings, so a misspelt one is reported. */
const notSettings =
  /^(src|id|class|style|title|lang|dir|hidden|inert|slot|part|role|tabindex|translate|name|width|height|loading|(data-|aria-|on|_|ng-|v-).*)$/;

class RkdLab extends HTMLElement {
  private readonly frame = document.createElement("iframe");
  private readonly observer = new MutationObserver(() => void this.open());
  private ready = false;
  private opened: string | undefined;

  constructor() {
    super();
    const style = document.createElement("style");
    style.textContent =
      ":host{display:block}:host([hidden]){display:none}iframe{display:block;width:100%;height:480px;border:0}";
    // Without allow-same-origin the frame has an origin of its own, which the host page cannot read.
    this.frame.setAttribute("sandbox", "allow-scripts allow-downloads");
    this.frame.allow = "clipboard-write *";
    this.frame.src = page;
    this.attachShadow({ mode: "open" }).append(style, this.frame);
  }

  connectedCallback(): void {
    this.frame.title = this.title || "RKD Lab: a regression kink design";
    addEventListener("message", this.receive);
    this.observer.observe(this, { attributes: true });
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.receive);
    this.observer.disconnect();
    this.ready = false;
  }

  private readonly receive = (event: MessageEvent<FromFrame | undefined>): void => {
    if (event.source !== this.frame.contentWindow) return;
    const message = event.data;
    if (message?.rkd === "ready") {
      this.ready = true;
      this.opened = undefined;
      void this.open();
    } else if (message?.rkd === "height") {
      this.frame.style.height = `${message.height}px`;
    } else if (message?.rkd === "result") {
      this.dispatchEvent(new CustomEvent("rkd-result", { detail: message.result, bubbles: true }));
    }
  };

  private async open(): Promise<void> {
    const settings = [...this.attributes].filter(({ name }) => !notSettings.test(name));
    const link = new URLSearchParams(settings.map(({ name, value }) => [name, value])).toString();
    const src = this.getAttribute("src");
    const key = JSON.stringify([link, src]);
    if (!this.ready || key === this.opened) return;
    this.opened = key;
    const message: ToFrame = { rkd: "open", link, ...(src ? await fetchData(src) : {}) };
    if (key === this.opened) this.frame.contentWindow?.postMessage(message, "*");
  }
}

/** The host fetches the data, since the frame's policy forbids it any request. */
async function fetchData(src: string): Promise<Pick<ToFrame, "file" | "problem">> {
  try {
    const response = await fetch(src);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return { file: new File([await response.blob()], src.split(/[?#]/)[0]?.split("/").pop() || "data") };
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return {
      problem: `The data file ${src} could not be fetched (${cause}). Check its address, and serve it from the same site as this page.`,
    };
  }
}

if (!customElements.get("rkd-lab")) customElements.define("rkd-lab", RkdLab);
