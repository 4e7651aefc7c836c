import { transfer } from "comlink";
import type { ReadOptions } from "../../src/table/read-options.ts";
import { readTable } from "../../src/table/read-table.ts";
import type { Table } from "../../src/table/table.ts";
import { serve } from "./lifeline.ts";

const reader = {
  async read(file: Blob, options: ReadOptions, onProgress: (share: number) => void): Promise<Table> {
    const table = await readTable(new Uint8Array(await file.arrayBuffer()), { ...options, onProgress });
    return transfer(table, [...new Set(table.columns.map((column) => column.values.buffer))]);
  },
};
export type Reader = typeof reader;

serve(reader);
