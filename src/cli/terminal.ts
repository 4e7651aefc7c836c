import type { SearchProgress } from "../discovery/search.ts";

const REDRAW_EVERY_MS = 100;
/** In a log file each report is a line, so they come seldom. */
const LOG_EVERY_MS = 15_000;
const ERASE_LINE = "\r\x1b[K";

/** Names come from files, and a control character in one could move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, " ");
}

const said = new Set<string>();

/** Each is said once, so a warning can come before a run and still be part of its result. */
export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) {
    if (!said.has(warning)) console.error(`Warning: ${printable(warning)}`);
    said.add(warning);
  }
}

export function print(text: string): void {
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

type ReportProgress = (progress: Omit<SearchProgress, "graph">) => void;

/** Shows progress on standard error while the work lasts. */
export async function withProgress<T>(work: (report: ReportProgress) => Promise<T>): Promise<T> {
  const { isTTY } = process.stderr;
  let last = performance.now();
  try {
    return await work(({ stage, done, total }) => {
      if (performance.now() - last < (isTTY ? REDRAW_EVERY_MS : LOG_EVERY_MS)) return;
      last = performance.now();
      const line = `${stage}: ${done} of ${total}`;
      process.stderr.write(isTTY ? ERASE_LINE + line : `${line}\n`);
    });
  } finally {
    if (isTTY) process.stderr.write(ERASE_LINE);
  }
}
