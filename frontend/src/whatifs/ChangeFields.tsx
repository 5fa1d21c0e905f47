import { X } from "lucide-preact";
import { useId } from "preact/hooks";
import type { Schema } from "../api/client";
import { heading, type Units, unitName } from "../format";
import { type Draft, type Lever, newDraft, WAYS, type Way } from "./drafts";

const STATUSES: Record<string, string> = {
  closed: "Closed",
  open: "Open",
  existing: "Open already",
  candidate: "The planner decides",
};
const KEYS: Record<string, string> = { site: "At", origin: "From", destination: "To" };

type Name = string | number;

function Picker(props: {
  name: string;
  options: Schema["Names"][];
  chosen: Name[];
  onChange: (chosen: Name[]) => void;
}) {
  const { name, chosen, onChange } = props;
  const id = useId();
  const all = name in KEYS ? "All sites" : `Every ${name}`;
  return (
    <div>
      <label for={id}>{KEYS[name] ?? heading(name)}</label>
      <select
        id={id}
        onChange={({ currentTarget }) => {
          onChange([...chosen, currentTarget.value]);
          currentTarget.value = "";
        }}
      >
        <option value="">{chosen.length ? "Add another…" : all}</option>
        {props.options.map((group) => (
          <optgroup key={group.heading} label={group.heading}>
            {group.names
              .filter((option) => !chosen.includes(option))
              .map((option) => (
                <option key={option} value={option}>
                  {option}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
      {chosen.length > 0 && (
        <div class="chips">
          {chosen.map((one) => (
            <button
              key={one}
              type="button"
              aria-label={`Remove ${one}`}
              onClick={() => {
                onChange(chosen.filter((other) => other !== one));
                document.getElementById(id)?.focus();
              }}
            >
              {one}
              <X size={13} />
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

function LeverChoice(props: { levers: Lever[]; chosen: Lever; onChange: (to: Lever) => void }) {
  const { levers } = props;
  const id = useId();
  const groupOf = (lever: Lever) => (lever.common ? "Common" : heading(lever.table));
  return (
    <div>
      <label for={id}>What</label>
      <select
        id={id}
        value={levers.indexOf(props.chosen)}
        onChange={(event) => props.onChange(levers[Number(event.currentTarget.value)] as Lever)}
      >
        {[...new Set(levers.map(groupOf))].map((group) => (
          <optgroup key={group} label={group}>
            {levers
              .filter((lever) => groupOf(lever) === group)
              .map((lever) => (
                <option key={lever.column + lever.table} value={levers.indexOf(lever)}>
                  {lever.title}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

function Amount(props: { draft: Draft; units: Units; onChange: (draft: Draft) => void }) {
  const { draft, onChange } = props;
  const { lever, way } = draft;
  const id = useId();
  const typed = (event: Event) =>
    onChange({ ...draft, amount: (event.target as HTMLInputElement).value });
  if (lever.choices.length) {
    return (
      <div>
        <label for={id}>Set to</label>
        <select id={id} value={draft.amount} onChange={typed}>
          {lever.choices.map((choice) => (
            <option key={choice} value={choice}>
              {STATUSES[choice] ?? heading(choice)}
            </option>
          ))}
        </select>
      </div>
    );
  }
  const own = lever.unit === "share" ? "from 0 to 1" : unitName(lever.unit, props.units);
  const unit = way === "up" || way === "down" ? "%" : way === "times" ? "" : own;
  return (
    <>
      <div>
        <label for={`${id}-way`}>How</label>
        <select
          id={`${id}-way`}
          value={way}
          onChange={(event) => onChange({ ...draft, way: event.currentTarget.value as Way })}
        >
          {Object.entries(WAYS).map(([name, title]) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </div>
      <div>
        <label for={id}>Amount{unit && ` (${unit})`}</label>
        <input id={id} type="number" step="any" required value={draft.amount} onInput={typed} />
      </div>
    </>
  );
}

/** What to change, how, and where. */
export function ChangeFields(props: {
  draft: Draft;
  offered: Schema["Levers"];
  units: Units;
  onChange: (draft: Draft) => void;
}) {
  const { draft, offered, onChange } = props;
  const filters = offered.filters.filter(({ table }) => table === draft.lever.table);
  const narrow = (key: string, names: Name[]) => {
    const where = Object.entries({ ...draft.where, [key]: names }).filter(([, to]) => to.length);
    onChange({ ...draft, where: Object.fromEntries(where) });
  };
  return (
    <>
      <div class="fields">
        <LeverChoice
          levers={offered.levers}
          chosen={draft.lever}
          onChange={(lever) => onChange(newDraft(lever, draft.key))}
        />
        <Amount {...props} />
      </div>
      {draft.lever.column !== "status" && <small>{draft.lever.help}</small>}
      <div class="fields">
        {[...new Set([...filters.map(({ key }) => key), ...Object.keys(draft.where)])].map(
          (key) => (
            <Picker
              key={key}
              name={key}
              options={filters.find((filter) => filter.key === key)?.options ?? []}
              chosen={draft.where[key] ?? []}
              onChange={(names) => narrow(key, names)}
            />
          ),
        )}
      </div>
    </>
  );
}
