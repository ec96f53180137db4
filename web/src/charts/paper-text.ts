// The text of a saved figure. It wraps, and never shrinks.

import { type Key, type Palette, swatch } from "./figure";
import { type Measure, wrap } from "./font";
import { element, moved } from "./svg";

/** In pixels, of which 11 are 8.25 pt and 12 are 9 pt. */
export const smallSize = 11;
export const labelSize = 12;
/** From one line to the next, in multiples of the size. */
export const leading = 1.2;

export interface Style {
  palette: Palette;
  measure: Measure;
}

/** Something drawn downwards from the origin. */
export interface Block {
  node: SVGElement;
  height: number;
}

/** Blocks one below another. A number is a gap, which counts only between two blocks that hold something. */
export function stack(...parts: (Block | number)[]): Block {
  const node = element("g", {});
  let height = 0;
  let gap = 0;
  for (const part of parts) {
    if (typeof part === "number") gap = part;
    else if (part.height > 0) {
      if (height > 0) height += gap;
      node.append(moved(0, height, part.node));
      height += part.height;
      gap = 0;
    }
  }
  return { node, height };
}

export const indented = (left: number, { node, height }: Block): Block => ({ node: moved(left, 0, node), height });

/** The least room that takes no more lines, so that the last is not left with one word. */
function evenRoom(text: string, room: number, measure: Measure): number {
  const { length } = wrap(text, room, measure);
  const longestWord = Math.max(...text.split(/\s+/).map(measure));
  let even = room;
  while (length > 1 && even - 1 >= longestWord && wrap(text, even - 1, measure).length === length) even--;
  return even;
}

export function paragraph(text: string, width: number, size: number, style: Style, centred = false): Block {
  const room = centred ? evenRoom(text, width / size, style.measure) : width / size;
  const lines = wrap(text, room, style.measure).map((line, i) =>
    element("text", { x: centred ? width / 2 : 0, y: (size * (i * leading + 0.95)).toFixed(2) }, line),
  );
  return {
    node: element("g", { "font-size": size, "text-anchor": centred ? "middle" : "start" }, ...lines),
    height: lines.length * leading * size,
  };
}

const keyGap = 14;
const swatchWidth = 22;

/** The part of a swatch's box that it draws in. */
const drawnWidth = ({ shape, marker }: Key): number =>
  marker || shape === "dot" || shape === "bar" || shape === "range" || shape === "dotted" ? 10 : swatchWidth;

function keyBlock(key: Key, room: number, style: Style): Block & { width: number } {
  const drawn = drawnWidth(key);
  const left = drawn + 4;
  const label = paragraph(key.label, room - left, smallSize, style);
  const sample = moved((drawn - swatchWidth) / 2, 0.5, element("path", swatch(key, style.palette)));
  return {
    node: element("g", {}, sample, moved(left, 0, label.node)),
    height: label.height,
    width: Math.min(room, left + smallSize * style.measure(key.label)),
  };
}

/** Keys in centred rows. */
export function legend(keys: Key[], room: number, style: Style): Block {
  const rows: (Block & { width: number })[] = [];
  for (const key of keys.map((one) => keyBlock(one, room, style))) {
    const row = rows.at(-1);
    if (row && row.width + keyGap + key.width <= room) {
      row.node.append(moved(row.width + keyGap, 0, key.node));
      row.width += keyGap + key.width;
    } else rows.push(key);
  }
  return stack(...rows.flatMap((row) => [2, indented((room - row.width) / 2, row)]));
}
