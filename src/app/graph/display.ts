import { create } from "zustand";
import type { Highlight } from "./highlight.ts";

/** How the user is looking at the graph just now. It is not part of the saved work. */
interface Display {
  /** Which relatives of a selected variable stand out. */
  highlight: Highlight;
  /** Whether differences from the reference graph are drawn. */
  differences: boolean;
}

export const useDisplay = create<Display>(() => ({ highlight: "neighbours", differences: false }));
