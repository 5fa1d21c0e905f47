import { Printer } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useMayPlan } from "../accounts/me";
import * as calls from "../api/calls";
import type { Run } from "../api/client";
import { useLoad, useSettled } from "../api/hooks";
import { Blocks } from "../blocks/Blocks";
import { Controls } from "../blocks/Controls";
import { Await } from "../ui/States";
import { ForceSite } from "../whatifs/ForceSite";

/** One of the planner's views. Its controls live in the address, so that a link keeps them. */
export function PlanView({ run, name }: { run: Run; name: string }) {
  const { path, query, route } = useLocation();
  const [forcing, setForcing] = useState<{ site: string; idle: boolean }>();
  const mayPlan = useMayPlan();
  const positions = Object.entries(query).filter(([, value]) => /^\d{1,9}$/.test(value));
  const choices = Object.fromEntries(positions.map(([control, value]) => [control, Number(value)]));
  // A slider that is being dragged asks for a view only where it pauses.
  const key = useSettled(JSON.stringify(choices), 50);
  const view = useLoad(key, () => calls.view(run.id, name, choices));
  const choose = (control: string, value: number) =>
    route(`${path}?${new URLSearchParams({ ...query, [control]: `${value}` })}`, true);
  return (
    <Await loaded={view}>
      {({ controls, blocks }) => (
        <>
          <Controls controls={controls} given={query} onChange={choose}>
            {blocks.some((block) => block.type === "listing" && block.printable) && (
              <button type="button" class="button" onClick={() => window.print()}>
                <Printer size={16} />
                Print
              </button>
            )}
          </Controls>
          <Blocks
            blocks={blocks}
            units={run}
            stale={view.stale}
            onSite={mayPlan ? (site, idle) => setForcing({ site, idle }) : undefined}
          />
          {forcing && <ForceSite run={run} {...forcing} onClose={() => setForcing(undefined)} />}
        </>
      )}
    </Await>
  );
}
