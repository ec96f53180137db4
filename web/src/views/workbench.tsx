// The analysis view: the settings beside the results.

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Dataset } from "../page/state";
import { useOffer } from "./offer";
import type { WithStore } from "./parts";
import { focusResults, Results } from "./results";
import { Settings } from "./settings";
import { usePreview } from "./sketch";
import { useTurn } from "./turns";

interface Props extends WithStore {
  dataset: Dataset;
  onEditing(editing: boolean): void;
}

export function Workbench({ store, dataset, onEditing }: Props): JSX.Element {
  const preview = usePreview(store, dataset);
  const offer = useOffer(store, dataset);
  const formDrawn = useTurn();
  // The control that opened the data is gone. A frame must not take its host's focus.
  useEffect(() => {
    if (formDrawn && parent === window && document.activeElement === document.body) focusResults();
  }, [formDrawn]);
  return (
    <div class="workbench">
      <Settings store={store} dataset={dataset} preview={preview} offer={offer} onEditing={onEditing} />
      {formDrawn && <Results store={store} dataset={dataset} preview={preview} offer={offer} />}
    </div>
  );
}
