import { Play, SlidersHorizontal, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { DrawFront } from "../fronts/DrawFront";
import { OptionsDialog } from "../runs/OptionsDialog";
import { Dialog } from "../ui/Dialog";
import { DownloadMenu } from "../ui/DownloadMenu";
import { Alert, Spinner } from "../ui/States";

export function NetworkActions({ network }: { network: Schema["NetworkDetail"] }) {
  const { route } = useLocation();
  const severalAims = usePlanner(network.planner).objectives.length > 0;
  const [dialog, setDialog] = useState<"advanced" | "delete">();
  const close = () => setDialog(undefined);
  const start = (options: Schema["Options"]) => calls.solve(network.id, options);
  const solve = useAction(async () => route(`/runs/${(await start({})).id}`));
  const remove = useAction(async () => {
    await calls.deleteNetwork(network.id);
    route("/", true);
  });
  const file = (format: string) => `/api/v1/networks/${network.id}/export?format=${format}`;
  return (
    <>
      <button
        type="button"
        class="icon-button"
        aria-label="Delete this network"
        title="Delete this network"
        onClick={() => setDialog("delete")}
      >
        <Trash2 size={17} />
      </button>
      <DownloadMenu
        files={[
          { title: "Workbook", note: "To edit in Excel, and add again", href: file("xlsx") },
          { title: "CSV files", note: "A zip, with a file for each table", href: file("zip") },
          { title: "JSON", note: "For scripts and the API", href: file("json") },
        ]}
      />
      <button type="button" class="button" onClick={() => setDialog("advanced")}>
        <SlidersHorizontal size={16} />
        {severalAims ? "Objective and limits" : "Advanced"}
      </button>
      {severalAims && <DrawFront network={network.id} planner={network.planner} />}
      <button type="button" class="button primary" onClick={() => solve.run()}>
        {solve.busy ? <Spinner /> : <Play size={16} fill="currentColor" />}
        Solve
      </button>
      <Alert error={solve.error} />
      {dialog === "advanced" && (
        <OptionsDialog
          title={severalAims ? "Objective, method and limits" : "Method and limits"}
          confirm="Solve"
          planner={network.planner}
          start={start}
          onClose={close}
        />
      )}
      {dialog === "delete" && (
        <Dialog
          title="Delete this network?"
          confirm="Delete"
          danger
          state={remove}
          onConfirm={() => remove.run()}
          onClose={close}
        >
          <p>
            <b>{network.name}</b> will be deleted, with all its runs and plans. This cannot be
            undone.
          </p>
        </Dialog>
      )}
    </>
  );
}
