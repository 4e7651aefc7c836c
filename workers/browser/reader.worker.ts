import { transfer } from "comlink";
import { describeTable, type TableDescription } from "../../src/table/describe.ts";
import type { ReadOptions } from "../../src/table/read-options.ts";
import { attemptRead, readTable } from "../../src/table/read-table.ts";
import type { FileForm } from "../../src/table/reading.ts";
import type { Table } from "../../src/table/table.ts";
import { serve } from "./lifeline.ts";

/** What the preview shows. */
export type Attempt = { form: FileForm; firstLines: string[] } & (
  | { table: Table; description: TableDescription }
  | { refusal: string }
);

function buffersOf({ columns }: Table): ArrayBufferLike[] {
  return [...new Set(columns.map((column) => column.values.buffer))];
}

const reader = {
  async read(file: Blob, options: ReadOptions, onProgress: (share: number) => void): Promise<Table> {
    const table = await readTable(new Uint8Array(await file.arrayBuffer()), { ...options, onProgress });
    return transfer(table, buffersOf(table));
  },

  async attempt(file: Blob, options: ReadOptions, onProgress: (share: number) => void): Promise<Attempt> {
    const attempt = await attemptRead(new Uint8Array(await file.arrayBuffer()), { ...options, onProgress });
    if ("refusal" in attempt) return attempt;
    return transfer({ ...attempt, description: describeTable(attempt.table) }, buffersOf(attempt.table));
  },
};
export type Reader = typeof reader;

serve(reader);
