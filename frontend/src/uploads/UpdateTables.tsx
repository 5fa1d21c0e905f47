import { useState } from "preact/hooks";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Differences } from "../networks/Differences";
import { Choice } from "../ui/Choice";
import { Card } from "../ui/Page";
import { Alert } from "../ui/States";
import { ChooseAgain, DropZone, describeFiles, held } from "./DropZone";
import { Review } from "./Review";

const MODES = [
  ["replace", "Replace the table", "Rows that are not in the file are removed."],
  ["merge", "Merge the rows by key", "Other rows stay, and so do the values that you leave blank."],
] as const;

/** Takes newer tables for a network, shows what they change, and stores the next version. */
export function UpdateTables(props: { network: Schema["NetworkDetail"]; onStored: () => void }) {
  const { id, version } = props.network;
  const [chosen, setChosen] = useState<{ files: File[]; round: number }>();
  const [mode, setMode] = useState<calls.UpdateMode>("replace");
  const choose = useAction(async (files: File[]) =>
    setChosen({ files: await held(files), round: (chosen?.round ?? 0) + 1 }),
  );
  if (!chosen) {
    return (
      <Card
        title="Update tables from a file"
        note={`Bring only what is new, such as this month's demand. You see what changes before it becomes version ${version + 1}.`}
      >
        <DropZone prompt="Drop the newer tables here" reading="" onFiles={choose.run} />
        <Alert error={choose.error} />
      </Card>
    );
  }
  const { files, round } = chosen;
  return (
    <>
      <Card
        title={`Update from ${describeFiles(files)}`}
        tools={<ChooseAgain busy={choose.busy} onFiles={choose.run} />}
      >
        <fieldset class="choices modes" aria-label="How to update">
          {MODES.map(([name, title, help]) => (
            <Choice
              key={name}
              title={title}
              help={help}
              name="mode"
              checked={mode === name}
              onChange={() => setMode(name)}
            />
          ))}
        </fieldset>
        <Alert error={choose.error} />
      </Card>
      <Review
        key={round}
        question={mode}
        name={describeFiles(files)}
        confirm="Save as a new version"
        preview={(mapping) => calls.previewUpdate(id, mode, files, mapping)}
        marked={(mapping) => calls.markUpdate(id, mode, files, mapping)}
        store={(mapping, { based_on }) =>
          calls.update(id, { mode, based_on }, files, mapping).then(props.onStored)
        }
        objection={({ differences }) =>
          differences?.length
            ? undefined
            : "Nothing changes: the network holds these values already."
        }
      >
        {({ differences }) => differences && <Differences tables={differences} />}
      </Review>
    </>
  );
}
