import { type Cell, textOf } from "../cells/cell.ts";

/** A name on one line, with nothing in it that a terminal would obey. */
export function cleanName(cell: Cell): string {
  return textOf(cell)
    .normalize("NFC")
    .replace(/[\p{Cc}\u00a0]+/gu, " ")
    .trim();
}

/** A distinct name for each column. A blank becomes V and its position, as in R, and a repeat gets a number. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((name, index) => {
    if (name !== "" && !copies.has(name)) {
      copies.set(name, 1);
      return name;
    }
    const stem = name || `V${index + 1}`;
    let candidate = stem;
    while (taken.has(candidate)) {
      const copy = (copies.get(stem) ?? 1) + 1;
      if (name) copies.set(stem, copy);
      candidate = name ? `${stem}_${copy}` : `${candidate}_`;
    }
    taken.add(candidate);
    return candidate;
  });
}
