import { isInputError } from "../base/errors.ts";
import type { Table } from "../table/table.ts";
import { tableWarnings } from "../table/warnings.ts";
import { resolveSettings } from "./resolve-settings.ts";
import type { Settings } from "./settings.ts";

/** What to tell the user before a run. */
export interface Review {
  /** Why the run cannot start. */
  refusal?: string;
  warnings: string[];
}

export function reviewRun(table: Table, settings: Settings): Review {
  try {
    resolveSettings(table, settings);
    return { warnings: tableWarnings(table, settings.columns) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { refusal: error.message, warnings: [] };
  }
}
