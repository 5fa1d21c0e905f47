import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { Facts } from "../blocks/Blocks";
import { cell, moment, number } from "../format";
import { Card } from "../ui/Page";
import { Convergence } from "./Convergence";
import { methodTitle, searchFacts } from "./describe";
import { aimOptions, COMMON_OPTIONS, fieldsNamed, type Options, shown } from "./options";

/** How the search went, and all that is needed to repeat it. */
export function SearchDetails({ run }: { run: Run }) {
  const planner = usePlanner(run.planner);
  const extras = planner.methods.find(({ name }) => name === run.options.method)?.options ?? [];
  const given: Options = run.options;
  const names = [...aimOptions(planner), ...COMMON_OPTIONS, ...(run.front ? ["grid"] : extras)];
  const options = fieldsNamed(names).map(([name, field]) => {
    const value = shown(given[name], field);
    const grouped = value && name !== "seed" ? cell(Number(value), "number", run, true) : value;
    return [field.label, (field.choices ? field.choices[value] : grouped) || field.blank] as const;
  });
  const software = Object.entries(run.libraries).map((library) => library.join(" "));
  const details = [
    ["Method", methodTitle(run, planner)],
    ...options,
    ["Iterations made", number(run.progress?.iteration ?? 0)],
    ["Started", moment(run.started_at ?? run.created_at)],
    ["Network version", run.version],
    [
      run.kind === "point" ? "Found by" : "Goes on from",
      run.parent_id && <a href={`/runs/${run.parent_id}`}>An earlier run</a>,
    ],
    ["Software", software.join(", ")],
  ] as const;
  return (
    <div class="blocks">
      {run.progress && <Facts facts={searchFacts(run, planner)} />}
      {run.progress && <Convergence run={run} />}
      <Card title="Run details">
        <dl class="properties">
          {details
            .filter(([, value]) => value)
            .map(([label, value]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
        </dl>
      </Card>
    </div>
  );
}
