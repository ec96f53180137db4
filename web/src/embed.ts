// The <rkd-lab> element: the page in a sandboxed frame. A classic script, found beside index.html.

import { themeAround } from "./host-theme";
import type { FromFrame, HostTheme, Theme, ToFrame } from "./page/frame";

const page = new URL("index.html#embed", (document.currentScript as HTMLScriptElement | null)?.src || location.href)
  .href;

/** Attributes that are HTML's or a framework's. All others are settings, so a misspelt one is reported. */
const notSettings =
  /^(src|id|class|style|title|lang|dir|hidden|inert|slot|part|role|tabindex|translate|name|width|height|loading|(data-|aria-|on|_|ng-|v-).*)$/;

/** No event tells of every way in which a page can change its colours, so the element looks this often, in ms. */
const lookEvery = 300;

class RkdLab extends HTMLElement {
  private readonly frame = document.createElement("iframe");
  private readonly observer = new MutationObserver(() => {
    this.followHost();
    void this.open();
  });
  private readonly probe = document.createElement("span");
  private timer: number | undefined;
  private theme: Theme | undefined;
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
    this.probe.hidden = true;
    this.attachShadow({ mode: "open" }).append(style, this.frame, this.probe);
  }

  connectedCallback(): void {
    this.frame.title = this.title || "RKD Lab: a regression kink design";
    addEventListener("message", this.receive);
    this.observer.observe(this, { attributes: true });
    this.followHost();
    this.timer = window.setInterval(() => document.hidden || this.followHost(), lookEvery);
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.receive);
    this.observer.disconnect();
    clearInterval(this.timer);
    this.ready = false;
  }

  private readonly receive = (event: MessageEvent<FromFrame | undefined>): void => {
    if (event.source !== this.frame.contentWindow) return;
    const message = event.data;
    if (message?.rkd === "ready") {
      this.ready = true;
      this.opened = undefined;
      this.tellTheme();
      void this.open();
    } else if (message?.rkd === "height") {
      this.frame.style.height = `${message.height}px`;
    } else if (message?.rkd === "result") {
      this.dispatchEvent(new CustomEvent("rkd-result", { detail: message.result, bubbles: true }));
    }
  };

  private followHost(): void {
    const theme = this.hasAttribute("theme") ? undefined : themeAround(this, this.probe);
    if (theme === this.theme) return;
    this.theme = theme;
    // The frame takes this for the visitor's preference, and so looks right while it is starting.
    this.frame.style.colorScheme = theme ?? "";
    if (this.ready) this.tellTheme();
  }

  private tellTheme(): void {
    const message: HostTheme = { rkd: "theme", theme: this.theme };
    this.frame.contentWindow?.postMessage(message, "*");
  }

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

function fileName(src: string): string {
  const name = src.split(/[?#]/)[0]?.split("/").pop() || "data";
  try {
    return decodeURIComponent(name);
  } catch {
    return name; // a bare %, as in top1%.csv
  }
}

/** The host fetches the data, since the frame's policy forbids it any request. */
async function fetchData(src: string): Promise<Pick<ToFrame, "file" | "problem">> {
  try {
    const response = await fetch(src);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return { file: new File([await response.blob()], fileName(src)) };
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return {
      problem: `The data file ${src} could not be fetched (${cause}). Check its address, and serve it from the same site as this page.`,
    };
  }
}

if (!customElements.get("rkd-lab")) customElements.define("rkd-lab", RkdLab);
