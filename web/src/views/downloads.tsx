import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { toPDF, toPNG, toSVG } from "../charts/export";
import { type Figure, print, printGrey } from "../charts/figure";
import { sentence } from "../page/wording";
import { save } from "../share/save";
import { useGrey } from "./grey";
import { useOutdated } from "./outdated";

const lackingNote = (characters: string[]): string =>
  `The PDF's fonts lack ${characters.slice(0, 12).join(" ")}${characters.length > 12 ? " and more" : ""}, so it gives code points in their place. SVG and PNG keep every character.`;

const formats = ["SVG", "PNG", "PDF"] as const;
type Format = (typeof formats)[number];

interface MenuProps {
  title: string;
  disabled: boolean;
  choose(format: Format): void;
}

/** Safari gives no focus to a pressed button, so a press would close the menu ahead of its click. */
const keepFocus = (event: MouseEvent): void => event.preventDefault();

/** The item that a key moves to, if it is one that moves. */
function itemAfter(key: string, from: Element, items: Element[]): Element | undefined {
  const at = items.indexOf(from);
  const moves: Record<string, number> = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 };
  const to = moves[key];
  return to === undefined ? undefined : items.at(to);
}

function SaveMenu({ title, disabled, choose }: MenuProps): JSX.Element {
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
    const item = itemAfter(event.key, event.target as Element, [...(menu.current?.children ?? [])]);
    if (!(item instanceof HTMLElement)) return;
    event.preventDefault();
    item.focus();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent): void => {
    if (!menu.current?.contains(relatedTarget as Node | null)) setOpen(false);
  };
  return (
    <div class="save-menu">
      <button
        type="button"
        class="quiet"
        ref={opener}
        disabled={disabled}
        aria-label={`Save: ${title}`}
        aria-haspopup="menu"
        aria-expanded={open}
        onMouseDown={keepFocus}
        onKeyDown={openByArrow}
        onClick={() => (open ? close() : setOpen(true))}
      >
        Save
      </button>
      {open && (
        <div
          role="menu"
          ref={menu}
          aria-label={`Save: ${title}`}
          onMouseDown={keepFocus}
          onKeyDown={onKeyDown}
          onFocusOut={onFocusOut}
        >
          {formats.map((format) => (
            <button
              type="button"
              role="menuitem"
              key={format}
              tabIndex={-1}
              aria-label={`Save as ${format}: ${title}`}
              onClick={() => {
                close();
                choose(format);
              }}
            >
              {format}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

/** The menu that saves one figure, above its notes. */
export function Downloads({ figure, notes }: { figure: Figure; notes: string[] }): JSX.Element {
  const outdated = useOutdated();
  const palette = useGrey() ? printGrey : print;
  const [said, say] = useState<{ figure: Figure; message: string }>();
  const makers: Record<Format, () => Blob | Promise<Blob>> = {
    SVG: () => toSVG(figure, notes, palette),
    PNG: () => toPNG(figure, notes, palette),
    PDF: () => {
      const { file, lacking } = toPDF(figure, notes, palette);
      if (lacking.length > 0) say({ figure, message: lackingNote(lacking) });
      return file;
    },
  };
  const name = figure.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  const saveAs = async (format: Format): Promise<void> => {
    say(undefined);
    try {
      save(`${name}.${format.toLowerCase()}`, await makers[format]());
    } catch (error) {
      say({ figure, message: sentence(error) });
    }
  };
  return (
    <>
      <SaveMenu title={figure.title} disabled={outdated} choose={(format) => void saveAs(format)} />
      {said?.figure === figure && (
        <p class="note warning" role="alert">
          {said.message}
        </p>
      )}
    </>
  );
}
