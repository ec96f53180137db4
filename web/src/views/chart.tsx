import { type ComponentChildren, createContext, type JSX } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Notes } from "../charts/export";
import { type Drawing, draw, type Figure, type Panels, screen, screenGrey, swatch } from "../charts/figure";
import type { Spot } from "../charts/spots";
import { Downloads } from "./downloads";
import { useGrey } from "./grey";
import { inTurn } from "./turns";
import { Values } from "./values";

/** True in the printable report, which is drawn at once and has no controls. */
export const Printed = createContext(false);

/** What a saved figure says of how it was made. */
export const FigureNotes = createContext<Notes>({});

const printedWidth = 440;

/** A strip of a chart that can be chosen. */
export interface Target {
  label: string;
  pressed: boolean;
  choose(): void;
}

interface Props {
  /** It must keep its identity between renders, or it is drawn again. */
  figure: Figure;
  exportable?: boolean;
  /** These divide the horizontal axis evenly. */
  targets?: Target[];
  /** These give their values on hover and on focus. */
  spots?: Spot[];
  /** The figure beside the policy, which can be saved in its place. */
  withPolicy?: Panels;
  /** Controls that stand beside the one that saves it. */
  children?: ComponentChildren;
}

/** Buttons over a chart, between two distances from its left edge. */
function Targets({ targets, span: [left = 0, right = 0] }: { targets: Target[]; span: number[] }): JSX.Element {
  return (
    <div class="targets" style={{ left: `${left}px`, width: `${right - left}px` }}>
      {targets.map(({ label, pressed, choose }) => (
        <button type="button" key={label} title={label} aria-label={label} aria-pressed={pressed} onClick={choose} />
      ))}
    </div>
  );
}

export function Chart({ figure, exportable = true, targets, spots = [], withPolicy, children }: Props): JSX.Element {
  const printed = useContext(Printed);
  const notes = useContext(FigureNotes);
  const palette = useGrey() ? screenGrey : screen;
  const holder = useRef<HTMLDivElement>(null);
  const [shown, setShown] = useState<{ figure: Figure; drawing: Drawing }>();
  useLayoutEffect(() => {
    if (printed) holder.current?.replaceChildren(draw(figure, palette, printedWidth));
  }, [figure, palette, printed]);
  useEffect(() => {
    const element = holder.current;
    if (printed || !element) return;
    let drawn = 0;
    const observer = new ResizeObserver(() =>
      inTurn(() => {
        // Rounded up, the drawing would be scaled down to fit, and its text blurred.
        const width = Math.floor(element.getBoundingClientRect().width);
        if (drawn < 0 || width === 0 || width === drawn) return;
        drawn = width;
        const drawing = draw(figure, palette, width);
        element.replaceChildren(drawing);
        setShown({ figure, drawing });
      }),
    );
    observer.observe(element);
    return () => {
      drawn = -1;
      observer.disconnect();
    };
  }, [figure, palette, printed]);
  const span = shown && [...(shown.drawing.scale("x")?.range ?? [])];
  return (
    <figure class="chart">
      {figure.yLabel && <div class="axis-label">{figure.yLabel}</div>}
      <div class="canvas">
        <div class={figure.options?.height ? "plot short" : "plot"} ref={holder} />
        {targets && span && <Targets targets={targets} span={span} />}
        {spots.length > 0 && shown?.figure === figure && (
          <Values title={figure.title} spots={spots} drawing={shown.drawing} />
        )}
      </div>
      <div class="axis-label x">{figure.xLabel}</div>
      <figcaption hidden={figure.keys.length === 0 && !exportable}>
        {figure.keys.map((key) => (
          <span class="key" key={key.label}>
            <svg width="22" height="12" aria-hidden="true">
              <path {...swatch(key, palette)} />
            </svg>
            {key.label}
          </span>
        ))}
        {exportable && !printed && (
          <Downloads figure={figure} withPolicy={withPolicy} notes={notes}>
            {children}
          </Downloads>
        )}
      </figcaption>
    </figure>
  );
}
