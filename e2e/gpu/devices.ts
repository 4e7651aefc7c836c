import { createGpuBackend } from "../../src/linalg/webgpu/gpu-backend.ts";

let current: Promise<{ device: GPUDevice; pipelines: Map<string, Promise<GPUComputePipeline>> }> | undefined;

/** A software adapter takes seconds to compile the kernels, so checks share a device until one destroys it. */
async function openDevice() {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error("Chromium offers no WebGPU adapter, so the GPU back end cannot be checked.");
  return { device: await adapter.requestDevice(), pipelines: new Map() };
}

/**
 * A new back end, with what the device itself saw of it. A check can replace the device's methods for this back end
 * alone through `replaced`.
 */
export async function watchedBackend(limits = {}) {
  current ??= openDevice();
  const { device, pipelines } = await current;
  const seen = { dispatches: 0, largestBuffer: 0, largestDispatch: 0 };
  const replaced = {
    destroy() {},
    createShaderModule: ({ code }) => Object.assign(device.createShaderModule({ code }), { code }),
    createComputePipelineAsync(descriptor) {
      const { code } = descriptor.compute.module;
      if (!pipelines.has(code)) pipelines.set(code, device.createComputePipelineAsync(descriptor));
      return pipelines.get(code);
    },
    createBuffer(descriptor) {
      seen.largestBuffer = Math.max(seen.largestBuffer, descriptor.size);
      return device.createBuffer(descriptor);
    },
    createCommandEncoder() {
      const encoder = device.createCommandEncoder();
      encoder.beginComputePass = () => {
        const pass = GPUCommandEncoder.prototype.beginComputePass.call(encoder);
        pass.dispatchWorkgroups = (...counts) => {
          seen.dispatches++;
          seen.largestDispatch = Math.max(seen.largestDispatch, ...counts);
          GPUComputePassEncoder.prototype.dispatchWorkgroups.apply(pass, counts);
        };
        return pass;
      };
      return encoder;
    },
  };
  const watched = new Proxy(device, {
    get: (_, name) => replaced[name] ?? device[name].bind?.(device) ?? device[name],
  });
  function destroy() {
    current = undefined;
    device.destroy();
  }
  return { backend: await createGpuBackend(watched, limits), seen, replaced, destroy };
}

let shared: ReturnType<typeof watchedBackend> | undefined;

/** One back end for the checks that do it no harm, so that their buffers come under one budget. */
export function sharedBackend() {
  if (!current) shared = undefined;
  shared ??= watchedBackend();
  return shared;
}
