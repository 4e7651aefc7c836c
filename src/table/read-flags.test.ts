import { Command } from "commander";
import fc from "fast-check";
import { expect, test } from "vitest";
import { addTableOptions } from "../cli/table-input.ts";
import { optionsOfFlags, readFlags } from "./read-flags.ts";

const parse = (flags) =>
  optionsOfFlags(addTableOptions(new Command().exitOverride()).parse(flags, { from: "user" }).opts());

test("flags give the options that they say", () => {
  const flags =
    "--separator tab --decimal comma --missing -999,x --levels dose=low,high --type dose=ordinal --header-row 0";
  expect(parse(flags.split(" "))).toEqual({
    separator: "\t",
    decimal: ",",
    missing: ["-999", "x"],
    headerRow: 0,
    columns: [{ name: "dose", type: "ordinal", levels: ["low", "high"] }],
  });
});

test.each([
  [["--type", "dose"], /equals sign/],
  [["--type", "dose=number"], /one of continuous/],
  [["--header-row", "two"], /line number/],
  [["--separator", "tabs"], /one character/],
  [["--decimal", "dot"], /point or comma/],
])("%j is refused", (flags, message) => expect(() => parse(flags)).toThrow(message));

test("any options survive being written as flags", () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab-=," é'), minLength: 1 });
  const list = fc.array(text, { minLength: 1 });
  const column = fc.record(
    { name: text, type: fc.constant("ordinal"), levels: list, missing: list },
    { requiredKeys: ["name", "type"] },
  );
  const options = fc.record(
    {
      separator: fc.constantFrom(..."\t ,;|:"),
      headerRow: fc.nat(),
      decimal: fc.constantFrom(".", ","),
      missing: list,
      sheet: text,
      columns: fc.array(column, { minLength: 1, maxLength: 1 }),
    },
    { requiredKeys: [] },
  );
  fc.assert(fc.property(options, (given) => void expect(parse(readFlags(given))).toEqual(given)));
});
