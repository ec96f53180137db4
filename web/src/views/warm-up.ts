// The first use of each font, and the first chart, cost several times what later ones do.
// Paid while the engine starts, those costs do not fall on the tasks that show an answer.

import { draw, screen } from "../charts/figure";
import { scatterFigure } from "../charts/scatter";
import { nextTask } from "../page/next-task";

/** The sizes of type in base.css. */
const sizes = ["body", "hero", "large", "small", "title", "note", "tiny", "figure"];

function layOutText(tag: "span" | "strong" | "cite", size: string): void {
  const sample = document.createElement(tag);
  sample.className = "unseen";
  sample.style.fontSize = `var(--${size}-type)`;
  sample.textContent = "Mean −0.1 ≤ y";
  document.body.append(sample);
  sample.getBoundingClientRect();
  sample.remove();
}

function drawChart(): void {
  const bins = [0, 1].map((x) => ({ x, y: x, rows: 1 }));
  draw(scatterFigure({ bins, fit: bins.map(({ x, y }) => [x, y]) }, "x", "y", 0), screen, 300);
}

export async function warmUp(): Promise<void> {
  const texts = sizes.flatMap((size) => [() => layOutText("span", size), () => layOutText("strong", size)]);
  for (const step of [...texts, () => layOutText("cite", "small"), drawChart]) {
    await nextTask();
    step();
  }
}
