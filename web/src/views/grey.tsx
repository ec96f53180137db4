// The grey style. It is one choice for every figure on the page, and for the files saved from them.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

let chosen = false;
const listeners = new Set<(grey: boolean) => void>();

export function useGrey(): boolean {
  const [grey, setGrey] = useState(chosen);
  useEffect(() => {
    setGrey(chosen);
    listeners.add(setGrey);
    return () => listeners.delete(setGrey);
  }, []);
  return grey;
}

function choose(grey: boolean): void {
  chosen = grey;
  for (const listener of listeners) listener(grey);
}

export function GreySwitch(): JSX.Element {
  return (
    <div class="checks">
      <label>
        <input type="checkbox" checked={useGrey()} onChange={({ currentTarget }) => choose(currentTarget.checked)} />
        Grey figures, for print
      </label>
    </div>
  );
}
