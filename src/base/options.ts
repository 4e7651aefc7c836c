import { InputError } from "./errors.ts";
import { listOf } from "./text.ts";

export type OptionValue = number | string | boolean;
export type OptionValues = Readonly<Record<string, OptionValue>>;

/** One setting, described once for the form, the command-line help and validation. */
export type OptionSpec = {
  /** In camelCase. The command-line flag is its kebab-case. */
  name: string;
  label: string;
  help: string;
} & (
  | { kind: "integer"; min: number; max: number /** Absent when the data decide. */; default?: number }
  | { kind: "choice"; choices: readonly string[]; default: string }
  | { kind: "switch"; default: boolean }
);

function expectation(spec: OptionSpec, value: OptionValue): string | undefined {
  switch (spec.kind) {
    case "integer":
      return typeof value === "number" && Number.isInteger(value) && value >= spec.min && value <= spec.max
        ? undefined
        : `a whole number from ${spec.min} to ${spec.max}`;
    case "choice":
      return spec.choices.some((choice) => choice === value) ? undefined : `one of ${spec.choices.join(", ")}`;
    case "switch":
      return typeof value === "boolean" ? undefined : "true or false";
  }
}

/** Checks the given values and fills in the defaults. `owner` names what they belong to in a refusal. */
export function resolveOptions(owner: string, specs: readonly OptionSpec[], given: OptionValues = {}): OptionValues {
  const names = specs.map((spec) => spec.name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${owner} has no option "${unknown}". It takes ${names.length ? listOf(names) : "none"}.`);
  }
  const resolved: Record<string, OptionValue> = {};
  for (const spec of specs) {
    const value = given[spec.name] ?? spec.default;
    if (value === undefined) continue;
    const expected = expectation(spec, value);
    if (expected) throw new InputError(`The option ${spec.name} must be ${expected}, not ${value}.`);
    resolved[spec.name] = value;
  }
  return resolved;
}

/** The command-line flag of an option: "--max-depth" for maxDepth. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function checkWholeNumber(what: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  throw new InputError(`${what} must be a whole number, ${range}, not ${value}.`);
}
