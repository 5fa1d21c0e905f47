import { useState } from "preact/hooks";
import type { Run, Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { heading } from "../format";
import { Choice } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Alert } from "../ui/States";
import * as calls from "./calls";
import { useTrying } from "./TryChanges";
import { StartingPoint } from "./WhatIfButton";

type Site = Schema["SiteStanding"];
type Props = { run: Run; site: string; idle: boolean; onClose: () => void };

/** The statuses that the site does not have yet, the likeliest wish first. */
function offers({ status, base_status, chosen }: Site, planner: string, idle: boolean) {
  const existing = base_status === "existing";
  const all: [status: string, title: string, help: string][] = [
    ["closed", "Force it out", "The plan must do without it."],
  ];
  if (!chosen) {
    all.push([
      base_status === "closed" ? "candidate" : base_status,
      "Bring it back",
      "It takes part again.",
    ]);
    return all.filter(([offer]) => offer !== status);
  }
  // In expansion a candidate would have to be built anew.
  if (!(existing && planner === "expansion")) {
    all.push(["candidate", "Free it", "The planner decides whether to use it."]);
  }
  all.push([existing ? "existing" : "open", "Force it in", "The plan must use it, at its cost."]);
  if (idle && status === "candidate") all.reverse();
  return all.filter(([offer]) => offer !== status);
}

function standing({ status, chosen }: Site) {
  if (status === "closed") return "It is closed in this plan.";
  if (!chosen) return "It takes part in this plan.";
  return status === "candidate"
    ? "The planner was free to use it."
    : "It is forced into this plan.";
}

function Form({ run, sites, onClose, idle, site: clicked }: Props & { sites: Site[] }) {
  const ordered = [...sites.filter((s) => s.chosen), ...sites.filter((s) => !s.chosen)];
  const [name, setName] = useState(clicked || ordered[0]?.site);
  const site = sites.find((one) => one.site === name);
  const trying = useTrying(run);
  const solve = useAction(async (form: FormData) => {
    if (!site) return onClose();
    const [value, where] = [`${form.get("status")}`, { site: [site.site] }];
    await trying("", [{ action: "set", table: "sites", column: "status", value, where }]);
  });
  return (
    <Dialog
      title="Force a site in or out"
      confirm={site ? "Solve again" : "Back to the plan"}
      state={solve}
      onConfirm={solve.run}
      onClose={onClose}
    >
      <label class="named">
        Site
        <select value={name} onChange={(event) => setName(event.currentTarget.value)}>
          {!site && <option value={name}>{name}</option>}
          {[...new Set(ordered.map(({ kind }) => kind))].map((kind) => (
            <optgroup key={kind} label={`${heading(kind)}s`}>
              {sites
                .filter((one) => one.kind === kind)
                .map((one) => (
                  <option key={one.site} value={one.site}>
                    {one.site}
                    {one.status !== "candidate" && ` (${one.status})`}
                  </option>
                ))}
            </optgroup>
          ))}
        </select>
      </label>
      {site ? (
        <>
          <fieldset class="choices" key={site.site}>
            <legend>{standing(site)}</legend>
            {offers(site, run.planner, idle && name === clicked).map(
              ([status, title, help], position) => (
                <Choice
                  key={status}
                  title={title}
                  help={help}
                  name="status"
                  value={status}
                  defaultChecked={position === 0}
                />
              ),
            )}
          </fieldset>
          <StartingPoint run={run} />
        </>
      ) : (
        <p>Every plan needs {name}. Choose another site.</p>
      )}
    </Dialog>
  );
}

export function ForceSite(props: Props) {
  const sites = useLoad(props.run.id, () => calls.sites(props.run.id));
  return sites.data ? <Form {...props} sites={sites.data} /> : <Alert error={sites.error} />;
}
