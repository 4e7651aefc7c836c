import type { ReactNode } from "react";

/** Two variables, and the one between them that separates them. */
export function Logo(): ReactNode {
  return (
    <svg
      viewBox="0 0 24 24"
      width="22"
      height="22"
      fill="none"
      stroke="var(--accent)"
      strokeWidth="2"
      aria-hidden="true"
    >
      <path d="M6 15l4-6m4 0l4 6" />
      <circle cx="4.5" cy="18" r="3" />
      <circle cx="19.5" cy="18" r="3" />
      <circle cx="12" cy="6" r="3.4" fill="var(--accent)" />
    </svg>
  );
}
