// Tells whether the page around an element is light or dark.

import type { Theme } from "./page/frame";

/** The element and all that it is drawn inside, across slots and shadow roots. */
function* surroundings(element: Element): Generator<Element> {
  let at: Element | null = element;
  while (at) {
    yield at;
    const parent: ParentNode | null = at.assignedSlot ?? at.parentNode;
    at = parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
  }
}

/** Returns a colour's brightness and opacity, each from 0 to 1. The probe turns any notation into sRGB. */
function measure(probe: HTMLElement, colour: string): { brightness: number; opacity: number } {
  probe.style.color = `color-mix(in srgb, ${colour}, ${colour})`;
  const numbers = getComputedStyle(probe).color.match(/-?[\d.]+(e[-+]?\d+)?/g) ?? [];
  const [red = 0, green = 0, blue = 0, opacity = 1] = numbers.map(Number);
  return { brightness: 0.299 * red + 0.587 * green + 0.114 * blue, opacity };
}

/**
 * Blends the backgrounds behind an element. What shows through them all is the canvas, whose colour
 * follows color-scheme. The probe is a hidden child of the element, and so shares its scheme.
 */
export function themeAround(element: Element, probe: HTMLElement): Theme {
  const lightText = measure(probe, getComputedStyle(element).color).brightness > 0.6;
  let behind = lightText ? 0 : measure(probe, "Canvas").brightness;
  let brightness = 0;
  let uncovered = 1;
  for (const layer of surroundings(element)) {
    const { backgroundColor, backgroundImage } = getComputedStyle(layer);
    if (backgroundImage !== "none") {
      // A picture cannot be measured, but the text was chosen to stand out from it.
      behind = lightText ? 0 : 1;
      break;
    }
    const paint = measure(probe, backgroundColor);
    brightness += uncovered * paint.opacity * paint.brightness;
    uncovered *= 1 - paint.opacity;
    if (uncovered === 0) break;
  }
  return brightness + uncovered * behind < 0.5 ? "dark" : "light";
}
