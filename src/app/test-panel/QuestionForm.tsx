import { Play, Square } from "lucide-react";
import type { ReactNode } from "react";
import { countOf } from "../../base/text.ts";
import type { Question } from "../../independence/question.ts";
import { TESTS, testNamed } from "../../independence/registry.ts";
import { columnNamed, type Table } from "../../table/table.ts";
import { useWorkspace } from "../store/workspace.ts";
import { Button } from "../ui/Button.tsx";
import { Fold } from "../ui/Fold.tsx";
import { SelectField } from "../ui/fields.tsx";
import { OptionFields } from "../ui/OptionFields.tsx";
import { runTest, stopTest, useDraft } from "./draft.ts";

interface ColumnFieldProps {
  label: string;
  help?: string;
  names: readonly string[];
  /** What choosing no column means, if that is allowed. */
  none?: string;
  value: string | undefined;
  onChange(name: string): void;
}

/** Options are numbered, since any text, the empty one too, may be a name. */
function ColumnField({ names, none, value, onChange, ...field }: ColumnFieldProps): ReactNode {
  const choices = names.map((label, at) => ({ value: String(at), label }));
  return (
    <SelectField
      {...field}
      choices={none ? [{ value: "-1", label: none }, ...choices] : choices}
      value={String(value === undefined ? -1 : names.indexOf(value))}
      onChange={(at) => onChange(names[Number(at)])}
    />
  );
}

function GivenField({
  names,
  given,
  onChange,
}: {
  names: readonly string[];
  given: string[];
  onChange(given: string[]): void;
}): ReactNode {
  return (
    <fieldset className="given">
      <legend>
        Given <span className="help">{given.length ? countOf(given.length, "column") : "nothing"}</span>
      </legend>
      <div>
        {names.map((name) => (
          <label key={name} title={name}>
            <input
              type="checkbox"
              checked={given.includes(name)}
              onChange={({ target }) =>
                onChange(target.checked ? [...given, name] : given.filter((other) => other !== name))
              }
            />
            <span className="truncated">{name}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function QuestionForm({ table, names }: { table: Table; names: readonly string[] }): ReactNode {
  const settings = useWorkspace((state) => state.settings);
  const { question = { x: names[0], y: names[1], given: [] }, method, running } = useDraft();
  const { test, testOptions } = method ?? settings;
  const definition = testNamed(test);
  const { x, y, given } = question;
  const columns = [x, y, ...given].map((name) => columnNamed(table, name));

  function change(part: Partial<Question>): void {
    const next = { ...question, ...part };
    // Choosing the other side's column swaps the two.
    if (next.x === next.y) Object.assign(next, { x: y, y: x });
    next.given = next.given.filter((name) => name !== next.x && name !== next.y);
    useDraft.setState({ question: next, error: undefined });
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void runTest(definition.takesReference ? question : { x, y, given });
      }}
    >
      <div className="test-pair">
        <ColumnField label="x" names={names} value={x} onChange={(name) => change({ x: name })} />
        <ColumnField label="y" names={names} value={y} onChange={(name) => change({ y: name })} />
      </div>
      {names.length > 2 && (
        <GivenField
          names={names.filter((name) => name !== x && name !== y)}
          given={given}
          onChange={(chosen) => change({ given: chosen })}
        />
      )}
      <SelectField
        label="With the test"
        help={definition.advice}
        choices={TESTS.map(({ name, label, refusal }) => ({
          value: name,
          label: refusal(columns, table.rows) ? `${label} (does not suit)` : label,
        }))}
        value={test}
        onChange={(name) => useDraft.setState({ method: { test: name, testOptions: {} }, error: undefined })}
      />
      {definition.takesReference && (
        <ColumnField
          label="Weight by"
          help="The reference: the column whose values pick out the rows where dependence may hide."
          names={names}
          none="No reference"
          value={question.reference}
          onChange={(reference) => change({ reference })}
        />
      )}
      {definition.options.length > 0 && (
        <Fold title="Options of the test">
          <OptionFields
            specs={definition.options}
            values={testOptions}
            onChange={(values) => useDraft.setState({ method: { test, testOptions: values } })}
          />
        </Fold>
      )}
      <div className="row">
        <Button type="submit" tone="primary" icon={Play}>
          Test independence
        </Button>
        {running && (
          <Button icon={Square} onClick={stopTest}>
            Stop the test
          </Button>
        )}
      </div>
    </form>
  );
}
