import { createContext, type JSX } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { toPNG, toSVG } from "../charts/export";
import { draw, type Figure, screen, swatch } from "../charts/figure";
import { save } from "../share/save";
import { useOutdated } from "./outdated";

/** True in the printable report, which is drawn at once and has no controls. */
export const Printed = createContext(false);

/** What a saved figure says, below itself, of how it was made. */
export const FigureNotes = createContext<string[]>([]);

const printedWidth = 440;

let queue = Promise.resolve();

/** Draws one chart in each task, so that a page of them never blocks input. */
function inTurn(task: () => void): void {
  queue = queue.then(() => new Promise<void>((resolve) => setTimeout(resolve)).then(task)).catch(reportError);
}

/** The figure must keep its identity between renders, or it is drawn again. */
export function Chart({ figure, exportable = true }: { figure: Figure; exportable?: boolean }): JSX.Element {
  const printed = useContext(Printed);
  const notes = useContext(FigureNotes);
  const outdated = useOutdated();
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (printed) holder.current?.replaceChildren(draw(figure, screen, printedWidth));
  }, [figure, printed]);
  useEffect(() => {
    const element = holder.current;
    if (printed || !element) return;
    let drawn = 0;
    const observer = new ResizeObserver(() =>
      inTurn(() => {
        const width = element.clientWidth;
        if (drawn < 0 || width === 0 || width === drawn) return;
        drawn = width;
        element.replaceChildren(draw(figure, screen, width));
      }),
    );
    observer.observe(element);
    return () => {
      drawn = -1;
      observer.disconnect();
    };
  }, [figure, printed]);
  const file = figure.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  return (
    <figure class="chart">
      {figure.yLabel && <div class="axis-label">{figure.yLabel}</div>}
      <div class={figure.options?.height ? "plot short" : "plot"} ref={holder} />
      <div class="axis-label x">{figure.xLabel}</div>
      <figcaption>
        {figure.keys.map((key) => (
          <span class="key" key={key.label}>
            <svg width="22" height="12" aria-hidden="true">
              <path {...swatch(key, screen)} />
            </svg>
            {key.label}
          </span>
        ))}
        {exportable && !printed && (
          <span class="downloads">
            <button
              type="button"
              class="quiet"
              disabled={outdated}
              aria-label={`Save as SVG: ${figure.title}`}
              onClick={() => save(`${file}.svg`, toSVG(figure, notes))}
            >
              SVG
            </button>
            <button
              type="button"
              class="quiet"
              disabled={outdated}
              aria-label={`Save as PNG: ${figure.title}`}
              onClick={async () => save(`${file}.png`, await toPNG(figure, notes))}
            >
              PNG
            </button>
          </span>
        )}
      </figcaption>
    </figure>
  );
}
