const SMALLEST_BYTES = 256;

/** A device's storage buffers: those in use, those kept for what they hold, and spare ones, all under one budget. */
export class BufferPool {
  readonly #device: GPUDevice;
  readonly #budget: number;
  readonly #largest: number;
  readonly #spare = new Set<GPUBuffer>();
  /** The least recently used comes first. */
  readonly #kept = new Map<string, GPUBuffer>();
  readonly #keys = new Map<GPUBuffer, string>();
  readonly #inUse = new Set<GPUBuffer>();
  #bytes = 0;

  constructor(device: GPUDevice, budget: number, largest: number) {
    this.#device = device;
    this.#budget = budget;
    this.#largest = largest;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** A buffer that is the caller's until released. With a key, `find` can have it again afterwards. */
  take(bytes: number, key?: string): GPUBuffer {
    // Sizes are powers of two, so that a spare buffer is likely to fit.
    const size = Math.min(this.#largest, 2 ** Math.ceil(Math.log2(Math.max(bytes, SMALLEST_BYTES))));
    const buffer = [...this.#spare].find((spare) => spare.size === size) ?? this.#create(size);
    this.#spare.delete(buffer);
    this.#inUse.add(buffer);
    if (key !== undefined) {
      this.#kept.set(key, buffer);
      this.#keys.set(buffer, key);
    }
    return buffer;
  }

  /** The buffer kept under the key, which is then the caller's until released. */
  find(key: string): GPUBuffer | undefined {
    const buffer = this.#kept.get(key);
    if (!buffer) return undefined;
    this.#kept.delete(key);
    this.#kept.set(key, buffer);
    this.#inUse.add(buffer);
    return buffer;
  }

  /** Safe as soon as the commands that use the buffer are submitted, since the queue keeps their order. */
  release(buffer: GPUBuffer): void {
    this.#inUse.delete(buffer);
    if (!this.#keys.has(buffer)) this.#spare.add(buffer);
  }

  #create(size: number): GPUBuffer {
    for (const candidates of [this.#spare, this.#kept]) {
      for (const buffer of candidates.values()) {
        if (this.#bytes + size <= this.#budget) break;
        if (!this.#inUse.has(buffer)) this.#destroy(buffer);
      }
    }
    this.#bytes += size;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    return this.#device.createBuffer({ size, usage });
  }

  #destroy(buffer: GPUBuffer): void {
    this.#spare.delete(buffer);
    this.#kept.delete(this.#keys.get(buffer) ?? "");
    this.#keys.delete(buffer);
    this.#bytes -= buffer.size;
    buffer.destroy();
  }
}
