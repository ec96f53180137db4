import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Drawing } from "../charts/figure";
import type { Spot } from "../charts/spots";

/** A pointer further than this many pixels from every spot shows none. */
const reach = 60;

/** A spot that can be picked counts as this many pixels nearer. */
const pull = 14;

/** Lies over a chart, and gives the values under the pointer. An unseen slider steps through them by keyboard. */
export function Values({ title, spots, drawing }: { title: string; spots: Spot[]; drawing: Drawing }): JSX.Element {
  const [hovered, setHovered] = useState<number>();
  const [stepped, setStepped] = useState(0);
  const [focused, setFocused] = useState(false);
  const [x, y] = [drawing.scale("x"), drawing.scale("y")];
  const placed = spots.map((spot) => ({ ...spot, left: Number(x?.apply(spot.x)), top: Number(y?.apply(spot.y)) }));
  const nearest = ({ offsetX, offsetY }: MouseEvent): number | undefined => {
    const distances = placed.map(
      ({ left, top, pick }) => Math.hypot(left - offsetX, top - offsetY) - (pick ? pull : 0),
    );
    const least = Math.min(...distances);
    return least <= reach ? distances.indexOf(least) : undefined;
  };
  const point = (event: PointerEvent): void => setHovered(nearest(event));
  // A first tap only shows a spot's values, as hovering does. A press picks the spot that was already on show.
  const pressed = useRef<Spot | undefined>(undefined);
  const press = (event: PointerEvent): void => {
    const at = nearest(event);
    pressed.current = at !== undefined && (at === hovered || event.pointerType === "mouse") ? spots[at] : undefined;
    setHovered(at);
  };
  const step = Math.min(stepped, spots.length - 1);
  const shown = placed[hovered ?? (focused ? step : -1)];
  const width = Number(drawing.getAttribute("width"));
  return (
    // biome-ignore lint/a11y: the slider inside does the same by keyboard
    <div
      class={shown?.pick ? "values pickable" : "values"}
      onClick={() => pressed.current?.pick?.()}
      onPointerMove={point}
      onPointerDown={press}
      onPointerLeave={({ pointerType }) => {
        if (pointerType !== "touch") setHovered(undefined);
      }}
      onPointerCancel={() => setHovered(undefined)}
    >
      <input
        type="range"
        class="unseen"
        aria-label={`Values: ${title}`}
        aria-valuetext={spots[step]?.lines.join("; ")}
        max={spots.length - 1}
        value={step}
        onInput={({ currentTarget }) => {
          setStepped(currentTarget.valueAsNumber);
          setHovered(undefined);
        }}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        onKeyDown={({ key }) => {
          setFocused(key !== "Escape");
          if (key === "Enter") spots[step]?.pick?.();
        }}
      />
      {shown && (
        <div class="spot" aria-hidden="true" style={{ left: `${shown.left}px`, top: `${shown.top}px` }}>
          {/* Sliding by the spot's share of the width keeps the tip inside the chart. */}
          <div class="tip" style={{ translate: `${(-100 * shown.left) / width}%`, maxWidth: `${width}px` }}>
            {shown.lines.map((line, i) => (
              <div key={i}>{line}</div>
            ))}
          </div>
        </div>
      )}
    </div>
  );
}
