import type { Section } from "./harness.ts";

function table(header: string[], rows: (string | number)[][]): string {
  const cell = (value: string | number): string =>
    typeof value === "number" && !Number.isInteger(value) ? String(Number(value.toPrecision(3))) : String(value);
  const line = (cells: (string | number)[]): string => `| ${cells.map(cell).join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

export function toMarkdown({ title, method, header, rows, targets, plot }: Section): string {
  const parts = [`### ${title}`, method, table(header, rows)];
  if (targets?.length) {
    const verdicts = targets.map(({ target, measured, met }) => [target, measured, met ? "met" : "**missed**"]);
    parts.push(table(["Target", "Measured", ""], verdicts));
  }
  if (plot) parts.push(`![${plot.y} against ${plot.x}](images/${plot.file}.svg)`);
  return `${parts.join("\n\n")}\n`;
}
