import type { RkdError } from "../api";
import type { Failure } from "./operations.gen";

/** A failure as an Error. The refusal's cause is in the message, since an Error's own `cause` is for another error. */
export class EngineError extends Error implements RkdError {
  readonly code: string;
  readonly settings: string[];
  readonly column?: number;
  readonly remedy?: string;
  readonly #labelled: string;

  constructor({ refusal, keyed, labelled }: Failure) {
    super(keyed);
    this.code = refusal.code;
    this.settings = refusal.settings ?? [];
    this.column = refusal.column;
    this.remedy = refusal.remedy;
    this.#labelled = labelled;
  }

  /** The message in the form's words. It is for the page, and no part of the API. */
  get labelled(): string {
    return this.#labelled;
  }
}

/** A refusal that the client makes itself, without Go. */
export function refuse(code: string, cause: string, remedy: string): EngineError {
  const text = `${cause} ${remedy}`;
  return new EngineError({ refusal: { code, cause, remedy }, keyed: text, labelled: text });
}
