// A result's scatter, with the choice of what it shows.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { extrasOf, outcomeFigure, policyPanels } from "../charts/result-scatter";
import { binSpots, withIntervals } from "../charts/spots";
import type { Outcome } from "../page/state";
import { Chart } from "./chart";
import { chooseForFigures, useFigureChoices } from "./figure-choices";
import { Menu, MenuChoice } from "./menu";

const labels = { intervals: "Intervals of the bins", edges: "Edges of the window" };

export function Scatter({ outcome, exportable }: { outcome: Outcome; exportable?: boolean }): JSX.Element {
  const { result, view } = outcome;
  const choices = useFigureChoices();
  const { intervals, edges } = choices;
  const figure = useMemo(() => outcomeFigure(result, view, { intervals, edges }), [result, view, intervals, edges]);
  const spots = binSpots(result.plot.bins, view.xLabel, view.yLabel);
  const has = extrasOf(result);
  return (
    <Chart
      figure={figure}
      exportable={exportable}
      spots={intervals ? withIntervals(spots, result.plot, view.intervalLabel) : spots}
      withPolicy={policyPanels(result, view, choices)}
    >
      <Menu label="Show" subject={figure.title}>
        {() =>
          (["intervals", "edges"] as const).map((extra) => (
            <MenuChoice
              key={extra}
              kind="checkbox"
              checked={choices[extra] && has[extra]}
              unavailable={!has[extra]}
              choose={() => chooseForFigures({ [extra]: !choices[extra] })}
            >
              {labels[extra]}
            </MenuChoice>
          ))
        }
      </Menu>
    </Chart>
  );
}
