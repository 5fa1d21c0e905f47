import { Users } from "lucide-preact";
import type { Schema } from "../api/client";
import { counted } from "../format";
import { Differences } from "../networks/Differences";
import type { Edit } from "./drafts";

const LISTED = 8;

const inWords = ({ table, key }: Schema["Clash"]) =>
  `${table.replaceAll("_", " ")}: ${Object.values(key).join(", ") || "all"}`;

/** What someone else saved first, and the ways to go on without losing either's work. */
export function Conflict(props: {
  carried: Schema["CarriedEdit"];
  onSave: (edit: Edit) => void;
  onClose: () => void;
}) {
  const { clashes, differences, keeping_mine: mine, keeping_theirs: theirs } = props.carried;
  const choice = (label: string, edit: Schema["Edit"], tone = "") => (
    <button type="button" class={`button ${tone}`} onClick={() => props.onSave(edit as Edit)}>
      {label}
    </button>
  );
  return (
    <>
      <div class="callout wary conflict" role="alert">
        <Users size={18} />
        <div>
          <p>
            <b>Version {mine.based_on} was saved while you were editing.</b> Your edits are not
            saved yet.{" "}
            {clashes.length
              ? `You both changed ${counted(clashes.length, "row")}. Choose whose to keep: all other changes are kept either way.`
              : "Its changes, shown below, are to other rows than yours."}
          </p>
          {clashes.length > 0 && (
            <ul>
              {[...new Set(clashes.map(inWords))].slice(0, LISTED).map((words) => (
                <li key={words}>{words}</li>
              ))}
              {clashes.length > LISTED && <li>and more</li>}
            </ul>
          )}
          <div class="actions">
            {clashes.length > 0 && choice("Keep theirs and save", theirs)}
            {clashes.length > 0 && choice("Keep mine and save", mine)}
            {!clashes.length && choice(`Save on top of version ${mine.based_on}`, mine, "primary")}
            <button type="button" class="button" onClick={props.onClose}>
              Back to editing
            </button>
          </div>
        </div>
      </div>
      <Differences tables={differences} />
    </>
  );
}
