// How an effect's reading and its explanations are set out.

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { EffectView } from "../engine/operations.gen";
import { Printed } from "./chart";
import { Fold } from "./parts";

export function Finding({ view: { finding, caveats } }: { view: EffectView }): JSX.Element {
  return (
    <>
      <p class="reading">{finding}</p>
      {caveats.length > 0 && <p class="caveats">{caveats.join(" ")}</p>}
    </>
  );
}

export function About({ texts }: { texts: (string | undefined)[] }): JSX.Element | null {
  const given = texts.filter(Boolean);
  if (useContext(Printed) || given.length === 0) return null;
  return (
    <div class="about">
      <Fold summary="What is this?">
        {given.map((text) => (
          <p key={text}>{text}</p>
        ))}
      </Fold>
    </div>
  );
}
