import { ALTERNATIVE_STRENGTH, CORE_DESIGNS, drawDesign } from "../../src/simulate/independence-designs.ts";
import { drawRareDesign, OPEN_SHARE, type RareDesignName } from "../../src/simulate/rare/designs.ts";
import type { Random } from "../../src/stats/random.ts";
import { columnNamed, tableOf, takeRows } from "../../src/table/table.ts";
import type { Section, Suite } from "../harness.ts";
import { type Drawn, type Method, power, runnersOn, test } from "../rare.ts";

const ROWS = 1000;
/** Few enough that ordinary dependence is not found every time, which would hide any loss. */
const ORDINARY_ROWS = 300;

/** What a plain test finds when it is told which rows hold the dependence. */
const told: Method = ({ table, question }) => {
  const q = columnNamed(table, "q").values;
  const open = Uint32Array.from(q.keys()).filter((row) => q[row] < OPEN_SHARE);
  const columns = table.columns.map((column) => takeRows(column, open));
  return runnersOn({ ...table, rows: open.length, columns }, 0)("kci").run(question);
};

async function rare(runs: number): Promise<Section> {
  const cases: { design: RareDesignName; reference: string; paper?: number; least?: number }[] = [
    { design: "bump", reference: "x", paper: 0.69, least: 0.85 },
    { design: "gate", reference: "q", least: 0.95 },
    { design: "gate", reference: "group" },
    { design: "random links", reference: "q", paper: 0.8 },
    { design: "mild links", reference: "q" },
    { design: "gated by x", reference: "x" },
  ];
  const rows: Section["rows"] = [];
  const targets: Section["targets"] = [];
  for (const { design, reference, paper, least } of cases) {
    const methods = [test("rhsic", reference), test("rhsic"), test("kci"), ...(reference === "q" ? [told] : [])];
    const draw = (random: Random): Drawn => drawRareDesign(design, { rows: ROWS, dependent: true }, random);
    const [weighted, without, plain, oracle] = await power(design, draw, methods, runs);
    rows.push([design, reference, weighted, paper ?? "", without, plain, oracle ?? ""]);
    const goal = least ?? paper;
    const target = least ? `Power at least ${least} on ${design}` : `The paper's power of ${paper} on ${design}`;
    if (goal) targets.push({ target, measured: String(weighted), met: weighted >= goal });
  }
  return {
    title: "Power on rare dependence",
    method: `The share of ${runs} tables of ${ROWS} rows on which the dependence is found at level 0.05. In random links, 36% of the tables have the link 20 sin(4πe²), which drowns the shared term; mild links leaves it out. The last column runs \`kci\` on only the rows that hold the dependence, which no real test knows.`,
    header: ["Design", "Reference", "rhsic", "Li et al. (2025)", "rhsic, no reference", "kci", "kci, told the rows"],
    rows,
    targets,
  };
}

async function ordinary(runs: number): Promise<Section> {
  const line = (random: Random): Drawn => {
    const x = Float64Array.from({ length: ORDINARY_ROWS }, () => random.normal());
    return {
      table: tableOf({ x, y: x.map((v) => 0.13 * v + random.normal()) }),
      question: { x: "x", y: "y", given: [] },
    };
  };
  const size = { rows: ORDINARY_ROWS, conditioningSize: 1, strength: ALTERNATIVE_STRENGTH };
  const draws = new Map<string, (random: Random) => Drawn>([
    ["a line, no Z", line],
    ...CORE_DESIGNS.map((design) => [design, (random: Random) => drawDesign(design, size, random)] as const),
  ]);
  const rows: [string, number, number, number][] = [];
  for (const [label, draw] of draws) {
    const [plain, weighted] = await power(label, draw, [test("kci"), test("rhsic")], runs);
    rows.push([label, plain, weighted, plain - weighted]);
  }
  const worst = Math.max(...rows.map((row) => row[3]));
  return {
    title: "What reweighting costs on ordinary dependence",
    method: `Power at level 0.05 on ${runs} tables of ${ORDINARY_ROWS} rows. All but the first design are those of src/simulate/independence-designs.ts, with one column in Z.`,
    header: ["Design", "kci", "rhsic, no reference", "Loss"],
    rows,
    targets: [
      {
        target: "With no reference, at most 0.10 less power than kci",
        measured: `worst loss ${worst.toFixed(3)}`,
        met: worst <= 0.1,
      },
    ],
  };
}

export const run: Suite = async ({ quick }) => {
  const runs = quick ? 10 : 500;
  return [await rare(runs), await ordinary(runs)];
};
