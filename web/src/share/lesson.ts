// A lesson is this page with one more element: JSON that holds a note, a spec or a study, and gzipped CSV.

import type { ReadOptions, Spec, Study } from "../api";
import type { Bytes } from "../engine/protocol";
import { pristine } from "./pristine";
import { base64 } from "./save";

export type Taught = { spec: Spec; study?: undefined } | { study: Study; spec?: undefined };

export interface Lesson {
  title: string;
  note: string;
  spec?: Spec;
  study?: Study;
  data: Blob;
  options: ReadOptions;
}

/** Format 1 holds a spec, 2 a study, and 3 one with a grid or a table's style. Every later release must open each: tests/saved holds samples. */
interface Saved {
  format: 1 | 2 | 3;
  title: string;
  note: string;
  spec?: Spec;
  study?: Study;
  /** Gzipped CSV in base 64. */
  data: string;
}

/** How a lesson's data is read. */
export const lessonOptions: ReadOptions = { separator: "comma", decimal: "point", encoding: "utf-8", header: 1 };

const id = "rkd-lesson";

function loader(page: ParentNode): (() => Promise<Lesson>) | undefined {
  const json = page.querySelector(`#${id}`)?.textContent;
  if (!json) return undefined;
  return async () => {
    const { format, title, note, spec, study, data }: Saved = JSON.parse(json);
    if (![1, 2, 3].includes(format))
      throw new Error("this lesson was saved by a newer RKD Lab: open the file itself in your browser");
    const parts: Bytes[] = [];
    for (let at = 0; at < data.length; at += 1 << 20) {
      const text = atob(data.slice(at, at + (1 << 20)));
      const part = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) part[i] = text.charCodeAt(i);
      parts.push(part);
    }
    return { title: String(title), note: String(note), spec, study, data: new Blob(parts), options: lessonOptions };
  };
}

/** The lesson that this page is, if it is one. */
export const ownLesson = (): (() => Promise<Lesson>) | undefined => loader(document);

/** The lesson in a saved page, if it has one. Parsing runs none of its scripts. */
export async function lessonIn(file: Blob): Promise<(() => Promise<Lesson>) | undefined> {
  return loader(new DOMParser().parseFromString(await file.text(), "text/html"));
}

/** A copy of this page with no lesson in it, and so none of a lesson's data. */
function cleanPage(title: string): HTMLElement {
  const page = pristine.cloneNode(true) as HTMLElement;
  page.querySelector(`#${id}`)?.remove();
  page.querySelector("title")?.replaceChildren(title);
  return page;
}

const asFile = (page: HTMLElement): Blob => new Blob(["<!doctype html>\n", page.outerHTML], { type: "text/html" });

/** The page as it is released, even when the open one is a lesson. */
export const writeCleanPage = (): Blob => asFile(cleanPage("RKD Lab"));

/** The oldest format that can hold it. */
function formatOf({ study }: Taught): Saved["format"] {
  if (!study) return 1;
  return study.each || study.table ? 3 : 2;
}

export async function writeLesson(title: string, note: string, taught: Taught, csv: Bytes): Promise<Blob> {
  const packed = await new Response(new Blob([csv]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const saved: Saved = { format: formatOf(taught), title, note, ...taught, data: await base64(packed) };
  const page = cleanPage(title || "RKD Lab lesson");
  const holder = Object.assign(document.createElement("script"), { id, type: "application/json" });
  holder.textContent = JSON.stringify(saved).replaceAll("<", "\\u003c");
  page.querySelector("head")?.append(holder);
  return asFile(page);
}
