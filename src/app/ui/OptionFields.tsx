import type { ReactNode } from "react";
import type { OptionSpec, OptionValue, OptionValues } from "../../base/options.ts";
import { CheckField, NumberField, SelectField } from "./fields.tsx";

interface OptionFieldsProps {
  specs: readonly OptionSpec[];
  values: OptionValues;
  onChange(values: OptionValues): void;
}

/** The form for a test's or an algorithm's own options. */
export function OptionFields({ specs, values, onChange }: OptionFieldsProps): ReactNode {
  return specs.map((spec) => {
    const { [spec.name]: value, ...others } = values;
    const set = (next?: OptionValue): void => onChange(next === undefined ? others : { ...others, [spec.name]: next });
    const shared = { label: spec.label, help: spec.help, onChange: set };
    if (spec.kind === "switch")
      return <CheckField key={spec.name} {...shared} value={Boolean(value ?? spec.default)} />;
    if (spec.kind === "choice") {
      const choices = spec.choices.map((choice) => ({ value: choice }));
      return <SelectField key={spec.name} {...shared} value={String(value ?? spec.default)} choices={choices} />;
    }
    return (
      <NumberField
        key={spec.name}
        {...shared}
        min={spec.min}
        max={spec.max}
        placeholder={String(spec.default ?? "automatic")}
        value={typeof value === "number" ? value : undefined}
      />
    );
  });
}
