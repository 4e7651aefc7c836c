import { testNamed } from "../../src/independence/registry.ts";
import { TestRunner } from "../../src/independence/runner.ts";
import { cpuBackend } from "../../src/linalg/cpu-backend.ts";
import { sharedBackend } from "./devices.ts";

/** The floating-point operations in each WebAssembly kernel, counted as the device's are. */
const OPERATIONS = {
  addOuterProduct: (rows, cols, depth, ...rest) => (rest.at(-1) ? 1 : 2) * rows * cols * depth,
  gaussian: (rows, cols, dims) => rows * cols * (3 * dims + 20),
  addPivot: (rows, dims, _points, _factor, rank) => rows * (3 * dims + 20 + 2 * rank),
  cholesky: (size) => size ** 3 / 3,
  solveRight: (rows, size) => rows * size ** 2,
  symmetricEigen: (size) => 9 * size ** 3,
  rowwise: (rows, _out, _a, aCols, _b, bCols) => rows * aCols * bCols,
  gramProductRows: (top, bottom, _a, aCols, _b, bCols) => (bottom ** 2 - top ** 2) * (aCols + bCols),
  permutedNorm: (rows, _a, aCols, _b, bCols) => 2 * rows * aCols * bCols,
};

let hostOperations = 0;

const { Instance } = WebAssembly;
WebAssembly.Instance = class {
  constructor(module) {
    const { exports } = new Instance(module);
    const counted = Object.entries(OPERATIONS).map(([name, count]) => [
      name,
      (...inputs) => {
        hostOperations += count(...inputs);
        return exports[name](...inputs);
      },
    ]);
    this.exports = { ...exports, ...Object.fromEntries(counted) };
  }
};

/** What one test, with nothing cached, asks of the device, and what it leaves to the CPU's kernels. */
export async function measureWork({ table, test, question, options }) {
  const { backend } = await sharedBackend();
  const runOn = (backend) => new TestRunner(table, testNamed(test), { backend, options }).run(question);
  const before = { ...backend.counters, hostOperations };
  const { p } = await runOn(backend);
  const after = { ...backend.counters, hostOperations };
  const gap = Math.abs(p - (await runOn(cpuBackend)).p);
  return {
    gap,
    fault: backend.fault(),
    ...Object.fromEntries(Object.keys(after).map((name) => [name, after[name] - before[name]])),
  };
}
