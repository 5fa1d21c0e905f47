import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { useSettled } from "../api/hooks";
import { heading } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { SearchBox } from "../ui/SearchBox";
import { Alert } from "../ui/States";
import type { OpenDraft } from "./drafts";
import type { Grid, Mark, Owner, Selection } from "./grid";
import { matching, pasted, type Sheet, valueAt, type Write, withoutRows } from "./sheets";

type Problem = Schema["NetworkProblem"];
type Props = {
  sheet: Sheet;
  help: string;
  library: typeof import("./grid");
  draft: OpenDraft;
  check?: Schema["EditCheck"];
  /** The problem whose cell is to be shown. */
  sought?: Problem;
  onTravel: Owner["onTravel"];
};

// Tabulator's selection visits every row that it holds, at every key.
const PAGE_SIZE = 500;

function marksOf(sheet: Sheet, problems: Problem[], rowHeader: string) {
  const marks = new Map<string, Mark>();
  for (const problem of problems.filter((p) => p.sheet === sheet.name).reverse()) {
    const [row, column] = sheet.place(problem);
    const key = sheet.columns.some((c) => c.key === column) ? column : rowHeader;
    const text = `${problem.message} ${problem.remedy}`.trim();
    marks.set(`${row} ${key}`, { kind: problem.severity, text });
  }
  return marks;
}

export function SheetEditor({ sheet, library, draft, check, sought, ...props }: Props) {
  const { edit } = draft;
  const element = useRef<HTMLDivElement>(null);
  const [grid, setGrid] = useState<Grid>();
  const [typed, setTyped] = useState("");
  const [wanted, setOffset] = useState(0);
  const [selection, setSelection] = useState<Selection>({ rows: [], left: 0, right: 0 });
  const [refusal, setRefusal] = useState<Error>();
  const [target, setTarget] = useState<[number | null, string | null]>();
  const settled = useSettled(typed, 200);
  const search = typed && settled;
  const all = useMemo(() => matching(sheet, edit, search), [sheet, edit, search]);
  const pageOf = (position: number) => PAGE_SIZE * Math.floor(Math.max(position, 0) / PAGE_SIZE);
  // The blank row at the end is not counted, and always stands on the last page.
  const total = all.length - Number(sheet.grows);
  const offset = Math.min(wanted, pageOf(total - 1));
  const end = offset + PAGE_SIZE < total ? offset + PAGE_SIZE : undefined;
  const rows = useMemo(() => all.slice(offset, end), [all, offset, end]);
  const marks = useMemo(
    () => marksOf(sheet, check?.report.problems ?? [], library.ROW_HEADER),
    [sheet, check, library],
  );

  function write(writes: Write[]) {
    setRefusal(undefined);
    if (writes.length) draft.change(sheet.name, (before) => sheet.write(before, writes));
  }
  const owner = useRef<Owner>(null);
  owner.current = {
    rows,
    value(row, column) {
      const edited = sheet.edited(edit, row, column);
      const read = check?.readings[sheet.name]?.[sheet.field(row, column)?.column ?? ""];
      const known = typeof edited === "string" && read && Object.hasOwn(read, edited);
      return known ? (read[edited] ?? null) : valueAt(sheet, edit, row, column);
    },
    mark: (row, column) =>
      marks.get(`${row} ${column}`) ??
      (sheet.edited(edit, row, column) === undefined
        ? undefined
        : { kind: "edited", text: `Was ${sheet.stored(row, column) ?? "blank"}.` }),
    onWrite: write,
    onPaste(block, { rows: chosen, left, right }) {
      const only = block.length === 1 && block[0]?.length === 1 ? block[0][0] : undefined;
      const filled =
        only === undefined ? block : chosen.map(() => Array(right - left + 1).fill(only));
      try {
        write(pasted(sheet, filled, all.slice(all.indexOf(chosen[0] ?? 0)), left));
      } catch (error) {
        setRefusal(error as Error);
      }
    },
    onSelect: setSelection,
    onTravel: props.onTravel,
  };

  useEffect(() => {
    const box = element.current as HTMLElement;
    const opening = library.openGrid(box, sheet, () => owner.current as Owner);
    opening.then(setGrid);
    return () => void opening.then((opened) => opened.close());
  }, [library, sheet]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the grid reads these through its owner
  useLayoutEffect(() => grid?.refresh(), [grid, rows, marks]);

  function goTo(row: number | null, column: string | null) {
    setTyped("");
    setOffset(pageOf(sheet.rows(edit).indexOf(row ?? 0)));
    setTarget([row, column]);
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new request moves the selection
  useEffect(() => void (sought?.sheet === sheet.name && goTo(...sheet.place(sought))), [sought]);
  useLayoutEffect(() => target && grid?.goTo(target[0] ?? 0, target[1]), [grid, target]);

  const spare = sheet.grows ? all.at(-1) : undefined;
  const doomed = selection.rows.filter((row) => row !== spare);
  const remove = () =>
    doomed.length && draft.change(sheet.name, (was) => withoutRows(was, sheet.name, doomed));
  const [row = 0, column = ""] = [selection.rows[0], sheet.columns[selection.left]?.key];
  const there = rows.includes(row);
  const mark = there
    ? (owner.current.mark(row, column) ?? marks.get(`${row} ${library.ROW_HEADER}`))
    : undefined;
  const tools = (
    <>
      <SearchBox
        label={`Search ${heading(sheet.name).toLowerCase()}`}
        value={typed}
        onInput={setTyped}
      />
      {sheet.grows && (
        <>
          <button type="button" class="link" onClick={() => goTo(spare ?? 1, null)}>
            Add a row
          </button>
          <button type="button" class="link" aria-disabled={!doomed.length} onClick={remove}>
            Delete the selected rows
          </button>
        </>
      )}
    </>
  );
  return (
    <Card title={heading(sheet.name)} note={props.help} tools={tools} width="full sheet">
      <Alert error={refusal} />
      <div class="grid-frame" aria-busy={!grid}>
        <div ref={element} />
      </div>
      <p class="cell-note" data-mark={mark?.kind} role="status">
        {mark?.text} {there && mark?.kind !== "error" && sheet.field(row, column)?.help}
      </p>
      <Pager offset={offset} limit={PAGE_SIZE} total={total} onMove={setOffset} />
    </Card>
  );
}
