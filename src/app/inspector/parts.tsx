import type { ReactNode } from "react";
import { type Selection, select } from "../store/workspace.ts";

/** Text that selects something. The focus goes to the panel, since the link itself is about to be replaced. */
export function SelectLink({ to, children }: { to: Selection; children: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      className="select-link"
      onClick={({ currentTarget }) => {
        const panel = currentTarget.closest<HTMLElement>("[role=tabpanel]");
        panel?.focus({ preventScroll: true });
        panel?.scrollTo(0, 0);
        select(to);
      }}
    >
      {children}
    </button>
  );
}

export function NodeLink({ name }: { name: string }): ReactNode {
  return (
    <SelectLink to={{ kind: "node", name }}>
      <bdi>{name}</bdi>
    </SelectLink>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="inspector-section">
      <h3 className="eyebrow">{title}</h3>
      {children}
    </div>
  );
}

export function Sentences({ sentences }: { sentences: readonly string[] }): ReactNode {
  return [...new Set(sentences)].map((sentence) => <p key={sentence}>{sentence}</p>);
}
