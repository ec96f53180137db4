// A lesson is this page with one more element: JSON that holds a note, a spec and gzipped CSV.

import type { ReadOptions, Spec } from "../api";
import type { Bytes } from "../engine/protocol";

export interface Lesson {
  title: string;
  note: string;
  spec: Spec;
  data: Blob;
  options: ReadOptions;
}

/** Format 1. Every later release must open it: tests/saved holds a sample. */
interface Saved {
  format: 1;
  title: string;
  note: string;
  spec: Spec;
  /** Gzipped CSV in base 64. */
  data: string;
}

const id = "rkd-lesson";

/** The page as it was loaded, before anything was drawn in it. */
const pristine = document.documentElement.cloneNode(true) as HTMLElement;

function loader(page: ParentNode): (() => Promise<Lesson>) | undefined {
  const json = page.querySelector(`#${id}`)?.textContent;
  if (!json) return undefined;
  return async () => {
    const { format, title, note, spec, data }: Saved = JSON.parse(json);
    if (format !== 1) throw new Error("this lesson was saved by a newer RKD Lab: open the file itself in your browser");
    const parts: Bytes[] = [];
    for (let at = 0; at < data.length; at += 1 << 20) {
      const text = atob(data.slice(at, at + (1 << 20)));
      const part = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) part[i] = text.charCodeAt(i);
      parts.push(part);
    }
    const options: ReadOptions = { separator: "comma", decimal: "point", encoding: "utf-8", header: 1 };
    return { title: String(title), note: String(note), spec, data: new Blob(parts), options };
  };
}

/** The lesson that this page is, if it is one. */
export const ownLesson = (): (() => Promise<Lesson>) | undefined => loader(document);

/** The lesson in a saved page, if it has one. Parsing runs none of its scripts. */
export async function lessonIn(file: Blob): Promise<(() => Promise<Lesson>) | undefined> {
  return loader(new DOMParser().parseFromString(await file.text(), "text/html"));
}

function base64(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export async function writeLesson(title: string, note: string, spec: Spec, csv: Bytes): Promise<Blob> {
  const packed = await new Response(new Blob([csv]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const saved: Saved = { format: 1, title, note, spec, data: await base64(packed) };
  const page = pristine.cloneNode(true) as HTMLElement;
  page.querySelector(`#${id}`)?.remove();
  const holder = Object.assign(document.createElement("script"), { id, type: "application/json" });
  holder.textContent = JSON.stringify(saved).replaceAll("<", "\\u003c");
  page.querySelector("head")?.append(holder);
  page.querySelector("title")?.replaceChildren(title || "RKD Lab lesson");
  return new Blob(["<!doctype html>\n", page.outerHTML], { type: "text/html" });
}
