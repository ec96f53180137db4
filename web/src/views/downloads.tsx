import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { toPDF, toPNG, toSVG } from "../charts/export";
import { type Figure, print, printGrey } from "../charts/figure";
import { sentence } from "../page/wording";
import { save } from "../share/save";
import { useGrey } from "./grey";
import { useOutdated } from "./outdated";

const lackingNote = (characters: string[]): string =>
  `The PDF's fonts lack ${characters.slice(0, 12).join(" ")}${characters.length > 12 ? " and more" : ""}, so it gives code points in their place. SVG and PNG keep every character.`;

/** The buttons that save one figure, above its notes. */
export function Downloads({ figure, notes }: { figure: Figure; notes: string[] }): JSX.Element {
  const outdated = useOutdated();
  const palette = useGrey() ? printGrey : print;
  const [said, say] = useState<{ figure: Figure; message: string }>();
  const makers: Record<string, () => Blob | Promise<Blob>> = {
    SVG: () => toSVG(figure, notes, palette),
    PNG: () => toPNG(figure, notes, palette),
    PDF: () => {
      const { file, lacking } = toPDF(figure, notes, palette);
      if (lacking.length > 0) say({ figure, message: lackingNote(lacking) });
      return file;
    },
  };
  const name = figure.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  const saveAs = async (format: string, make: () => Blob | Promise<Blob>): Promise<void> => {
    say(undefined);
    try {
      save(`${name}.${format.toLowerCase()}`, await make());
    } catch (error) {
      say({ figure, message: sentence(error) });
    }
  };
  return (
    <>
      <span class="downloads">
        {Object.entries(makers).map(([format, make]) => (
          <button
            type="button"
            class="quiet"
            key={format}
            disabled={outdated}
            aria-label={`Save as ${format}: ${figure.title}`}
            onClick={() => void saveAs(format, make)}
          >
            {format}
          </button>
        ))}
      </span>
      {said?.figure === figure && (
        <p class="note warning" role="alert">
          {said.message}
        </p>
      )}
    </>
  );
}
