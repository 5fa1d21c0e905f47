import { ArrowRight, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { counted, heading } from "../format";
import { headers, Table } from "../ui/Table";
import { isUnknown, own, type Sheet, type SheetMapping, unknownColumns } from "./mapping";

type Field = Schema["FormatField"];
type Props = {
  sheet: Sheet;
  chosen: SheetMapping;
  /** The table that the sheet's name may be a misspelling of. */
  suggestion?: string;
  tables: Schema["FormatTable"][];
  report: Schema["ValidationReport"];
  onChange: (chosen: SheetMapping) => void;
};

const ACROSS = "*";
const UNKNOWN = "?";
const UNDECIDED = (
  <option value={UNKNOWN} disabled>
    Unknown: choose…
  </option>
);
const options = (names: string[], label = heading) =>
  names.map((name) => (
    <option key={name} value={name}>
      {label(name)}
    </option>
  ));
const namesOf = (fields: Field[]) => fields.map((field) => field.column);

/** “Demand: quantity” for a field of another table. */
const fieldLabel = (name: string) => heading(name.replace(".", ": "));

function helpOn(name: string, ours: Field[], tables: Props["tables"]) {
  const [table, column] = name.split(".");
  const fields = column ? tables.find((known) => known.name === table)?.fields : ours;
  return fields?.find((known) => known.column === (column ?? name))?.help;
}

function Choice(props: {
  label: string;
  value: string;
  blank: string;
  names: string[];
  describe?: (name: string) => string;
  onChange: (value: string) => void;
}) {
  return (
    <label>
      <span>{props.label}</span>
      <select value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {props.value === UNKNOWN && UNDECIDED}
        <option value="">{props.blank}</option>
        {options(props.names, props.describe)}
      </select>
    </label>
  );
}

function Layout({ sheet, chosen, fields, onChange }: Props & { fields: Field[] }) {
  const across = chosen.across ?? sheet.across ?? "";
  const kinds = sheet.table === "sites" && fields.find(({ column }) => column === "kind")?.choices;
  const keys = namesOf(fields.filter((field) => field.key === "optional"));
  const amounts = namesOf(fields.filter((f) => !f.key && ["number", "whole"].includes(f.type)));
  return (
    <>
      <label>
        <span>Headers are in row</span>
        <input
          type="number"
          min={1}
          key={sheet.header_row}
          defaultValue={chosen.header_row ?? sheet.header_row ?? ""}
          onChange={({ currentTarget: input }) => {
            if (!input.reportValidity()) return;
            onChange({
              ...chosen,
              header_row: input.value ? input.valueAsNumber : null,
              columns: {},
            });
          }}
        />
      </label>
      {kinds && (
        <Choice
          label="Every site is a"
          value={chosen.kind ?? sheet.kind ?? ""}
          blank="Kind given by a column"
          names={kinds}
          onChange={(kind) => onChange({ ...chosen, kind })}
        />
      )}
      {keys.length > 0 && amounts.length > 0 && (
        <Choice
          label="Layout"
          value={across}
          blank="A list"
          names={keys}
          describe={(key) => `A column for each ${key}`}
          onChange={(key) => onChange({ ...chosen, across: key, value: null })}
        />
      )}
      {across && (
        <Choice
          label="The cells hold"
          value={chosen.value ?? sheet.value ?? ""}
          blank="Work it out"
          names={amounts}
          onChange={(value) => onChange({ ...chosen, across, value: value || null })}
        />
      )}
    </>
  );
}

function Columns({ sheet, chosen, report, tables, fields, onChange }: Props & { fields: Field[] }) {
  const unknown = unknownColumns(sheet, report);
  function choose(header: string, field: string) {
    const { [header]: _, ...others } = chosen.columns ?? {};
    onChange({ ...chosen, columns: field === ACROSS ? others : { ...others, [header]: field } });
  }
  return (
    <Table
      label={`Columns of ${sheet.name}`}
      head={headers(["Your column", "Examples", "Read as", "Meaning"])}
    >
      {sheet.columns.map((column) => {
        const { header, suggestion } = column;
        const name = header || `Column ${column.position + 1}`;
        const field = own(chosen.columns, header) ?? (column.across ? ACROSS : column.field) ?? "";
        const doubtful = !field && unknown.includes(column);
        return (
          <tr key={column.position} class={doubtful ? "doubtful" : undefined}>
            <td>
              <b>{name}</b>
            </td>
            <td class="muted">{column.examples.join(" · ")}</td>
            <td>
              <select
                aria-label={`Read ${name} as`}
                value={doubtful ? UNKNOWN : field}
                onChange={(event) => choose(header, event.currentTarget.value)}
              >
                {doubtful && UNDECIDED}
                <option value="">Leave out</option>
                {(sheet.across || sheet.columns.some(({ across }) => across)) && (
                  <option value={ACROSS}>One {sheet.across ?? "column"} of the matrix</option>
                )}
                {options([...namesOf(fields), ...(sheet.other_fields ?? [])], fieldLabel)}
              </select>
            </td>
            <td>
              {doubtful && suggestion && (
                <button type="button" class="link" onClick={() => choose(header, suggestion)}>
                  Did you mean {heading(suggestion)}?
                </button>
              )}
              <small>{helpOn(field, fields, tables)}</small>
            </td>
          </tr>
        );
      })}
    </Table>
  );
}

/** What was made of one sheet, with the controls that correct it. */
export function SheetCard(props: Props) {
  const { sheet, chosen, tables, report, suggestion, onChange } = props;
  const unknown = isUnknown(sheet, report);
  const errors = report.problems.filter(
    (p) => p.sheet === sheet.name && p.severity === "error",
  ).length;
  const leftOut = unknownColumns(sheet, report).length;
  // It stays as it is once the doubt is settled, or it would close under the user's hand.
  const [open, setOpen] = useState(unknown || leftOut + errors > 0);
  const spec = tables.find(({ name }) => name === sheet.table);
  // The columns that the user was shown must still be the columns once a table is chosen.
  const headerRow = chosen.header_row ?? (spec ? null : sheet.header_row);
  const fields = spec?.name === "settings" ? undefined : spec?.fields;
  return (
    <details class="card sheet" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <ChevronRight size={16} />
        <b>{sheet.name}</b>
        <ArrowRight size={14} />
        <span class={`badge ${spec ? "good" : unknown ? "wary" : ""}`}>
          {spec ? heading(spec.name) : unknown ? "Unknown: left out" : "Left out"}
        </span>
        {leftOut > 0 && <span class="badge wary">{counted(leftOut, "unknown column")}</span>}
        {errors > 0 && <span class="badge bad">{counted(errors, "error")}</span>}
        <span class="muted">{counted(sheet.rows, "row")}</span>
      </summary>
      <fieldset aria-label={`How to read ${sheet.name}`}>
        <Choice
          label="Table"
          value={chosen.table ?? (unknown ? UNKNOWN : (sheet.table ?? ""))}
          blank="Leave this sheet out"
          names={tables.map(({ name }) => name)}
          onChange={(table) => onChange({ table, header_row: headerRow })}
        />
        {unknown && suggestion && (
          <button type="button" class="link" onClick={() => onChange({ table: suggestion })}>
            Did you mean {heading(suggestion)}?
          </button>
        )}
        {fields && <Layout {...props} fields={fields} />}
        <small>
          {spec?.help ??
            (sheet.columns.length > 0 &&
              `Its columns: ${sheet.columns.map(({ header }) => header).join(" · ")}`)}
        </small>
      </fieldset>
      {spec && sheet.columns.length > 0 && <Columns {...props} fields={fields ?? []} />}
    </details>
  );
}
