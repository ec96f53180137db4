// How the page words an error.

import { EngineError } from "../engine/error";

/** An error as the page shows it. */
export interface Fault {
  message: string;
  code?: string;
  /** The keys of the fields to correct. */
  settings?: string[];
}

/** Gives a text or an error its capital and its full stop. The engine's errors call settings by their labels. */
export function sentence(error: unknown): string {
  const text = textOf(error);
  const capital = text.charAt(0).toUpperCase() + text.slice(1);
  return /[.?]$/.test(capital) ? capital : `${capital}.`;
}

function textOf(error: unknown): string {
  if (error instanceof EngineError) return error.labelled;
  return error instanceof Error ? error.message : String(error);
}

/** An error in the form's words, with the fields that it concerns. */
export function formFault(error: unknown): Fault {
  const message = sentence(error);
  return error instanceof EngineError ? { message, code: error.code, settings: error.settings } : { message };
}

/** A link or a spec file is written in keys, so its errors keep them, in their own case. */
export function fileFault(error: unknown): Fault {
  if (!(error instanceof EngineError)) return { message: sentence(error) };
  const opensWithKey = error.settings.length > 0 && !error.column;
  return { message: opensWithKey ? error.message : sentence(error.message), code: error.code };
}
