import type { OptionValues } from "../base/options.ts";
import type { Graph } from "../graph/graph.ts";
import type { Tester } from "../independence/question.ts";
import type { Evidence } from "./evidence.ts";
import type { Knowledge } from "./knowledge/knowledge.ts";

export interface SearchProgress {
  /** What the search is doing, for a progress line: "Testing pairs given 2 columns". */
  stage: string;
  /** Tests answered and asked in this stage. */
  done: number;
  total: number;
  /** The graph so far. It is built on demand, since most reports are not drawn. */
  graph(): Graph;
}

export interface SearchRequest {
  /** In the table's order. The earlier of a pair is asked as x. */
  variables: readonly string[];
  tester: Tester;
  /** The true graph, when the tester is its oracle. A search then passes over edges that no set separates, and needs no limits. */
  oracle?: Graph;
  alpha: number;
  /** The most columns to condition on. */
  maxDepth?: number;
  knowledge?: Knowledge;
  /** The algorithm's own options, with their defaults filled in. */
  options: OptionValues;
  /** For RD-PC: the reweighted test, and the column that it weights by. */
  reweighted?: { tester: Tester; reference?: string };
  onProgress?(progress: SearchProgress): void;
}

export interface SearchResult {
  graph: Graph;
  evidence: Evidence;
  warnings: string[];
}

export type Search = (request: SearchRequest) => Promise<SearchResult>;
