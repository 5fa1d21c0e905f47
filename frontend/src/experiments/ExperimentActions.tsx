import { Pencil, RotateCw, Square, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners, useMayEnd } from "../accounts/me";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { counted } from "../format";
import { ConfirmDialog } from "../ui/ConfirmDialog";
import { DownloadMenu } from "../ui/DownloadMenu";
import { IconButton } from "../ui/IconButton";
import { NameDialog } from "../ui/NameDialog";
import { Alert, Spinner } from "../ui/States";
import * as calls from "./calls";

export function ExperimentActions(props: { experiment: Schema["Experiment"]; reload: () => void }) {
  const { id, name, kind, state, network_id, runs_total } = props.experiment;
  const mayEnd = useMayEnd(props.experiment.runs[0]?.owner);
  const { route } = useLocation();
  const [dialog, setDialog] = useState<"Rename" | "Delete">();
  const close = () => setDialog(undefined);
  const stop = useAction(() => calls.stop(id));
  const again = useAction(async () => route(`/experiments/${(await calls.again(id)).id}`));
  const rename = (to: string) => calls.rename(id, to).then(props.reload);
  const remove = () =>
    calls.remove(id).then(() => route(`/networks/${network_id}/experiments`, true));
  const file = (format: string) => `/api/v1/experiments/${id}/export?format=${format}`;
  return (
    <>
      <ForPlanners>
        <IconButton
          icon={Pencil}
          label={`Rename this ${kind}`}
          onClick={() => setDialog("Rename")}
        />
      </ForPlanners>
      {mayEnd && (
        <IconButton
          icon={Trash2}
          label={`Delete this ${kind}`}
          onClick={() => setDialog("Delete")}
        />
      )}
      <DownloadMenu
        files={[
          { title: "Workbook", note: "The tables, for Excel", href: file("xlsx") },
          { title: "Report", note: "One page that opens offline, and prints", href: file("html") },
          { title: "CSV", note: "The main table", href: file("csv") },
          { title: "JSON", note: "For scripts", href: file("json") },
        ]}
      />
      {state === "running" ? (
        mayEnd && (
          <button type="button" class="button primary" onClick={() => stop.run()}>
            <Square size={14} fill="currentColor" />
            Stop all
          </button>
        )
      ) : (
        <ForPlanners>
          <button type="button" class="button primary" onClick={() => again.run()}>
            {again.busy ? <Spinner /> : <RotateCw size={16} />}
            Run again
          </button>
        </ForPlanners>
      )}
      <Alert error={stop.error ?? again.error} />
      {dialog === "Rename" && (
        <NameDialog
          title={`Rename this ${kind}`}
          confirm="Rename"
          name={name}
          required
          act={rename}
          onClose={close}
        />
      )}
      {dialog === "Delete" && (
        <ConfirmDialog verb="Delete" subject={`this ${kind}`} act={remove} onClose={close}>
          <b>{name}</b> will be deleted, with its {counted(runs_total, "run")}. This cannot be
          undone.
        </ConfirmDialog>
      )}
    </>
  );
}
