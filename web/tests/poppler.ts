// Reads PDFs with Poppler, as a publisher would.

import { spawnSync } from "node:child_process";
import { expect } from "@playwright/test";

export const lacks = (program) => spawnSync(program, ["-v"]).error !== undefined;

export function poppler(program, input, ...options) {
  const files = program === "pdftotext" ? ["-", "-"] : ["-"];
  const { stdout, stderr } = spawnSync(program, [...options, ...files], { input });
  expect(String(stderr), program).toBe("");
  return stdout;
}

export function expectFontsEmbedded(pdf) {
  const fonts = String(poppler("pdffonts", pdf)).trim().split("\n").slice(2);
  expect(fonts.join()).toContain("Arimo");
  for (const font of fonts) expect(font).toMatch(/(TrueType|Type 1) .* yes +yes +(yes|no) +\d+ +0$/);
}

/** The page's size and each word's box, in points. */
export function wordsOf(pdf) {
  const html = String(poppler("pdftotext", pdf, "-bbox"));
  const [width, height] = /<page width="(.*?)" height="(.*?)"/.exec(html).slice(1).map(Number);
  const words = [...html.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((match) => {
    const [left, top, right, bottom] = match.slice(1, 5).map(Number);
    return { left, top, right, bottom, text: match[5] };
  });
  return { width, height, words };
}

/** Arimo's ascent and descent together, in multiples of its size. */
const boxHeight = 1.117;

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Every word is at 8.25 or 9 pt, level or turned, within the page and clear of the others. */
export function expectLegible(pdf, inches) {
  const { width, height, words } = wordsOf(pdf);
  expect(width).toBeCloseTo(72 * inches);
  expect(words.length).toBeGreaterThan(5);
  const isSize = (side) => [8.25, 9].some((size) => Math.abs(side / boxHeight - size) < 0.05);
  const faults = {
    resized: words.filter(({ left, top, right, bottom }) => !isSize(bottom - top) && !isSize(right - left)),
    clipped: words.filter(({ left, top, right, bottom }) => left < 0 || top < 0 || right > width || bottom > height),
    overlapping: words.filter((word) => words.some((other) => other !== word && overlap(word, other))),
  };
  expect(faults).toEqual({ resized: [], clipped: [], overlapping: [] });
  expect(height - Math.max(...words.map(({ bottom }) => bottom)), "margin below").toBeLessThan(5);
}
