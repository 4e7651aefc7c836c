import type { MessagePort, Worker } from "node:worker_threads";
import type { Endpoint } from "comlink";
import adapter from "comlink/dist/umd/node-adapter.js";

// Only the CommonJS build of the adapter has types, and they describe its export as a default one.
export const endpointOf = adapter as unknown as (port: MessagePort | Worker) => Endpoint;
