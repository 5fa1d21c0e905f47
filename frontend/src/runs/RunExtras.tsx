/** What the page of a plan and the page of a front both have. */

import { TriangleAlert } from "lucide-preact";
import type { Run } from "../api/client";
import { DownloadMenu } from "../ui/DownloadMenu";

export function RunDownloads({ run, workbook }: { run: Run; workbook: string }) {
  const file = (format: string) => `/api/v1/runs/${run.id}/export?format=${format}`;
  const model = {
    title: "Model (MPS)",
    note: "The whole MIP, for another solver",
    href: `/api/v1/runs/${run.id}/model`,
  };
  return (
    <DownloadMenu
      files={[
        { title: "Workbook", note: workbook, href: file("xlsx") },
        { title: "Report", note: "One page that opens offline, and prints", href: file("html") },
        { title: "JSON", note: "For scripts", href: file("json") },
        ...(run.kind === "pareto" ? [] : [model]),
      ]}
    />
  );
}

/** `kept` says what is shown, if the run failed. */
export function RunNotes({ run, kept, notes }: { run: Run; kept: string; notes: string[] }) {
  const failure = run.error ? [`The run failed, and ${kept}. ${run.error}`] : [];
  return (
    <>
      {[...failure, ...notes].map((note) => (
        <p key={note} class="callout wary">
          <TriangleAlert size={18} />
          {note}
        </p>
      ))}
    </>
  );
}
