import { proxy } from "comlink";
import { connect } from "../../../workers/browser/lifeline.ts";
import type { Reader } from "../../../workers/browser/reader.worker.ts";
import { isAbort, isInputError, messageOf } from "../../base/errors.ts";
import type { ReadOptions } from "../../table/read-options.ts";
import type { Table } from "../../table/table.ts";
import { abortable } from "./abortable.ts";

interface ReadHooks {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

/** Each reading has a worker of its own, whose end gives back all the memory that parsing took. */
async function readOnce(file: Blob, options: ReadOptions, { signal, onProgress }: ReadHooks): Promise<Table> {
  const { api, died, terminate } = connect<Reader>(
    new Worker(new URL("../../../workers/browser/reader.worker.ts", import.meta.url), {
      type: "module",
      name: "reader",
    }),
  );
  try {
    const report = proxy((share: number) => onProgress?.(share));
    return await abortable(Promise.race([api.read(file, options, report), died]), signal);
  } finally {
    terminate();
  }
}

export async function readInWorker(file: Blob, options: ReadOptions, hooks: ReadHooks = {}): Promise<Table> {
  const isFault = (error: unknown): boolean => !isInputError(error) && !isAbort(error);
  try {
    return await readOnce(file, options, hooks);
  } catch (error) {
    if (!isFault(error)) throw error;
  }
  return readOnce(file, options, hooks).catch((error) => {
    throw isFault(error) ? new Error(`Reading stopped twice: ${messageOf(error)}`) : error;
  });
}
