// How figures are drawn and saved. Each choice holds for every figure, until the page is closed.

import { useEffect, useState } from "preact/hooks";
import type { Size } from "../charts/export";
import type { ScatterExtras } from "../charts/result-scatter";

export interface FigureChoices extends Required<ScatterExtras> {
  grey: boolean;
  size: Size;
  /** The scatter is saved with a panel for the policy. */
  withPolicy: boolean;
}

let chosen: FigureChoices = { grey: false, size: "full", intervals: false, edges: false, withPolicy: false };
const listeners = new Set<(choices: FigureChoices) => void>();

export function useFigureChoices(): FigureChoices {
  const [choices, setChoices] = useState(chosen);
  useEffect(() => {
    setChoices(chosen);
    listeners.add(setChoices);
    return () => listeners.delete(setChoices);
  }, []);
  return choices;
}

export function chooseForFigures(changes: Partial<FigureChoices>): void {
  chosen = { ...chosen, ...changes };
  for (const listener of listeners) listener(chosen);
}
