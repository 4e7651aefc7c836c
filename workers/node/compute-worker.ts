import { type MessagePort, parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { cpuBackend } from "../../src/linalg/cpu-backend.ts";
import { createCompute } from "../compute.ts";
import { endpointOf } from "./endpoint.ts";

expose(createCompute(cpuBackend), endpointOf(parentPort as MessagePort));
