// The messages between the <rkd-lab> element and the page in its frame.

import type { Result } from "../api";

export interface ToFrame {
  rkd: "open";
  /** Settings, as in a link's fragment. */
  link: string;
  file?: File;
  /** Why the element could not fetch its file. */
  problem?: string;
}

export type Theme = "light" | "dark";

/** The look of the host page. It is absent while the element has a theme attribute. */
export interface HostTheme {
  rkd: "theme";
  theme?: Theme;
}

export type FromFrame = { rkd: "ready" } | { rkd: "height"; height: number } | { rkd: "result"; result: Result };

export const embedded: boolean = parent !== window && location.hash === "#embed";

/** The host's origin is unknown, so nothing private may be passed here. */
export function tellHost(message: FromFrame): void {
  if (embedded) parent.postMessage(message, "*");
}

export function listenToHost(open: (message: ToFrame) => void, follow: (theme?: Theme) => void): void {
  addEventListener("message", (event: MessageEvent<Partial<HostTheme> | undefined>) => {
    const { rkd, theme } = event.data ?? {};
    if (event.source === parent && rkd === "theme") follow(theme === "light" || theme === "dark" ? theme : undefined);
  });
  addEventListener("message", (event: MessageEvent<Partial<ToFrame> | undefined>) => {
    const { rkd, link, file, problem } = event.data ?? {};
    if (event.source !== parent || rkd !== "open" || typeof link !== "string") return;
    open({ rkd, link, file: file instanceof File ? file : undefined, problem: problem && String(problem) });
  });
  new ResizeObserver(() =>
    tellHost({ rkd: "height", height: Math.ceil(document.body.getBoundingClientRect().height) }),
  ).observe(document.body);
  tellHost({ rkd: "ready" });
}
