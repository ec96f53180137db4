import type { Engine } from "../engine/engine";
import type { Refusal } from "../engine/protocol";
import { sentence } from "./state";

/** An error in the form's words, with the settings that Go says it concerns. */
export async function refusalOf(engine: Engine, error: unknown): Promise<Refusal> {
  const message = error instanceof Error ? error.message : String(error);
  const refusal = await engine.call("refusal", { message }).catch(() => ({ message }));
  return { ...refusal, message: sentence(refusal.message) };
}
