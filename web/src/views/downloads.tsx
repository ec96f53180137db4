import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import {
  captionOf,
  type Format,
  figureFile,
  formats,
  lackingNote,
  type Notes,
  type Size,
  sizes,
} from "../charts/export";
import { type Figure, type Panels, print, printGrey } from "../charts/figure";
import { sentence } from "../page/wording";
import { save } from "../share/save";
import { CopiedCaption } from "./caption";
import { chooseForFigures, useFigureChoices } from "./figure-choices";
import { Menu, MenuChoice, MenuItem } from "./menu";
import { useOutdated } from "./outdated";

const sizeNames: [Size, string][] = [
  ["column", "One column"],
  ["full", "Full width"],
];

interface Props {
  figure: Figure | Panels;
  /** Can be saved in the figure's place. */
  withPolicy?: Panels;
  notes: Notes;
  /** Other menus. */
  children?: ComponentChildren;
}

/** The menu that saves one figure, above what it has to say. */
export function Downloads({ figure, withPolicy, notes, children }: Props): JSX.Element {
  const outdated = useOutdated();
  const choices = useFigureChoices();
  const [said, say] = useState<{ figure: Figure | Panels; message: string }>();
  const [copied, setCopied] = useState<{ text: string; times: number }>();
  const subject = (choices.withPolicy && withPolicy) || figure;
  const caption = captionOf(subject, notes);
  const saveAs = async (format: Format): Promise<void> => {
    say(undefined);
    try {
      const palette = choices.grey ? printGrey : print;
      const { name, file, lacking } = await figureFile(subject, notes, { format, size: choices.size, palette });
      if (lacking.length > 0) say({ figure, message: lackingNote(lacking) });
      save(name, file);
    } catch (error) {
      say({ figure, message: sentence(error) });
    }
  };
  return (
    <>
      <div class="chart-menus">
        {children}
        <Menu label="Save" subject={figure.title} disabled={outdated}>
          {(close) => (
            <>
              <div class="formats">
                {formats.map((format) => (
                  <MenuItem
                    key={format}
                    name={`Save as ${format}: ${figure.title}`}
                    choose={() => {
                      close();
                      void saveAs(format);
                    }}
                  >
                    {format}
                  </MenuItem>
                ))}
              </div>
              {sizeNames.map(([size, name]) => (
                <MenuChoice
                  key={size}
                  kind="radio"
                  checked={size === choices.size}
                  choose={() => chooseForFigures({ size })}
                >
                  {name}, {sizes[size]} in
                </MenuChoice>
              ))}
              {withPolicy && (
                <MenuChoice
                  kind="checkbox"
                  checked={choices.withPolicy}
                  choose={() => chooseForFigures({ withPolicy: !choices.withPolicy })}
                >
                  With the policy's panel
                </MenuChoice>
              )}
              <hr />
              <MenuItem
                choose={() => {
                  close();
                  setCopied({ text: caption, times: (copied?.times ?? 0) + 1 });
                }}
              >
                Copy the caption
              </MenuItem>
            </>
          )}
        </Menu>
      </div>
      {said?.figure === figure && (
        <p class="note warning" role="alert">
          {said.message}
        </p>
      )}
      {!outdated && copied?.text === caption && <CopiedCaption key={copied.times} text={caption} />}
    </>
  );
}
