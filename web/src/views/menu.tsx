// A menu under a chart.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** Safari gives no focus to a pressed button, so a press would close the menu ahead of its click. */
const keepFocus = (event: MouseEvent): void => event.preventDefault();

/** The item that a key moves to, if it is one that moves. */
function itemAfter(key: string, from: Element, items: Element[]): Element | undefined {
  const at = items.indexOf(from);
  const moves: Record<string, number> = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 };
  const to = moves[key];
  return to === undefined ? undefined : items.at(to);
}

interface Props {
  label: string;
  /** Tells this menu from others with the same label. */
  subject: string;
  disabled?: boolean;
  /** The items, which are buttons. */
  children(close: () => void): ComponentChildren;
}

export function Menu({ label, subject, disabled, children }: Props): JSX.Element {
  const [open, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => setOpen(false), [disabled]);
  useLayoutEffect(() => {
    if (open) menu.current?.querySelector("button")?.focus();
  }, [open]);
  const close = (): void => {
    opener.current?.focus();
    setOpen(false);
  };
  const openByArrow = (event: KeyboardEvent): void => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    setOpen(true);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") close();
    const item = itemAfter(event.key, event.target as Element, [...(menu.current?.querySelectorAll("button") ?? [])]);
    if (!(item instanceof HTMLElement)) return;
    event.preventDefault();
    item.focus();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent): void => {
    if (!menu.current?.contains(relatedTarget as Node | null)) setOpen(false);
  };
  return (
    <div class="chart-menu">
      <button
        type="button"
        class="quiet"
        ref={opener}
        disabled={disabled}
        aria-label={`${label}: ${subject}`}
        aria-haspopup="menu"
        aria-expanded={open}
        onMouseDown={keepFocus}
        onKeyDown={openByArrow}
        onClick={() => (open ? close() : setOpen(true))}
      >
        {label}
      </button>
      {open && (
        <div
          role="menu"
          ref={menu}
          aria-label={`${label}: ${subject}`}
          onMouseDown={keepFocus}
          onKeyDown={onKeyDown}
          onFocusOut={onFocusOut}
        >
          {children(close)}
        </div>
      )}
    </div>
  );
}

interface ItemProps {
  choose(): void;
  children: ComponentChildren;
}

export function MenuItem({ name, choose, children }: ItemProps & { name?: string }): JSX.Element {
  return (
    <button type="button" role="menuitem" tabIndex={-1} aria-label={name} onClick={choose}>
      {children}
    </button>
  );
}

interface ChoiceProps extends ItemProps {
  kind: "radio" | "checkbox";
  checked: boolean;
  unavailable?: boolean;
}

/** It leaves the menu open. */
export function MenuChoice({ kind, checked, unavailable, choose, children }: ChoiceProps): JSX.Element {
  const state = { role: `menuitem${kind}` as const, "aria-checked": checked, "aria-disabled": unavailable };
  return (
    <button type="button" tabIndex={-1} {...state} onClick={unavailable ? undefined : choose}>
      {children}
    </button>
  );
}
