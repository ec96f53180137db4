import type { Rkd } from "./api";
import { Engine } from "./engine/engine";

/** Starts an engine in a worker of its own. */
export async function start(): Promise<Rkd> {
  const engine = new Engine();
  await engine.call("catalogue", {});
  return {
    read: async (data, { onProgress, signal, ...options } = {}) => engine.read(data, options, { onProgress, signal }),
    schedule: (table, { onProgress, signal, ...options } = {}) =>
      engine.on(table, "schedule", { options }, { onProgress, signal }),
    estimate: (table, spec, run) => engine.on(table, "estimate", { spec }, run),
    diagnose: (table, spec, run) => engine.on(table, "diagnose", { spec }, run),
    compare: (table, study, run) => engine.on(table, "compare", { study }, run),
    format: (subject, format, options) => {
      if ("checks" in subject)
        return engine.write("formatChecks", { diagnosis: subject, format, style: options?.style });
      if ("effects" in subject && !options) return engine.write("format", { result: subject, format });
      const named = "columns" in subject ? { comparison: subject } : { result: subject };
      return engine.write("table", { ...options, ...named, format });
    },
    close: (table) => engine.close(table),
    stop: () => engine.stop(),
  };
}
