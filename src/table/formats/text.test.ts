import { gzipSync, strToU8 } from "fflate";
import { describe, expect, test } from "vitest";
import { gridOf, read, textOf } from "../../../fixtures/table-files.ts";
import { attemptRead } from "../read-table.ts";

const GRID = [
  ["dose", "größe", "site"],
  [0.5, 12, "north"],
  [-1.25, 7, "south"],
  [2.75, 31, "north"],
  [4, 18, "south"],
  [3.5, 2, "north"],
];
const CSV = textOf(GRID);
const [HEADER, ...LINES] = CSV.trimEnd().split("\n");
const BODY = `${LINES.join("\n")}\n`;
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a file as people save it reads as the clean one", () => {
  test.each([
    ["commas", CSV],
    ["semicolons", textOf(GRID, ";")],
    ["semicolons and decimal commas", textOf(GRID, ";").replaceAll(".", ",")],
    ["tabs", textOf(GRID, "\t")],
    ["tabs and decimal commas", textOf(GRID, "\t").replaceAll(".", ",")],
    ["pipes", textOf(GRID, "|")],
    [
      "a Markdown table",
      textOf(
        [GRID[0], ["---", "---:", "---"], ...GRID.slice(1)].map((row) => ["", ...row, ""]),
        " | ",
      ),
    ],
    [
      "runs of spaces",
      textOf(
        GRID.map((row) => row.map((cell) => String(cell).padStart(9))),
        "",
      ),
    ],
    ["spaces and decimal commas", textOf(GRID, " ").replaceAll(".", ",")],
    ["tabs that line up", CSV.replaceAll(",", "\t").replaceAll("5\t", "5\t\t")],
    ["quoted cells", textOf(GRID.map((row) => row.map((cell) => `"${cell}"`)))],
    [
      "spaces before quoted cells",
      textOf(
        GRID.map((row) => row.map((cell) => `"${cell}"`)),
        ", ",
      ),
    ],
    ["a UTF-8 mark", `\ufeff${CSV}`],
    ["UTF-16 with a mark", utf16(`\ufeff${textOf(GRID, "\t")}`)],
    ["big-endian UTF-16", utf16(`\ufeff${CSV}`).swap16()],
    ["UTF-16 without a mark", utf16(CSV)],
    ["decomposed accents", CSV.normalize("NFD")],
    ["Windows line ends", CSV.replaceAll("\n", "\r\n")],
    ["old Mac line ends", CSV.replaceAll("\n", "\r")],
    ["mixed line ends", CSV.replace("\n", "\r\n").replace("south\n", "south\r")],
    ["no last line end", CSV.trimEnd()],
    ["Ctrl-Z at the end", `${CSV}\x1a`],
    ["Excel's sep= line", `sep=:\n${textOf(GRID, ":")}`],
    ["separators at the ends of lines", CSV.replaceAll("\n", ",\n")],
    ["separators at the ends of data lines only", `${HEADER}\n${BODY.replaceAll("\n", ",\n")}`],
    ["comments", `# made by, "a device\n#\n${HEADER}\n# first, second, third\n${BODY}# end\n`],
    ["a header in a comment", `# ${textOf(GRID, " ")}`],
    ["blank rows", `\n\n${HEADER}\n\n${BODY.replace("\n", "\n,,\n")}  \n,,\n`],
    ["gzip", gzipSync(strToU8(CSV))],
    ["gzip in two members", Buffer.concat([gzipSync(strToU8(`${HEADER}\n`)), gzipSync(strToU8(BODY))])],
    ["gzip of UTF-16", gzipSync(utf16(`\ufeff${CSV}`))],
  ])("%s", async (_, file) => {
    const table = await read(file);
    expect(gridOf(table)).toEqual(GRID);
    expect(table.warnings).toEqual([]);
  });

  test.each([
    ["a title", `Trial results\n\n${CSV}`, /line 1, above/],
    ["a title with separators", `Results, 2024\n${CSV}`, /line 1, above/],
    ["a title with more separators than the table", `Results, wave 2, spring, final\n${CSV}`, /line 1, above/],
    ["a title as wide as the table", `Results, spring, final\n\n${CSV}`, /line 1, above/],
    ["a title with quotation marks", `"Big" trial\n${CSV}`, /line 1, above/],
    ["a title padded by a spreadsheet", `Trial,,\nExported,2024-01-02,\n,,\n${CSV}`, /lines 1 and 2, above/],
    ["a title above semicolons", `Results, spring\n${textOf(GRID, ";").replaceAll(".", ",")}`, /line 1, above/],
    ["a title above spaces", `Trial results\n${textOf(GRID, "  ")}`, /line 1, above/],
    ["groups above the header", `Given,Seen,\n${CSV}`, /line 1, above/],
    ["units", `${HEADER}\nmg,cm,\n${BODY}`, /line 2, under the header/],
    ["dashes for units", `${HEADER}\n-,-,\n${BODY}`, /line 2, under the header/],
    ["notes below", `${CSV}\nSource: the lab, 2024\nAll rights reserved\n`, /lines 8 and 9, below/],
    ["padded notes below", `${CSV}Measured twice,,\n`, /line 7, below/],
    ["a total", `${CSV}Total,70,\n`, /line 7, below.*Total/],
    ["a note inside", CSV.replace("2.75", "second batch\n2.75"), /line 4, inside/],
    ["a repeated header", CSV.replace("2.75", `${HEADER}\n2.75`), /line 4, where the header is repeated/],
    ["a Windows code page", Buffer.from(CSV, "latin1"), /windows-1252.*größe/],
  ])("%s, with a word on what was done", async (_, file, warning) => {
    const table = await read(file);
    expect(gridOf(table)).toEqual(GRID);
    expect(table.warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe("the header", () => {
  const namesOf = async (text, options) => gridOf(await read(text, options))[0];

  test("may be absent, and no row is lost", async () => {
    const table = await read(BODY);
    expect(gridOf(table)).toEqual([["V1", "V2", "V3"], ...GRID.slice(1)]);
    expect(table.warnings[0]).toMatch(/not a header/);
    expect((await read("1,5;2,5\n3,5;1,25\n")).columns[1].values).toEqual(Float64Array.of(2.5, 1.25));
    expect((await read("1,2,3\n4,5,6\n7,8,9\n2,2,1\n")).rows).toBe(4);
    expect((await read("p,x\nq,y\np,y\nq,x\np,y\nq,y\n".repeat(2))).rows).toBe(12);
  });

  test("may be numbers", async () => {
    expect(await namesOf("0,1\n0.3,0.5\n1.2,0.7\n0.1,2.2\n")).toEqual(["0", "1"]);
    expect(await namesOf("land,2019,2020\nx,3,4\ny,5,1\nz,8,2\n")).toEqual(["land", "2019", "2020"]);
    expect(await namesOf(",0,1\n0,7,1\n1,3,0\n2,4,1\n")).toEqual(["V1", "0", "1"]);
  });

  test("may start with #", async () => {
    expect(await namesOf("# of visits,age\n1,30\n4,41\n")).toEqual(["# of visits", "age"]);
    expect(await namesOf("#,age\n1,30\n4,41\n")).toEqual(["#", "age"]);
    expect((await read("unit,kind\n%,a\n#,b\n%,b\n#,a\n")).rows).toBe(4);
    expect((await read("colour,n\n#ff0000,1\n#N/A,2\n#00ff00,3\n")).rows).toBe(3);
  });

  test("is found below settings as wide as the table", async () => {
    expect(await namesOf("Operator,Ann\nRate,50\n\nx,y\n1.5,2\n2.5,7\n4,1\n3,3\n")).toEqual(["x", "y"]);
  });

  test("gives blank and repeated names distinct ones", async () => {
    const table = await read("a,,a,a_2,__proto__\n1,2,3,4,5\n6,7,8,9,0\n");
    expect(gridOf(table)[0]).toEqual(["a", "V2", "a_3", "a_2", "__proto__"]);
    expect(table.warnings.join()).toMatch(/without a name.*V2.*Repeated.*a_3/);
  });

  test.each([
    ["R's write.csv", `"",${HEADER}\n${LINES.map((line, i) => `"${i + 1}",${line}`).join("\n")}`],
    ["R's write.table", `${HEADER}\n${LINES.map((line, i) => `"car ${i}",${line}`).join("\n")}`.replaceAll(",", " ")],
    ["pandas", `,${HEADER}\n${LINES.map((line, i) => `${i * 3},${line}`).join("\n")}`],
    ["pandas, saved twice", `Unnamed: 0,${HEADER}\n${LINES.map((line, i) => `${i},${line}`).join("\n")}`],
  ])("has row names left out, from %s", async (_, text) => {
    const table = await read(text);
    expect(gridOf({ ...table, columns: table.columns.filter(({ excluded }) => !excluded) })).toEqual(GRID);
  });

  test("can be set", async () => {
    expect((await read(CSV, { headerRow: 0 })).rows).toBe(6);
    expect(await namesOf("5,3\n1,2\n3,4\n", { headerRow: 1 })).toEqual(["5", "3"]);
    expect(gridOf(await read(`a,b,c\n1,2,3\n${CSV}`, { headerRow: 3 }))).toEqual(GRID);
  });
});

test("the encoding can be set", async () => {
  const bytes = Uint8Array.of(0xe2, 0xe5, 0xf1, ...strToU8(",b\n1,2\n3,5\n"));
  expect((await read(bytes, { encoding: "windows-1251" })).columns[0].name).toBe("вес");
  expect((await read(Uint8Array.of(0x80, ...bytes))).columns[0].name).toBe("€âåñ");
});

test("quoted cells keep their separators and line breaks across the pieces of a long file", async () => {
  const rows = Array.from({ length: 12_000 }, (_, i) => `${i / 2},"é, said ""so""\r\nthen ${i % 3}"\r\n`);
  const progress = [];
  const table = await read(`x,note\r\n${rows.join("")}oops,z`, { onProgress: (share) => progress.push(share) });
  expect(table.rows).toBe(12_001);
  expect(table.columns[1].levels).toEqual([0, 1, 2].map((i) => `é, said "so"\nthen ${i}`).concat("z"));
  expect(table.reading.columns[0].strays).toEqual([{ text: "oops", row: 12_001, line: 24_002 }]);
  expect(progress.length).toBeGreaterThan(2);
  expect(progress).toEqual(progress.toSorted());
});

test.each([
  ["short rows", `${CSV}1.5,3\n`, /fewer than 3 cells on line 7/],
  ["a total inside", CSV.replace("2.75", "Total,19,\n2.75"), /totals.*line 4/],
  ["ditto marks", 'a,b\n1,x\n2,"\n3,y\n4,"\n5,x\n', /line 3 spans lines/],
])("%s get a warning", async (_, text, warning) => {
  expect((await read(text)).warnings.join()).toMatch(warning);
});

test.each([
  ["an empty file", "", /empty/],
  ["blank lines", "\n \n", /empty/],
  ["only a mark", "\ufeff", /empty/],
  ["only a header", "a,b\n", /no rows/],
  ["one column", "a\n1\n2\n", /only one column/],
  ["one column of names", "name\nAnn Lee\nBo\nCy\nDi\nEd\n", /only one column/],
  ["one column of decimal commas", "x\n1,5\n2,5\n3,25\n", /only one column/],
  ["a picture", Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0), /picture/],
  ["a photograph", Uint8Array.of(0xff, 0xd8, 0xff, 0xe0), /picture/],
  ["an old workbook", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), /\.xls\b/],
  ["binary data", Uint8Array.from({ length: 256 }, (_, i) => (i * 37 + 3) % 256), /binary/],
  ["a web page", "<!DOCTYPE html>\n<p>a, b</p>\n<p>c, d</p>", /web page/],
  ["a long row", `${CSV}1,2,x,4\n`, /Line 7 has 4 cells/],
  ["unquoted decimal commas", "a,b\n1,5,2,5\n3,5,4,5\n", /2 names.*4 cells/],
  ["an extra cell in every row", "a,b\n1.5,5,2\n3.5,5,4\n", /2 names.*3 cells/],
  ["a gap among spaces", "a b c\n1 2 3\n4 5\n6 7 8\n", /Line 3 has 2 cells/],
  ["an open quotation mark", CSV.replace("-1.25", '"-1.25'), /quotation mark on line 3/],
  ["a second table", `${CSV}\nx,y,z\n1,2,3\n`, /second table.*line 8/],
  ["gzip cut short", gzipSync(strToU8(CSV)).slice(0, -12), /gzip.*damaged/],
  ["gzip with a changed byte", gzipSync(strToU8(CSV), { level: 0 }).with(40, 0x37), /checksum/],
])("%s is refused with the cause", async (_, file, message) => {
  await expect(read(file)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test.each([
  [{ encoding: "klingon" }, /encoding "klingon"/],
  [{ separator: "ab" }, /separator must be one character/],
  [{ headerRow: 40 }, /line 40/],
  [{ headerRow: -1 }, /headerRow must be a line number/],
  [{ sheet: "Data" }, /not a workbook/],
  [{ columns: [{ name: "nope", type: "ordinal" }] }, /no column "nope"/],
])("the option %j is refused", async (options, message) => {
  await expect(read(CSV, options)).rejects.toThrow(message);
});

test("a refused attempt still says what was detected", async () => {
  const attempt = await attemptRead(strToU8("a;b\n1,234;5\n2,500;6\n"));
  expect(attempt).toMatchObject({
    refusal: expect.stringMatching(/ambiguous/),
    form: { separator: ";", headerRow: 1 },
  });
  expect(attempt.firstLines[1]).toBe("1,234;5");
});
