import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Setting } from "../engine/operations.gen";
import { chosenMethod, items } from "../engine/settings";
import { chooseMethod } from "../page/estimating";
import { FaultNote, useDescribed } from "./fault";
import type { WithStore } from "./parts";

/** The methods in plain words, each with what it assumes. */
export function MethodField({ store, setting }: WithStore & { setting: Setting }): JSX.Element {
  const { catalogue, texts, aside = {} } = store.state;
  const id = useId();
  const described = useDescribed();
  const chosen = chosenMethod(catalogue, texts);
  const setAside = catalogue.settings.flatMap(({ key, field }) =>
    aside[key] && !texts[key] ? [`${field.label} (${aside[key].flatMap(items).join(", ")})`] : [],
  );
  return (
    <fieldset class="field wide">
      <legend>{setting.field.label}</legend>
      <div class="methods" role="radiogroup" aria-label={setting.field.label} {...described}>
        {catalogue.methods.map((method) => (
          <label class="option" key={method.name} title={method.help}>
            <input
              type="radio"
              name={id}
              value={method.name}
              checked={method === chosen}
              aria-label={`${method.title} (${method.name})`}
              aria-describedby={`${id}-${method.name}-help`}
              onChange={() => chooseMethod(store, method)}
            />
            <span>
              {method.title} <span class="help muted">({method.name})</span>
            </span>
            <small class="help assumes" id={`${id}-${method.name}-help`}>
              {method.help}
            </small>
          </label>
        ))}
      </div>
      <FaultNote />
      <div role="status">
        {setAside.length > 0 && (
          <p class="note">Set aside until you choose a method that takes it: {setAside.join("; ")}.</p>
        )}
      </div>
    </fieldset>
  );
}
