import { CircleAlert, CircleCheck, Download, History, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { counted } from "../format";
import { Problems } from "../networks/Problems";
import { Alert, Await, Spinner } from "../ui/States";
import { accepted, type Mapping, needsReview, own, withSheet } from "./mapping";
import { SheetCard } from "./SheetCard";

type Preview = Schema["Preview"];

/** The calls of a review. Without a mapping, the server uses the one that it remembers. */
type Props<Seen extends Preview> = {
  /** Changes whenever `preview` would answer otherwise for the same mapping. */
  question?: string;
  preview: (mapping?: Mapping) => Promise<Seen>;
  marked: (mapping?: Mapping) => Promise<Blob>;
  store: (mapping: Mapping | undefined, seen: Seen) => Promise<unknown>;
  name: string;
  confirm: string;
  /** Why files without errors should still not be stored. */
  objection?: (seen: Seen) => string | undefined;
  children?: (seen: Seen) => ComponentChildren;
};

function save(content: Blob, name: string) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const errorsOf = ({ report }: Preview) => report.problems.filter((p) => p.severity === "error");

function verdict(seen: Preview, objection?: string) {
  const errors = counted(errorsOf(seen).length, "error");
  if (!seen.survey)
    return ["bad", CircleAlert, "This cannot be read. The cause is below."] as const;
  if (!seen.report.valid) {
    const text = `${errors} to mend. Correct how a sheet is read here, or a cell in your file.`;
    return ["bad", CircleAlert, text] as const;
  }
  if (objection) return ["wary", TriangleAlert, objection] as const;
  return needsReview(seen)
    ? (["wary", TriangleAlert, "No errors, but what is marked unknown will be left out."] as const)
    : (["good", CircleCheck, "No errors. Nothing is stored until you say so."] as const);
}

/** Shows what was made of some files, checks each correction at once, and then stores them. */
export function Review<Seen extends Preview>(props: Props<Seen>) {
  const [mapping, setMapping] = useState<Mapping>();
  const list = useRef<HTMLDivElement>(null);
  const format = useLoad("format", calls.formatTables);
  const loaded = useLoad(JSON.stringify([props.question, mapping]), () => props.preview(mapping));
  const download = useAction(async () =>
    save(await props.marked(mapping), `${props.name.replace(/\.\w+$/, "")} - marked.xlsx`),
  );
  const store = useAction((seen: Seen) =>
    props.store(mapping || needsReview(seen) ? accepted(seen) : undefined, seen).catch((error) => {
      loaded.reload(); // the network may have changed since the preview
      throw error;
    }),
  );
  return (
    <Await loaded={loaded}>
      {(seen) => {
        const objection = props.objection?.(seen);
        const [tone, Icon, text] = verdict(seen, objection);
        const ready = seen.report.valid && !loaded.stale && !objection;
        const current = mapping ?? seen.mapping;
        return (
          <div class="stack" aria-busy={loaded.stale}>
            <div class={`callout verdict ${tone}`}>
              <p role="status">
                {loaded.stale ? <Spinner /> : <Icon size={18} />}
                <span>
                  {loaded.stale ? "Checking…" : text}{" "}
                  {seen.survey && !seen.report.valid && (
                    <button type="button" class="link" onClick={() => list.current?.focus()}>
                      See the list
                    </button>
                  )}
                </span>
              </p>
              <div class="actions">
                {seen.survey && seen.report.problems.length > 0 && (
                  <button type="button" class="button" onClick={() => download.run()}>
                    {download.busy ? <Spinner /> : <Download size={16} />}
                    Marked workbook
                  </button>
                )}
                <button
                  type="button"
                  class="button primary"
                  aria-disabled={!ready}
                  onClick={() => ready && store.run(seen)}
                >
                  {store.busy && <Spinner />}
                  {props.confirm}
                </button>
              </div>
            </div>
            <Alert error={store.error ?? download.error ?? format.error} />
            {seen.remembered && (
              <p class="callout">
                <History size={18} />
                <span>
                  This was read with the mapping of an earlier file of the same shape.{" "}
                  <button type="button" class="link" onClick={() => setMapping({ sheets: {} })}>
                    Start afresh
                  </button>
                </span>
              </p>
            )}
            {seen.survey && format.data && (
              <section class="sheets">
                <h2>How each sheet was read</h2>
                {seen.survey.sheets.map((sheet) => (
                  <SheetCard
                    key={sheet.name}
                    sheet={sheet}
                    chosen={own(current.sheets, sheet.name) ?? {}}
                    tables={format.data ?? []}
                    report={seen.report}
                    suggestion={own(seen.suggestions, sheet.name)}
                    onChange={(chosen) => setMapping(withSheet(current, sheet.name, chosen))}
                  />
                ))}
              </section>
            )}
            {props.children?.(seen)}
            {seen.report.problems.length > 0 && (
              <div ref={list} tabIndex={-1}>
                <Problems key={seen.report.problems.length} {...seen.report} />
              </div>
            )}
          </div>
        );
      }}
    </Await>
  );
}
