import { binomial } from "../discovery/subsets.ts";
import { testNamed } from "../independence/registry.ts";
import type { Settings } from "./settings.ts";

/** A guess at the graph: most real ones have about this many neighbours a variable, and some more until late. */
const NEIGHBOURS_BY_DEPTH = [Infinity, 8, 5, 4, 4];
/** What a worker needs before any data: its engine, code and scratch space. */
const IDLE_WORKER_BYTES = 40 * 2 ** 20;

interface Estimate {
  tests: number;
  seconds: number;
  bytes: number;
}

function oneSearch({ columns, maxDepth = Infinity, test, testOptions }: Settings, rows: number): Estimate {
  const total: Estimate = { tests: 0, seconds: 0, bytes: 0 };
  for (const [depth, guess] of NEIGHBOURS_BY_DEPTH.entries()) {
    const neighbours = Math.min(guess, columns.length - 1);
    const tests = depth > maxDepth ? 0 : ((columns.length * neighbours) / 2) * binomial(neighbours - 1, depth);
    if (!tests) break;
    const cost = testNamed(test).cost(rows, depth, testOptions);
    total.tests += tests;
    total.seconds += tests * cost.seconds;
    total.bytes = Math.max(total.bytes, cost.bytes);
  }
  return total;
}

/** The rough cost of a run. The number of tests depends on the graph, which is unknown, so it may be well out. */
export function estimateRun(settings: Settings, rows: number, workers: number): Estimate {
  const whole = oneSearch(settings, rows);
  const half = oneSearch(settings, rows >> 1);
  const tableBytes = 8 * rows * settings.columns.length;
  return {
    tests: Math.round(whole.tests + settings.resamples * half.tests),
    seconds: (whole.seconds + settings.resamples * half.seconds) / workers,
    bytes: tableBytes + workers * (IDLE_WORKER_BYTES + tableBytes + whole.bytes),
  };
}

function describeTime(seconds: number): string {
  const rounded = (value: number): number => Number(value.toPrecision(1));
  if (seconds < 2) return "a second or two";
  if (seconds < 90) return `about ${rounded(seconds)} seconds`;
  return seconds < 5400 ? `about ${rounded(seconds / 60)} minutes` : `about ${rounded(seconds / 3600)} hours`;
}

/** "about 20 seconds and 300 MB" */
export function describeEstimate({ seconds, bytes }: Estimate): string {
  const megabytes = Number((bytes / 1e6).toPrecision(bytes < 1e9 ? 1 : 2));
  return `${describeTime(seconds)} and ${megabytes < 1000 ? `${megabytes} MB` : `${megabytes / 1000} GB`}`;
}
