import { Archive, ArchiveRestore, Copy, Pencil, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useMayPlan } from "../accounts/me";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Dialog } from "./Dialog";
import { IconButton } from "./IconButton";
import { Alert } from "./States";

function NameDialog(props: {
  title: string;
  confirm: string;
  name: string;
  required?: boolean;
  note?: string;
  act: (name: string) => Promise<unknown>;
  onClose: () => void;
}) {
  const action = useAction((form: FormData) =>
    props.act(`${form.get("name")}`).then(props.onClose),
  );
  return (
    <Dialog {...props} state={action} onConfirm={action.run}>
      {props.note && <p>{props.note}</p>}
      <label class="named">
        Name
        <input
          type="text"
          name="name"
          defaultValue={props.name}
          required={props.required}
          maxLength={200}
          autofocus
        />
      </label>
    </Dialog>
  );
}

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
  const remove = useAction(async () => props.remove?.());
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
      {dialog === "delete" && (
        <Dialog
          title={`Delete this ${noun}?`}
          confirm="Delete"
          danger
          state={remove}
          onConfirm={() => remove.run()}
          onClose={close}
        >
          <p>{props.deleting} This cannot be undone.</p>
        </Dialog>
      )}
    </div>
  );
}
