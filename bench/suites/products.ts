import type { Matrix } from "../../src/linalg/matrix.ts";
import { crossProduct, multiply } from "../../src/linalg/products.ts";
import { normals } from "../../src/simulate/draws.ts";
import { seededRandom } from "../../src/stats/random.ts";
import { runPeer, type Suite } from "../harness.ts";

/** ab, or aᵀa where there is no b. */
const SHAPES: { name: string; a: [number, number]; b?: [number, number] }[] = [
  { name: "512 × 512 by 512 × 512", a: [512, 512], b: [512, 512] },
  { name: "2,000 × 150 by 150 × 150", a: [2000, 150], b: [150, 150] },
  { name: "AᵀA, for A of 2,000 × 150", a: [2000, 150] },
  { name: "AᵀA, for A of 20,000 × 300", a: [20_000, 300] },
];
const TARGET_SHARE = 0.75;

function normalMatrix([rows, cols]: [number, number]): Matrix {
  return { rows, cols, data: normals(rows * cols, seededRandom(0, rows, cols)) };
}

function bestSeconds(work: () => unknown, repeats: number): number {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

export const run: Suite = async ({ quick }) => {
  const repeats = quick ? 3 : 30;
  const peerWith = (core: string) =>
    runPeer<{ seconds: number[]; blas: string }>(
      "openblas.py",
      { shapes: SHAPES, repeats },
      { OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: core },
    );
  const [wide, narrow] = [peerWith("Haswell"), peerWith("Nehalem")];
  const lines = SHAPES.map((shape, index) => {
    const [a, b] = [normalMatrix(shape.a), shape.b && normalMatrix(shape.b)];
    const billions = (a.rows * a.cols * (b ? 2 * b.cols : a.cols)) / 1e9;
    const ours = billions / bestSeconds(() => (b ? multiply(a, b) : crossProduct(a)), repeats);
    const [avx2, sse] = [wide, narrow].map((peer) => peer && billions / peer.seconds[index]);
    return { name: shape.name, ours, avx2, sse };
  });
  const percent = (ours: number, peer?: number): string =>
    peer ? `${Math.round((100 * ours) / peer)}%` : "not measured";
  const [{ ours, avx2 }] = lines;
  const target = "The square product at 75% or more of OpenBLAS's AVX2 kernel";
  return [
    {
      title: "Matrix products against OpenBLAS",
      method: `GFLOP/s in double precision on one thread, the best of ${repeats} runs, with the copies into and out of WebAssembly's memory. The peer is ${wide?.blas ?? "OpenBLAS"}, set to its Haswell (AVX2) and Nehalem (SSE) kernels. WebAssembly has 128-bit vectors and no fused multiply-add, as SSE does; AVX2 has twice the width, and fuses.`,
      header: ["Product", "Sepset", "OpenBLAS, AVX2", "Share", "OpenBLAS, SSE", "Share"],
      rows: lines.map((line) => [
        line.name,
        line.ours,
        ...[line.avx2, line.sse].flatMap((peer) => [peer ?? "not measured", percent(line.ours, peer)]),
      ]),
      targets: avx2 ? [{ target, measured: percent(ours, avx2), met: ours >= TARGET_SHARE * avx2 }] : [],
    },
  ];
};
