import { Redo2, Save, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import { ApiError, type Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { counted, heading } from "../format";
import { unitsOf } from "../networks/NetworkTables";
import { Dialog } from "../ui/Dialog";
import { IconButton } from "../ui/IconButton";
import { Alert, Await, Loading, Spinner } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { Conflict } from "./Conflict";
import { type Edit, editsIn, nothing, useDraft } from "./drafts";
import { EditProblems } from "./EditProblems";
import { SheetEditor } from "./SheetEditor";
import { sheetOf } from "./sheets";
import { useCheck } from "./useCheck";

type Network = Schema["NetworkDetail"];
type Props = { network: Network; table?: string; onStored: () => void };

const MOST_SUGGESTIONS = 3000;

/** The names that a table defines, offered wherever a cell refers to it. */
function Names({ id, edit, table }: { id: string; edit: Edit; table: Schema["FormatTable"] }) {
  const key = table.fields.find((field) => field.key === "required")?.column ?? "";
  const stored = useLoad(`${edit.based_on}`, () => calls.tableCells(id, edit.based_on, table.name));
  const added = Object.values(edit.tables[table.name]?.rows ?? {}).map((row) => row[key]);
  const names = [...new Set([...added, ...(stored.data?.columns[key] ?? [])])].filter(Boolean);
  return (
    <datalist id={`names-${table.name}`}>
      {names.slice(0, MOST_SUGGESTIONS).map((name) => (
        <option key={name} value={`${name}`} />
      ))}
    </datalist>
  );
}

function Workspace({ network, format, ...props }: Props & { format: Schema["FormatTable"][] }) {
  const { route } = useLocation();
  const draft = useDraft(network);
  const { edit } = draft;
  const { check, error, checking } = useCheck(network.id, edit);
  const [note, setNote] = useState("");
  const [carried, setCarried] = useState<Schema["CarriedEdit"]>();
  const [sought, setSought] = useState<Schema["NetworkProblem"]>();
  const [discarding, setDiscarding] = useState(false);
  const [failed, setFailed] = useState<Edit>();

  const tables = format.filter(
    ({ name, planners }) => planners.includes(network.planner) || name in network.tables,
  );
  const named = (wanted?: string) => format.find(({ name }) => name === wanted);
  const table = (named(props.table) ?? named("sites")) as Schema["FormatTable"];
  const units = unitsOf({ network, table: table.name }, usePlanner(network.planner).demand_unit);
  const loaded = useLoad(`${edit.based_on} ${table.name}`, async () => {
    const cells = calls.tableCells(network.id, edit.based_on, table.name);
    const [library, { columns }] = await Promise.all([import("./grid"), cells]);
    return { library, sheet: sheetOf(table, columns, network, units) };
  });
  const address = (name: string) => `/networks/${network.id}/edit/${name}`;
  const show = (name?: string | null) => name && name !== table.name && route(address(name));
  const travel = (way: "undo" | "redo") => void show(draft.travel(way));

  const save = useAction(async (saving: Edit) => {
    if (saving !== edit) draft.startFrom(saving);
    setCarried(undefined);
    try {
      const { version } = await calls.saveEdit(network.id, { ...saving, note });
      draft.startFrom(nothing(version));
      setNote("");
      props.onStored();
    } catch (error) {
      setFailed(saving);
      if (!(error instanceof ApiError && error.problem.status === 409)) throw error;
      setCarried(await calls.carryOver(network.id, saving));
    }
  });
  if (carried) {
    return <Conflict carried={carried} onSave={save.run} onClose={() => setCarried(undefined)} />;
  }

  const problems = check?.report.problems ?? [];
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const dirty = draft.tables.length > 0;
  const rows = draft.tables.reduce((sum, name) => sum + editsIn(edit, name), 0);
  const verdict = checking
    ? "Checking…"
    : errors
      ? `${counted(errors, "error")}.`
      : check && "No errors.";
  const tabs = tables.map(({ name }) => ({
    name,
    title: `${heading(name)}${draft.tables.includes(name) ? " (edited)" : ""}`,
    count: network.tables[name],
    href: address(name),
  }));
  const referred = new Set(table.fields.map((field) => field.refers_to));
  return (
    <>
      <form
        class="card save-bar"
        onSubmit={(event) => {
          event.preventDefault();
          if (dirty) save.run(edit);
        }}
      >
        <IconButton
          icon={Undo2}
          label="Undo"
          disabled={!draft.canUndo}
          onClick={() => travel("undo")}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          disabled={!draft.canRedo}
          onClick={() => travel("redo")}
        />
        <p role="status">
          {dirty
            ? `${counted(rows, "row")} edited. ${verdict ?? ""}`
            : `Version ${edit.based_on}. Type in a cell, or paste from Excel.`}
        </p>
        {dirty && (
          <button type="button" class="link" onClick={() => setDiscarding(true)}>
            Discard
          </button>
        )}
        <input
          type="text"
          aria-label="Note on this version"
          placeholder="Note (optional)"
          maxLength={200}
          value={note}
          onInput={(event) => setNote(event.currentTarget.value)}
        />
        <button type="submit" class="button primary" aria-disabled={!dirty}>
          {save.busy ? <Spinner /> : <Save size={16} />}
          Save as a new version
        </button>
      </form>
      <Alert error={(failed === edit && save.error) || error} />
      <div class="with-side" inert={save.busy}>
        <Tabs kind="side" label="Tables" tabs={tabs} current={table.name} />
        <div class="stack">
          <Await loaded={loaded}>
            {(data) =>
              loaded.stale ? (
                <Loading />
              ) : (
                <SheetEditor
                  {...data}
                  {...{ draft, check, sought }}
                  help={table.help}
                  onTravel={travel}
                />
              )
            }
          </Await>
          <EditProblems
            problems={problems}
            onSeek={(problem) => {
              show(problem.sheet);
              setSought({ ...problem });
            }}
          />
        </div>
      </div>
      {format
        .filter(({ name }) => referred.has(name))
        .map((other) => (
          <Names key={other.name} id={network.id} edit={edit} table={other} />
        ))}
      {discarding && (
        <Dialog
          title="Discard your edits?"
          confirm="Discard"
          danger
          state={{ busy: false }}
          onConfirm={() => {
            draft.startFrom(nothing(network.version));
            setDiscarding(false);
          }}
          onClose={() => setDiscarding(false)}
        >
          <p>Your edits to {counted(rows, "row")} will be lost.</p>
        </Dialog>
      )}
    </>
  );
}

export function Editor(props: Props) {
  const format = useLoad("format", calls.formatTables);
  return <Await loaded={format}>{(tables) => <Workspace {...props} format={tables} />}</Await>;
}
