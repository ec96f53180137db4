// An error that stands beside the field it concerns.

import { createContext, type JSX } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import type { Fault } from "../page/wording";

/** Set around each field that a refusal concerns. The first of them shows the message. */
export const FieldFault = createContext<{ refusal: Fault & { quiet?: boolean }; first: boolean } | undefined>(
  undefined,
);

const faultId = "field-fault";

export interface Described {
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
}

/** The attributes that tie a control to its help, and to its error if it has one. */
export function useDescribed(helpId?: string): Described {
  if (!useContext(FieldFault)) return { "aria-describedby": helpId };
  return { "aria-describedby": [faultId, helpId].join(" ").trim(), "aria-invalid": true };
}

/** Takes the user to the field, which may be far from the button that was pressed. */
export function FaultNote(): JSX.Element | null {
  const fault = useContext(FieldFault);
  const refusal = fault?.first ? fault.refusal : undefined;
  const note = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    const field = note.current?.closest(".field");
    // A frame that is not in use must not take its host's focus, or scroll its page.
    if (!field || (parent !== window && !document.hasFocus())) return;
    if (refusal?.quiet) {
      // Nobody asked for this run, so only someone who is already at the field is shown the rest of it.
      if (field.contains(document.activeElement)) note.current?.scrollIntoView({ block: "nearest" });
      return;
    }
    const control = field.querySelector(".formula :is(input, textarea)") ?? field.querySelector(":enabled");
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
    field.scrollIntoView({ block: "nearest" });
  }, [refusal]);
  if (!refusal) return null;
  return (
    <p class="note error" id={faultId} role="alert" data-code={refusal.code} ref={note}>
      {refusal.message}
    </p>
  );
}
