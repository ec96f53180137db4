// The grey style, for every figure on the page and for the files saved from them.

import type { JSX } from "preact";
import { chooseForFigures, useFigureChoices } from "./figure-choices";

export const useGrey = (): boolean => useFigureChoices().grey;

export function GreySwitch(): JSX.Element {
  const grey = useGrey();
  return (
    <div class="checks">
      <label>
        <input type="checkbox" checked={grey} onChange={() => chooseForFigures({ grey: !grey })} />
        Grey figures, for print
      </label>
    </div>
  );
}
