import { createGpuBackend } from "../../src/linalg/webgpu/gpu-backend.ts";

export async function newDevice(): Promise<GPUDevice> {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error("Chromium offers no WebGPU adapter, so the GPU back end cannot be checked.");
  return adapter.requestDevice();
}

/** A back end on a new device, with the largest buffer and dispatch that the device itself was asked for. */
export async function watchedBackend(limits = {}) {
  const device = await newDevice();
  const seen = { dispatches: 0, largestBuffer: 0, largestDispatch: 0 };
  const { createBuffer, createCommandEncoder } = GPUDevice.prototype;
  device.createBuffer = (descriptor) => {
    seen.largestBuffer = Math.max(seen.largestBuffer, descriptor.size);
    return createBuffer.call(device, descriptor);
  };
  device.createCommandEncoder = () => {
    const encoder = createCommandEncoder.call(device);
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
  };
  return { device, seen, backend: await createGpuBackend(device, limits) };
}
