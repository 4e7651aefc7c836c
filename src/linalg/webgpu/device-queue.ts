import { messageOf } from "../../base/errors.ts";
import { BufferPool } from "./buffer-pool.ts";
import { FLOAT, fetchWatched, type Read, watch } from "./readback.ts";
import { type ShaderName, SQUARE } from "./shaders.ts";

/** Room for a kernel's sizes. */
const SIZES_BYTES = 32;

export interface GpuLimits {
  /** The largest buffer that a kernel may bind. */
  bufferBytes: number;
  /** The most workgroups along one side of a dispatch. */
  workgroups: number;
  /** What all buffers may take together. */
  budgetBytes: number;
  /** The arithmetic in one submission. A system resets a device that is busy for a second or two. */
  submissionOperations: number;
}

export interface GpuCounters {
  dispatches: number;
  roundTrips: number;
  bytesSent: number;
  bytesRead: number;
  /** Floating-point operations on the device. */
  operations: number;
  mostBytesHeld: number;
}

export type Pipelines = Readonly<Record<ShaderName, GPUComputePipeline>>;

/** A device's buffers and commands. All that is read in one turn of the event loop comes back in one round trip. */
export class DeviceQueue {
  readonly limits: GpuLimits;
  readonly counters: GpuCounters = {
    dispatches: 0,
    roundTrips: 0,
    bytesSent: 0,
    bytesRead: 0,
    operations: 0,
    mostBytesHeld: 0,
  };
  /** Why the device was given up. */
  fault: string | undefined;
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines;
  readonly #pool: BufferPool;
  readonly #sizes: GPUBuffer;
  /** The buffers of the step in hand. */
  readonly #held = new Set<GPUBuffer>();
  #open: { reads: Read[]; fetched: Promise<Float32Array[]> } | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #bytesInFlight = 0;

  constructor(device: GPUDevice, pipelines: Pipelines, limits: GpuLimits) {
    this.limits = limits;
    this.#device = device;
    this.#pipelines = pipelines;
    this.#pool = new BufferPool(device, limits.budgetBytes, limits.bufferBytes);
    this.#sizes = device.createBuffer({ size: SIZES_BYTES, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    void device.lost.then(({ message }) => this.giveUp(`the device was lost${message && ` (${message.trim()})`}`));
  }

  /** Frees the device. The first reason given stands. */
  giveUp(reason: string): void {
    this.fault ??= reason;
    this.#device.destroy();
  }

  /**
   * Runs one step of an operation, which returns a new buffer and how many of its numbers to read. The step waits
   * while too many unread results hold memory.
   */
  async step(work: () => { out: GPUBuffer; count: number }): Promise<Float32Array> {
    while (this.#bytesInFlight > this.limits.budgetBytes / 4 && !this.fault) await this.#last;
    if (this.fault) throw new Error(this.fault);
    this.#open ??= this.#openBatch();
    const { reads, fetched } = this.#open;
    const { out, count } = work();
    this.#held.delete(out);
    for (const buffer of this.#held) this.#pool.release(buffer);
    this.#held.clear();
    this.#bytesInFlight += out.size;
    this.counters.bytesRead += count * FLOAT;
    const index = reads.push({ source: out, bytes: count * FLOAT }) - 1;
    return (await fetched)[index];
  }

  /** Room for `count` numbers, until the step ends. */
  allocate(count: number, key?: string): GPUBuffer {
    const buffer = this.#pool.take(count * FLOAT, key);
    this.#held.add(buffer);
    this.counters.mostBytesHeld = Math.max(this.counters.mostBytesHeld, this.#pool.bytes);
    return buffer;
  }

  /** What an earlier step left under the key, if it is still there. */
  find(key: string): GPUBuffer | undefined {
    const buffer = this.#pool.find(key);
    if (buffer) this.#held.add(buffer);
    return buffer;
  }

  write(buffer: GPUBuffer, values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>): void {
    this.#device.queue.writeBuffer(buffer, 0, values);
    this.counters.bytesSent += values.byteLength;
  }

  /** Lays the parts end to end. */
  join(out: GPUBuffer, parts: readonly { buffer: GPUBuffer; count: number }[]): void {
    const encoder = this.#device.createCommandEncoder();
    let offset = 0;
    for (const { buffer, count } of parts) {
      encoder.copyBufferToBuffer(buffer, 0, out, offset, count * FLOAT);
      offset += count * FLOAT;
    }
    this.#device.queue.submit([encoder.finish()]);
  }

  /** Submits one kernel, with its sizes and buffers in the order that it declares them. */
  dispatch(name: ShaderName, sizes: readonly number[], buffers: readonly GPUBuffer[], layers = 1): void {
    const device = this.#device;
    const pipeline = this.#pipelines[name];
    const entries = [this.#sizes, ...buffers].map((buffer, binding) => ({ binding, resource: { buffer } }));
    this.write(this.#sizes, Uint32Array.of(...sizes, 0));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(Math.ceil(sizes[0] / SQUARE), Math.ceil(sizes[1] / SQUARE), layers);
    pass.end();
    device.queue.submit([encoder.finish()]);
    this.counters.dispatches++;
  }

  #openBatch(): { reads: Read[]; fetched: Promise<Float32Array[]> } {
    watch(this.#device);
    const reads: Read[] = [];
    const fetched = this.#fetchSoon(reads, this.#last);
    this.#last = fetched.catch(() => {});
    return { reads, fetched };
  }

  async #fetchSoon(reads: readonly Read[], earlier: Promise<unknown>): Promise<Float32Array[]> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#open = undefined;
    this.counters.roundTrips++;
    try {
      // This batch may have used what an earlier one left on the device, so it is sound only if that one was.
      const [numbers] = await Promise.all([fetchWatched(this.#device, reads, this.limits.bufferBytes), earlier]);
      if (this.fault) throw new Error(this.fault);
      return numbers;
    } catch (error) {
      this.giveUp(error instanceof DOMException ? "the device was lost" : messageOf(error));
      throw error;
    } finally {
      for (const { source } of reads) {
        this.#bytesInFlight -= source.size;
        this.#pool.release(source);
      }
    }
  }
}
