import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { copy } from "../share/save";

/** Shows a figure's caption, and copies it as it appears. */
export function CopiedCaption({ text }: { text: string }): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const [message, say] = useState("");
  useEffect(() => {
    if (field.current) void copy(field.current).then((copied) => say(copied ? "Copied" : "Selected: press Ctrl+C"));
  }, []);
  return (
    <div class="caption">
      <textarea ref={field} aria-label="Caption" readOnly value={text} spellcheck={false} />
      <small role="status">{message}</small>
    </div>
  );
}
