import { type ComponentType, lazy } from "react";
import type { Workspace } from "../store/workspace.ts";

export interface Panel {
  id: string;
  label: string;
  Content: ComponentType;
  /** Whether it has anything to show. By default it always has. */
  offered?(workspace: Workspace): boolean;
}

/** The tabs of the centre. Each fills its place, and scrolls by itself if it must. */
export const CENTRE_PANELS: readonly Panel[] = [];

/** The tabs at the right. Their place scrolls, and stacks what they render. */
export const SIDE_PANELS: readonly Panel[] = [
  { id: "inspect", label: "Inspect", Content: lazy(() => import("../summary/Summary.tsx")) },
];
