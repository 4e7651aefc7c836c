import { type ReactNode, useId, useState } from "react";

interface FieldProps<Value> {
  label: string;
  help?: ReactNode;
  value: Value;
  onChange(value: Value): void;
}

type Control = (props: { id: string; "aria-describedby"?: string }) => ReactNode;

export function Field({ label, help, children }: { label: string; help?: ReactNode; children: Control }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, "aria-describedby": help ? `${id}-help` : undefined })}
      {help && (
        <p id={`${id}-help`} className="help">
          {help}
        </p>
      )}
    </div>
  );
}

export interface Choice {
  value: string;
  label?: string;
}

export function SelectField(props: FieldProps<string> & { choices: readonly Choice[] }): ReactNode {
  const { label, help, value, choices, onChange } = props;
  return (
    <Field label={label} help={help}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value)}>
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label ?? choice.value}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface NumberFieldProps extends FieldProps<number | undefined> {
  min?: number;
  max?: number;
  step?: number | "any";
  /** What an empty field means. */
  placeholder?: string;
}

/** What is typed stays as typed while the field has the focus, so that "0.0" can become "0.01". */
export function NumberField({ label, help, value, onChange, ...input }: NumberFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <Field label={label} help={help}>
      {(control) => (
        <input
          {...control}
          {...input}
          type="number"
          value={typed ?? value ?? ""}
          onBlur={() => setTyped(undefined)}
          onChange={({ target }) => {
            setTyped(target.value);
            onChange(target.value === "" ? undefined : target.valueAsNumber);
          }}
        />
      )}
    </Field>
  );
}

export function CheckField({ label, help, value, onChange }: FieldProps<boolean>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label className="check">
        <input
          type="checkbox"
          checked={value}
          aria-describedby={help ? id : undefined}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      {help && (
        <p id={id} className="help">
          {help}
        </p>
      )}
    </div>
  );
}
