import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Store } from "../page/store";

const hasFocus = (): boolean => document.activeElement !== document.body;

/** A task's progress. If the focus is lost with it, it returns to the control that began the task, or to the place. */
export function TaskProgress({ store }: { store: Store }): JSX.Element {
  const [progress, setProgress] = useState(store.progress);
  useLayoutEffect(() => store.watchProgress(setProgress), [store]);
  const bar = useRef<HTMLDivElement>(null);
  const used = useRef(false);
  useLayoutEffect(() => {
    const opener = hasFocus() ? document.activeElement : null;
    const place = bar.current?.parentElement;
    const restore = (): void => {
      if (!document.hasFocus() || !(opener || used.current)) return;
      for (const target of [opener, place]) {
        if (!hasFocus() && target instanceof HTMLElement) target.focus({ preventScroll: true });
      }
    };
    // The controls are gone only once this render has ended.
    return () => queueMicrotask(restore);
  }, []);
  const onFocus = (): void => {
    used.current = true;
  };
  return (
    <div class="progress" ref={bar}>
      <progress value={progress.fraction} aria-label="Progress" />
      <span>{progress.stage}…</span>
      <button type="button" onFocus={onFocus} onClick={() => store.cancel()}>
        Cancel
      </button>
    </div>
  );
}
