import { Plus, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import type { Units } from "../format";
import { Dialog } from "../ui/Dialog";
import { Alert } from "../ui/States";
import { ChangeFields } from "./ChangeFields";
import * as calls from "./calls";
import { changeOf, type Draft, draftOf, type Kept, type Lever, newDraft } from "./drafts";
import { Preview } from "./Preview";

export function NameField({ initial, blank }: { initial?: string; blank: string }) {
  return (
    <label class="named">
      Name
      <input type="text" name="name" maxLength={200} defaultValue={initial} placeholder={blank} />
    </label>
  );
}

type Props = {
  title: string;
  confirm: string;
  network: string;
  units: Units;
  initial?: Pick<calls.WhatIf, "name" | "changes" | "changes_in_words">;
  /** Changes that come first, and are not edited here. */
  after?: calls.Change[];
  save: (name: string, changes: calls.Change[], form: FormData) => Promise<unknown>;
  onClose: () => void;
  children?: ComponentChildren;
};

function Form({ offered, ...props }: Props & { offered: Schema["Levers"] }) {
  const { initial } = props;
  const blank = () => newDraft(offered.levers[0] as Lever);
  const [drafts, setDrafts] = useState<(Draft | Kept)[]>(
    () => initial?.changes.map((change) => draftOf(change, offered.levers)) ?? [blank()],
  );
  const changes = drafts.flatMap((draft) => changeOf(draft) ?? []);
  const save = useAction((form: FormData) => props.save(`${form.get("name")}`, changes, form));
  // A name that only repeats the changes would be wrong once they are edited.
  const ownName = initial?.name === initial?.changes_in_words.join("; ") ? "" : initial?.name;
  return (
    <Dialog {...props} state={save} onConfirm={save.run}>
      <div class="builder">
        {drafts.map((draft, position) => (
          <fieldset key={draft.key} aria-label={`Change ${position + 1}`}>
            <div>
              {"change" in draft ? (
                <p>{initial?.changes_in_words[initial.changes.indexOf(draft.change)]}</p>
              ) : (
                <ChangeFields
                  draft={draft}
                  offered={offered}
                  units={props.units}
                  onChange={(to) => setDrafts(drafts.map((one) => (one === draft ? to : one)))}
                />
              )}
            </div>
            {drafts.length > 1 && (
              <button
                type="button"
                class="icon-button"
                aria-label={`Drop change ${position + 1}`}
                title="Drop this change"
                onClick={() => setDrafts(drafts.filter((one) => one !== draft))}
              >
                <Trash2 size={16} />
              </button>
            )}
          </fieldset>
        ))}
        <button type="button" class="button" onClick={() => setDrafts([...drafts, blank()])}>
          <Plus size={16} />
          Add a change
        </button>
        <Preview network={props.network} changes={[...(props.after ?? []), ...changes]} />
        <NameField initial={ownName} blank="The changes, in words" />
        {props.children}
      </div>
    </Dialog>
  );
}

/** Puts a list of changes together from what the network offers. */
export function Builder(props: Props) {
  const offered = useLoad(props.network, () => calls.levers(props.network));
  if (offered.data) return <Form {...props} offered={offered.data} />;
  return <Alert error={offered.error} />;
}
