// SVG elements, and the file that holds them.

import type { Metadata } from "./metadata";

export const pixelsPerInch = 96;

export type Attributes = Record<string, string | number>;

export function element(name: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  node.append(...children);
  return node;
}

export const moved = (x: number, y: number, ...children: Node[]): SVGElement =>
  element("g", { transform: `translate(${x.toFixed(2)} ${y.toFixed(2)})` }, ...children);

/** XML allows no control characters but those of white space. */
export const serialise = (svg: SVGSVGElement): string =>
  new XMLSerializer().serializeToString(svg).replace(/[^\P{Cc}\t\n\r]/gu, " ");

export function svgOf(svg: SVGSVGElement, { title, caption, settings }: Metadata): Blob {
  svg.prepend(element("title", {}, title), element("desc", {}, caption), element("metadata", {}, settings));
  return new Blob([serialise(svg)], { type: "image/svg+xml" });
}
