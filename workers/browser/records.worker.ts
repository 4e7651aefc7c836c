import type { Analysis } from "../../src/analysis/analysis.ts";
import { exportAnalysis } from "../../src/analysis/export.ts";
import { formatAnalysis, type OpenedAnalysis, parseAnalysis } from "../../src/analysis/file.ts";
import { makeLink } from "../../src/analysis/link/link.ts";
import { decodeText } from "../../src/base/decode-text.ts";
import type { Table } from "../../src/table/table.ts";
import { serve } from "./lifeline.ts";

/** Reading and writing analyses, which takes seconds for a large one. */
const records = {
  makeLink,
  exportAnalysis,
  fileWithData: (analysis: Analysis, table: Table): Blob => new Blob([formatAnalysis(analysis, table)]),
  parse: async (file: Blob): Promise<OpenedAnalysis> => parseAnalysis(decodeText(await file.arrayBuffer())),
};
export type Records = typeof records;

serve(records);
