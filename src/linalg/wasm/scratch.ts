import type { Matrix } from "../matrix.ts";
import { KERNELS_BASE64, type Kernels } from "./kernels.generated.ts";

/** The bytes in a number. The kernels take addresses and steps in bytes. */
export const DOUBLE = 8;
const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;
/** A kernel that works in fours may touch this much past the end of a matrix. */
const SLACK_BYTES = 4 * DOUBLE;
/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after use. */
const KEPT_BYTES = 96 * 2 ** 20;
/** Addresses are signed 32-bit numbers. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;
let idle: Scratch | undefined;

/** The kernels and their memory, which is handed out like a stack and lasts for one operation. */
export class Scratch {
  readonly kernels: Kernels;
  #numbers: Float64Array;
  #top = 0;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.#numbers = new Float64Array(this.kernels.memory.buffer);
    this.clear();
  }

  get bytes(): number {
    return this.#numbers.byteLength;
  }

  clear(): void {
    this.#top = this.kernels.FIRST_FREE_BYTE.value;
  }

  /** The address of room for `count` numbers, which holds whatever was there before. */
  reserve(count: number): number {
    const address = this.#top;
    this.#top = Math.ceil((address + count * DOUBLE + SLACK_BYTES) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.#top > MOST_BYTES) throw new Error("This calculation needs more than 2 GB of working memory.");
    if (this.#top > this.bytes) {
      this.kernels.memory.grow(Math.ceil((this.#top - this.bytes) / PAGE_BYTES));
      this.#numbers = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }

  /** A view that lasts until the next `reserve`. */
  view(address: number, count: number): Float64Array {
    return this.#numbers.subarray(address / DOUBLE, address / DOUBLE + count);
  }

  fill(address: number, count: number, value: number): number {
    this.#numbers.fill(value, address / DOUBLE, address / DOUBLE + count);
    return address;
  }

  zeros(count: number): number {
    return this.fill(this.reserve(count), count, 0);
  }

  write(address: number, values: Float64Array): number {
    this.#numbers.set(values, address / DOUBLE);
    return address;
  }

  copyIn({ data }: Matrix): number {
    return this.write(this.reserve(data.length), data);
  }

  copyOut(address: number, rows: number, cols: number): Matrix {
    return { rows, cols, data: this.#numbers.slice(address / DOUBLE, address / DOUBLE + rows * cols) };
  }
}

/** Lends the scratch memory to synchronous work. Nothing in it outlives the call, so nothing can leak. */
export function withScratch<T>(work: (scratch: Scratch) => T): T {
  const scratch = idle ?? new Scratch();
  idle = undefined;
  try {
    return work(scratch);
  } finally {
    scratch.clear();
    if (scratch.bytes <= KEPT_BYTES) idle = scratch;
  }
}
