// Each operation gives undefined when its sizes cannot be tiled within the limits.
import { checkSizes, type Matrix, zeros } from "../matrix.ts";
import type { Tall } from "../tall.ts";
import type { DeviceQueue } from "./device-queue.ts";
import { fitsInBuffer, makeTile, type Span, spansFor, tileOf } from "./device-tiles.ts";
import { SQUARE } from "./shaders.ts";

/** The rows that one workgroup sums in a cross product, when there is room for that many layers. */
const SLAB_ROWS = 512;

const squaresIn = (rows: number, cols: number): number => Math.ceil(rows / SQUARE) * Math.ceil(cols / SQUARE);
const total = (values: Float32Array): number => values.reduce((sum, value) => sum + value, 0);

export async function evaluate(queue: DeviceQueue, tall: Tall): Promise<Matrix | undefined> {
  const spans = "data" in tall ? undefined : spansFor([tall], 0, queue.limits);
  if (!spans) return undefined;
  const result = zeros(tall.rows, tall.cols);
  async function fetch(span: Span): Promise<void> {
    const { top, rows } = span;
    const values = await queue.step(() => {
      const out = queue.allocate(rows * tall.cols);
      makeTile(queue, out, tall, span);
      return { out, count: rows * tall.cols };
    });
    for (let j = 0; j < tall.cols; j++) result.data.set(values.subarray(j * rows, (j + 1) * rows), j * tall.rows + top);
  }
  await Promise.all(spans.map(fetch));
  return result;
}

export async function crossProduct(queue: DeviceQueue, a: Tall, b: Tall): Promise<Matrix | undefined> {
  checkSizes(a.rows, b.rows);
  const { limits } = queue;
  const [entries, symmetric] = [a.cols * b.cols, a === b];
  const operations = symmetric ? entries : 2 * entries;
  // Each entry comes back as a high and a low part.
  const count = 2 * entries;
  const spans = spansFor([a, b], operations, limits);
  if (!spans || !fitsInBuffer(count, limits)) return undefined;
  const tiles = spans.map((span) =>
    queue.step(() => {
      let layers = Math.min(Math.ceil(span.rows / SLAB_ROWS), limits.workgroups);
      while (!fitsInBuffer(layers * count, limits)) layers--;
      const sizes = [a.cols, b.cols, span.rows, Math.ceil(span.rows / layers), Number(symmetric)];
      const layered = queue.allocate(layers * count);
      queue.dispatch("crossProduct", sizes, [tileOf(queue, a, span), tileOf(queue, b, span), layered], layers);
      queue.counters.operations += span.rows * operations;
      if (layers === 1) return { out: layered, count };
      const out = queue.allocate(count);
      queue.dispatch("addLayers", [a.cols, b.cols, layers], [layered, out]);
      return { out, count };
    }),
  );
  const result = zeros(a.cols, b.cols);
  for (const values of await Promise.all(tiles)) {
    for (let j = 0; j < b.cols; j++) {
      for (let i = 0; i < a.cols; i++) {
        const from = symmetric && i < j ? i * a.cols + j : j * a.cols + i;
        result.data[j * a.cols + i] += values[from] + values[entries + from];
      }
    }
  }
  return result;
}

export async function gramProductNorm(queue: DeviceQueue, a: Matrix, b: Matrix): Promise<number | undefined> {
  checkSizes(a.rows, b.rows);
  const operationsPerEntry = 2 * (a.cols + b.cols);
  const side = Math.sqrt(queue.limits.submissionOperations / operationsPerEntry);
  const spans = spansFor([a, b], side * operationsPerEntry, queue.limits);
  if (!spans || !fitsInBuffer(squaresIn(spans[0].rows, spans[0].rows), queue.limits)) return undefined;
  const blocks = spans.flatMap((down, index) =>
    spans.slice(0, index + 1).map((across) =>
      queue.step(() => {
        const [count, symmetric] = [squaresIn(down.rows, across.rows), down === across];
        const tiles = [down, across].flatMap((span) => [tileOf(queue, a, span), tileOf(queue, b, span)]);
        const out = queue.allocate(count);
        queue.dispatch("gramProductNorm", [down.rows, across.rows, a.cols, b.cols, Number(symmetric)], [...tiles, out]);
        queue.counters.operations += (down.rows * across.rows * operationsPerEntry) / (symmetric ? 2 : 1);
        return { out, count };
      }),
    ),
  );
  return (await Promise.all(blocks)).reduce((sum, norms) => sum + total(norms), 0);
}

/** An order may reach any row, so the orders are cut into batches and the rows stay whole. */
export async function permutedNorms(
  queue: DeviceQueue,
  a: Matrix,
  b: Matrix,
  orders: readonly Uint32Array[],
): Promise<Float64Array | undefined> {
  const { limits } = queue;
  const { rows } = a;
  for (const length of [b.rows, ...orders.map((order) => order.length)]) checkSizes(rows, length);
  const [squares, operations, widest] = [
    squaresIn(a.cols, b.cols),
    2 * rows * a.cols * b.cols,
    Math.max(a.cols, b.cols),
  ];
  let batch = Math.min(orders.length, limits.workgroups, Math.floor(limits.submissionOperations / operations));
  while (!fitsInBuffer(batch * Math.max(rows, squares), limits)) batch >>= 1;
  if (!operations || !batch || widest > limits.workgroups * SQUARE || !fitsInBuffer(rows * widest, limits))
    return undefined;
  const norms = new Float64Array(orders.length);
  async function fetch(first: number): Promise<void> {
    const some = orders.slice(first, first + batch);
    const values = await queue.step(() => {
      const indices = new Uint32Array(some.length * rows);
      for (const [index, order] of some.entries()) indices.set(order, index * rows);
      const [sent, out] = [queue.allocate(indices.length), queue.allocate(some.length * squares)];
      queue.write(sent, indices);
      queue.dispatch(
        "permutedNorms",
        [a.cols, b.cols, rows],
        [tileOf(queue, a), tileOf(queue, b), sent, out],
        some.length,
      );
      queue.counters.operations += some.length * operations;
      return { out, count: some.length * squares };
    });
    for (let k = 0; k < some.length; k++) norms[first + k] = total(values.subarray(k * squares, (k + 1) * squares));
  }
  await Promise.all(Array.from({ length: Math.ceil(orders.length / batch) }, (_, index) => fetch(index * batch)));
  return norms;
}
