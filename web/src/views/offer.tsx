// The policy's schedule as Go has read it from the file, and the designs that it allows.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { scatterFigure } from "../charts/scatter";
import { binSpots, type Spot } from "../charts/spots";
import type { FindSchedulesRequest, Offer, OfferedPool } from "../engine/operations.gen";
import { compareKinks, isTaken, takeDesign } from "../page/offers";
import type { Dataset } from "../page/state";
import type { Store } from "../page/store";
import { Chart } from "./chart";
import { useLatest } from "./latest";
import type { WithStore } from "./parts";

/** Milliseconds after a column is named, before its schedule is read. */
const pause = 300;

function useFound(store: Store, dataset: Dataset, request?: Omit<FindSchedulesRequest, "table">): Offer | undefined {
  const asked = JSON.stringify(request);
  const { value } = useLatest(
    async (signal) =>
      request && { dataset, asked, ...(await store.engine.on(dataset.table, "findSchedules", request, { signal })) },
    request?.treatment ? pause : 0,
    [dataset, asked],
  );
  return value?.dataset === dataset && value.asked === asked ? value.offers[0] : undefined;
}

/** The schedule of the columns that the form names, or else the best in a visitor's file. Other data come with their design. */
export function useOffer(store: Store, dataset: Dataset): Offer | undefined {
  const { texts } = store.state;
  const own = dataset.owner === "visitor";
  const scanned = useFound(store, dataset, own ? {} : undefined);
  const running = texts.running?.[0];
  const treatment = texts.treatment?.[0];
  // A pooled design's running variable is a formula of the column on the chart.
  const isScanned = designsOf(scanned).some(
    (design) =>
      [design.texts.running?.[0], scanned?.xLabel].includes(running) && design.texts.treatment?.[0] === treatment,
  );
  const named = useFound(
    store,
    dataset,
    own && running && treatment && !isScanned ? { running, treatment } : undefined,
  );
  return named ?? scanned;
}

const designsOf = (offer?: Offer): OfferedPool[] => [...(offer?.kinks ?? []), ...(offer?.pooled ? [offer.pooled] : [])];

interface Props extends WithStore {
  offer: Offer;
}

/** Only the outcome is left to choose, so the focus goes there. */
function take({ store, offer }: Props, design: OfferedPool): void {
  takeDesign(store, offer, design.texts);
  if (!store.state.texts.outcome) document.querySelector<HTMLElement>("#form :is(select, input)")?.focus();
}

export function OfferButtons(props: Props): JSX.Element {
  const { store, offer } = props;
  const { texts } = store.state;
  return (
    <div class="actions">
      {designsOf(offer).map((design) => (
        <button
          type="button"
          key={design.label}
          aria-pressed={isTaken(texts, design.texts)}
          onClick={() => take(props, design)}
        >
          {design.label}
        </button>
      ))}
      {offer.kinks.length > 1 && texts.outcome && (
        <button type="button" class="quiet" onClick={() => compareKinks(store, offer)}>
          Compare the {offer.kinks.length} kinks
        </button>
      )}
    </div>
  );
}

export function OfferCard(props: Props): JSX.Element {
  const { offer } = props;
  const { plot, xLabel, yLabel, kinks } = offer;
  const figure = useMemo(() => {
    const scatter = scatterFigure(plot, xLabel, yLabel);
    return { ...scatter, title: `Schedule of ${scatter.title}`, options: { height: 220 } };
  }, [plot, xLabel, yLabel]);
  const corners = kinks.flatMap((kink): Spot[] => {
    const corner = plot.fit?.find(([x]) => x === kink.at);
    const pick = (): void => take(props, kink);
    return corner ? [{ x: kink.at, y: corner[1], lines: [kink.label, "Click to study this kink"], pick }] : [];
  });
  const spots = [...corners, ...binSpots(plot.bins, xLabel, yLabel)].sort((a, b) => a.x - b.x);
  return (
    <section class="card offer" aria-labelledby="offer">
      <div>
        <h2 id="offer">This file holds a policy's schedule</h2>
        <p>{offer.sentence}</p>
        <p class="muted">
          {kinks.length > 1
            ? "Choose one to fill in the design. It keeps the rows up to the neighbouring kinks."
            : "Choose it to fill in the design."}
        </p>
        <OfferButtons {...props} />
      </div>
      <Chart figure={figure} spots={spots} exportable={false} />
    </section>
  );
}
