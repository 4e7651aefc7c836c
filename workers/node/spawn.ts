import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import type { Compute } from "../compute.ts";
import type { WorkerHandle } from "../slot.ts";
import { endpointOf } from "./endpoint.ts";

/** The build puts every Node chunk in one folder, with the worker's entry under this name. */
const WORKER_FILE = "./compute-worker.js";

export function spawnNodeWorker(): WorkerHandle<Compute> {
  // The host's own flags, such as --input-type or --inspect, do not suit a worker.
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { execArgv: [] });
  const died = new Promise<never>((_, reject) => {
    worker.once("error", reject);
    worker.once("exit", (code) => reject(new Error(`it exited with code ${code}`)));
  });
  return { api: wrap<Compute>(endpointOf(worker)), died, terminate: () => void worker.terminate() };
}
