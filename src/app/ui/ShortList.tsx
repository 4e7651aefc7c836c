import { type ReactNode, useState } from "react";
import { Button } from "./Button.tsx";
import "./short-list.css";

const FIRST_SHOWN = 6;
const MORE_SHOWN = 50;

interface Props<Item> {
  label: string;
  items: readonly Item[];
  /** An item's `li`, with its key. */
  children(item: Item): ReactNode;
}

/** The first few items of a list that may be long, and more on request. */
export function ShortList<Item>({ label, items, children }: Props<Item>): ReactNode {
  const [count, setCount] = useState(FIRST_SHOWN);
  const more = Math.min(MORE_SHOWN, items.length - count);
  if (!items.length) return null;
  return (
    <div>
      <ul className="short-list" aria-label={label}>
        {items.slice(0, count).map(children)}
      </ul>
      {items.length > FIRST_SHOWN && (
        <Button tone="quiet" onClick={() => setCount(more > 0 ? count + more : FIRST_SHOWN)}>
          {more > 0 ? `Show ${more} more` : "Show fewer"}
        </Button>
      )}
    </div>
  );
}
