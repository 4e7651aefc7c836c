// Writes docs/benchmarks.md and its plots from the results that full runs of the suites have saved.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import type { Section } from "./harness.ts";
import { toMarkdown } from "./markdown.ts";
import { plotSvg } from "./plot.ts";
import { PARTS } from "./suite-list.ts";

const docs = new URL("../docs/", import.meta.url);

function sectionsOf(suite: string): Section[] {
  const file = new URL(`results/${suite}.json`, import.meta.url);
  if (!existsSync(file)) throw new Error(`The suite ${suite} has no saved result. Run: npm run bench -- ${suite}`);
  const sections: Section[] = JSON.parse(readFileSync(file, "utf8"));
  return sections.map((section) => ({ ...section, method: `\`npm run bench -- ${suite}\`. ${section.method}` }));
}

const parts = PARTS.map(({ title, suites }) => ({ title, sections: suites.flatMap(sectionsOf) }));
const sections = parts.flatMap((part) => part.sections);
mkdirSync(new URL("images", docs), { recursive: true });
for (const { plot } of sections) if (plot) writeFileSync(new URL(`images/${plot.file}.svg`, docs), plotSvg(plot));

const anchorOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const missed = sections.filter(({ targets = [] }) => targets.some(({ met }) => !met));
const introduction = readFileSync(new URL("page-introduction.md", import.meta.url), "utf8")
  .replace(
    "{machine}",
    `${availableParallelism()} cores (${cpus()[0].model.trim()}), ${Math.round(totalmem() / 2 ** 30)} GB`,
  )
  .replace("{node}", process.version)
  .replace("{missed}", missed.map(({ title }) => `- [${title}](#${anchorOf(title)})`).join("\n") || "None.");
const body = parts.map(({ title, sections }) => `## ${title}\n\n${sections.map(toMarkdown).join("\n")}`);
writeFileSync(new URL("benchmarks.md", docs), [introduction, ...body].join("\n"));
