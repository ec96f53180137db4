// The first use of each font, and the first chart, cost several times what later ones do.
// Paid while the engine starts, those costs do not fall on the tasks that show an answer.

import { draw, screen } from "../charts/figure";
import { scatterFigure } from "../charts/scatter";
import { nextTask } from "../page/next-task";

/** The sizes of type in base.css. */
const sizes = ["body", "hero", "large", "small", "title", "note", "tiny", "figure"];

function sampleText(tag: "span" | "strong" | "cite", size: string): Element {
  const sample = document.createElement(tag);
  sample.style.fontSize = `var(--${size}-type)`;
  sample.style.fontWeight = tag === "strong" ? "600" : "400";
  sample.textContent = "Mean −0.1 ≤ y";
  return sample;
}

function sampleChart(): Element {
  const bins = [0, 1].map((x) => ({ x, y: x, rows: 1 }));
  return draw(scatterFigure({ bins, fit: bins.map(({ x, y }) => [x, y]) }, "x", "y", 0), screen, 300);
}

/** The samples stay, unseen and apart from the page, since a browser forgets a font that nothing uses. */
export async function warmUp(): Promise<void> {
  const holder = Object.assign(document.createElement("div"), { className: "unseen", inert: true });
  holder.style.visibility = "hidden";
  const shelf = holder.attachShadow({ mode: "closed" });
  document.body.prepend(holder);
  const texts = sizes.flatMap((size) => [() => sampleText("span", size), () => sampleText("strong", size)]);
  for (const sample of [...texts, () => sampleText("cite", "small"), sampleChart]) {
    await nextTask();
    const element = shelf.appendChild(sample());
    element.getBoundingClientRect();
  }
}
