import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Schema } from "../api/client";
import { useLoad, useSettled } from "../api/hooks";
import { counted, number } from "../format";
import { Differences } from "../networks/Differences";
import { Alert } from "../ui/States";
import * as calls from "./calls";

const MOST_PROBLEMS = 3;

function Outcome({ preview }: { preview: Schema["ChangePreview"] }) {
  const { differences, report } = preview;
  const problems = report.problems.filter(({ severity }) => severity !== "notice");
  const rows = differences?.reduce((sum, t) => sum + t.changed + t.added + t.removed, 0);
  return (
    <>
      <p>
        <b>{preview.changes_in_words.join("; ")}.</b>
        {differences
          ?.flatMap(({ totals }) => totals)
          .map(({ label, before, after }) => (
            <small key={label}>
              {label}: {number(before)} → {number(after)}
            </small>
          ))}
        {rows === 0 && <small>This leaves the network as it is.</small>}
      </p>
      {problems.slice(0, MOST_PROBLEMS).map(({ severity, message, remedy }) => (
        <p key={message} class={severity === "error" ? "callout bad" : "callout wary"}>
          {severity === "error" ? <CircleAlert size={18} /> : <TriangleAlert size={18} />}
          {message} {remedy}
        </p>
      ))}
      {differences && !!rows && (
        <details class="advanced">
          <summary>See the {counted(rows, "changed row")}</summary>
          <div class="stack">
            <Differences tables={differences} />
          </div>
        </details>
      )}
    </>
  );
}

/** What the changes do to the network, kept up as they are typed. */
export function Preview({ network, changes }: { network: string; changes: calls.Change[] }) {
  const typed = JSON.stringify(changes);
  const key = useSettled(typed, 200);
  const preview = useLoad(key, async (signal) =>
    changes.length ? calls.preview(network, changes, signal) : null,
  );
  return (
    <section
      class="preview"
      aria-label="Preview"
      aria-live="polite"
      aria-busy={preview.stale || key !== typed}
    >
      <Alert error={preview.error} />
      {preview.data && <Outcome preview={preview.data} />}
      {preview.data === null && <p class="muted">Fill in a change to see what it does.</p>}
    </section>
  );
}
