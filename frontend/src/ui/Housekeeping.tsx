import { Archive, ArchiveRestore, Copy, Pencil, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useMayPlan } from "../accounts/me";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { ConfirmDialog } from "./ConfirmDialog";
import { IconButton } from "./IconButton";
import { NameDialog } from "./NameDialog";
import { Alert } from "./States";

/** The buttons that rename, copy, archive and delete a network or a run. */
export function Housekeeping(props: {
  noun: "network" | "run";
  item: { name: string; archived: boolean };
  copying: string;
  deleting: ComponentChildren;
  amend: (amendment: Schema["RunAmendment"]) => Promise<unknown>;
  copy: (name: string) => Promise<unknown>;
  remove?: () => Promise<unknown>;
}) {
  const { noun, amend } = props;
  const { name, archived } = props.item;
  const [dialog, setDialog] = useState<"rename" | "copy" | "delete">();
  const close = () => setDialog(undefined);
  const archive = useAction(() => amend({ archived: !archived }));
  if (!useMayPlan()) return null;
  return (
    <div class="housekeeping">
      <IconButton icon={Pencil} label={`Rename this ${noun}`} onClick={() => setDialog("rename")} />
      <IconButton icon={Copy} label={`Copy this ${noun}`} onClick={() => setDialog("copy")} />
      <IconButton
        icon={archived ? ArchiveRestore : Archive}
        label={`${archived ? "Restore" : "Archive"} this ${noun}`}
        onClick={archive.run}
      />
      {props.remove && (
        <IconButton
          icon={Trash2}
          label={`Delete this ${noun}`}
          onClick={() => setDialog("delete")}
        />
      )}
      <Alert error={archive.error} />
      {dialog === "rename" && (
        <NameDialog
          title={`Rename this ${noun}`}
          confirm="Rename"
          name={name}
          required={noun === "network"}
          act={(name) => amend({ name })}
          onClose={close}
        />
      )}
      {dialog === "copy" && (
        <NameDialog
          title={`Copy this ${noun}`}
          confirm="Copy"
          name={name && `${name.slice(0, 190)} (copy)`}
          note={props.copying}
          act={props.copy}
          onClose={close}
        />
      )}
      {dialog === "delete" && props.remove && (
        <ConfirmDialog verb="Delete" subject={`this ${noun}`} act={props.remove} onClose={close}>
          {props.deleting} This cannot be undone.
        </ConfirmDialog>
      )}
    </div>
  );
}
