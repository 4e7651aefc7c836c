import { messageOf } from "../../base/errors.ts";
import type { Backend } from "../backend.ts";
import { cpuBackend } from "../cpu-backend.ts";
import { sum } from "../elementwise.ts";
import type { Matrix } from "../matrix.ts";
import { DeviceQueue, type GpuCounters, type GpuLimits, type Pipelines } from "./device-queue.ts";
import { crossProduct, evaluate, gramProductNorm, permutedNorms } from "./operations.ts";
import { SHADERS } from "./shaders.ts";

/** A quarter of what a modest integrated GPU can spare. */
const BUDGET_BYTES = 256 * 2 ** 20;
/** About 50 ms on a modest integrated GPU. */
const SUBMISSION_OPERATIONS = 2 ** 32;

/** A back end that works in single precision on a device, and on the CPU once the device has failed. */
export interface GpuBackend extends Backend {
  readonly counters: Readonly<GpuCounters>;
  /** Why the device was given up, if it was, as a clause: "the device was lost". */
  fault(): string | undefined;
  close(): void;
}

async function compile(device: GPUDevice): Promise<Pipelines> {
  const pipelines = Object.entries(SHADERS).map(async ([name, code]) => {
    const compute = { module: device.createShaderModule({ code }) };
    const error = (await compute.module.getCompilationInfo()).messages.find(({ type }) => type === "error");
    if (error) throw new Error(`${name}, line ${error.lineNum}: ${error.message}`);
    return [name, await device.createComputePipelineAsync({ layout: "auto", compute })];
  });
  return Object.fromEntries(await Promise.all(pipelines));
}

function allFinite(result: Matrix | Float64Array | number): boolean {
  return Number.isFinite(typeof result === "number" ? result : sum("data" in result ? result.data : result));
}

/** Takes over the device. `limits` can lower those that it states. */
export async function createGpuBackend(device: GPUDevice, limits: Partial<GpuLimits> = {}): Promise<GpuBackend> {
  const queue = new DeviceQueue(device, await compile(device), {
    bufferBytes: Math.min(device.limits.maxBufferSize, device.limits.maxStorageBufferBindingSize),
    workgroups: device.limits.maxComputeWorkgroupsPerDimension,
    budgetBytes: BUDGET_BYTES,
    submissionOperations: SUBMISSION_OPERATIONS,
    ...limits,
  });

  /** The CPU takes what does not fit, what overflows single precision, and everything after a fault. */
  function orOnCpu<Inputs extends unknown[], Result extends Matrix | Float64Array | number>(
    onDevice: (queue: DeviceQueue, ...inputs: Inputs) => Promise<Result | undefined>,
    onCpu: (...inputs: Inputs) => Promise<Result>,
  ): (...inputs: Inputs) => Promise<Result> {
    return async (...inputs) => {
      try {
        const result = queue.fault ? undefined : await onDevice(queue, ...inputs);
        if (result !== undefined && allFinite(result)) return result;
      } catch (error) {
        queue.giveUp(messageOf(error));
      }
      return onCpu(...inputs);
    };
  }

  return {
    name: "gpu",
    evaluate: orOnCpu(evaluate, cpuBackend.evaluate),
    crossProduct: orOnCpu(crossProduct, cpuBackend.crossProduct),
    gramProductNorm: orOnCpu(gramProductNorm, cpuBackend.gramProductNorm),
    permutedNorms: orOnCpu(permutedNorms, cpuBackend.permutedNorms),
    counters: queue.counters,
    fault: () => queue.fault,
    close: () => queue.giveUp("it was closed"),
  };
}
