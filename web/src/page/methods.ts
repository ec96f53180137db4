// How the form's texts pass from one method to another.

import type { Catalogue, Method, Setting, Texts } from "../engine/operations.gen";
import { isChanged, items, settingsFor } from "../engine/settings";

/** The setting that the chart of the methods sweeps. */
export const scaleKey = "curvatureScale";

/** Whether a method has any use for a setting. */
export const takes = (method: Method | undefined, { key }: Setting): boolean => method?.refuses[key]?.length !== 0;

function refuses(method: Method, setting: Setting, values: string[]): boolean {
  const refused = method.refuses[setting.key] ?? [];
  return !takes(method, setting) || values.flatMap(items).some((item) => refused.includes(item));
}

/** A saved spec has its method's defaults filled in. Those that another method would replace are no choice of the user's. */
export function withoutMethodDefaults(catalogue: Catalogue, texts: Texts): Texts {
  const kept = { ...texts };
  for (const setting of settingsFor(catalogue, texts)) {
    const varies = catalogue.methods.some(({ defaults }) => defaults?.[setting.key] !== undefined);
    if (varies && !isChanged(texts, setting)) delete kept[setting.key];
  }
  return kept;
}

/** Moves a form to a method, and sets aside the choices that it refuses. */
export function withMethod(catalogue: Catalogue, form: Texts, method: Method): { texts: Texts; aside: Texts } {
  const texts: Texts = { ...form, method: [method.name] };
  const aside: Texts = {};
  for (const setting of settingsFor(catalogue, form)) {
    const values = form[setting.key];
    if (!values || !refuses(method, setting, values)) continue;
    delete texts[setting.key];
    if (isChanged(form, setting)) aside[setting.key] = values;
  }
  return { texts, aside };
}
