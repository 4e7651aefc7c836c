import { wrap } from "comlink";
import type { LayoutOptions, layOut } from "../../graph/drawing/layout.ts";
import type { Graph } from "../../graph/graph.ts";

let idle: Worker | undefined;

/** Lays a graph out off the main thread. Aborting ends the worker, so a slow layout never holds up the next. */
export async function layOutInWorker(
  graph: Graph,
  options: LayoutOptions,
  signal: AbortSignal,
): Promise<ReturnType<typeof layOut>> {
  const worker = idle ?? new Worker(new URL("./layout.worker.ts", import.meta.url), { type: "module" });
  idle = undefined;
  const settled = new AbortController();
  const failure = new Promise<never>((_, reject) => {
    const until = { signal: settled.signal };
    signal.addEventListener("abort", () => reject(signal.reason), until);
    worker.addEventListener("error", () => reject(new Error("The layout's code could not be loaded.")), until);
  });
  try {
    const result = await Promise.race([wrap<typeof layOut>(worker)(graph, options), failure]);
    if (idle) (idle as Worker).terminate();
    idle = worker;
    return result;
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    settled.abort();
  }
}
