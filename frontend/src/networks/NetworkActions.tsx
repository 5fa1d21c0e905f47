import { Play, SlidersHorizontal } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { forgetDraft } from "../editor/drafts";
import { DrawFront } from "../fronts/DrawFront";
import { OptionsDialog } from "../runs/OptionsDialog";
import { DownloadMenu } from "../ui/DownloadMenu";
import { Housekeeping } from "../ui/Housekeeping";
import { Alert, Spinner } from "../ui/States";

/** The downloads of a network, or of one of its versions. */
export function networkFiles(path: string) {
  const file = (format: string) => `/api/v1/networks/${path}/export?format=${format}`;
  return [
    { title: "Workbook", note: "To edit in Excel, and add again", href: file("xlsx") },
    { title: "CSV files", note: "A zip, with a file for each table", href: file("zip") },
    { title: "JSON", note: "For scripts and the API", href: file("json") },
  ];
}

export function NetworkActions(props: { network: Schema["NetworkDetail"]; onAmended: () => void }) {
  const { network } = props;
  const { route } = useLocation();
  const severalAims = usePlanner(network.planner).objectives.length > 0;
  const [advanced, setAdvanced] = useState(false);
  const start = (options: Schema["Options"]) => calls.solve(network.id, options);
  const solve = useAction(async () => route(`/runs/${(await start({})).id}`));
  async function remove() {
    await calls.deleteNetwork(network.id);
    forgetDraft(network.id);
    route("/", true);
  }
  return (
    <>
      <Housekeeping
        noun="network"
        item={network}
        copying="The copy has the latest version and the what-ifs, but no runs."
        deleting={
          <>
            <b>{network.name}</b> will be deleted, with all its runs and plans.
          </>
        }
        amend={(amendment) => calls.amendNetwork(network.id, amendment).then(props.onAmended)}
        copy={async (name) =>
          route(`/networks/${(await calls.copyNetwork(network.id, { name })).id}`)
        }
        remove={remove}
      />
      <DownloadMenu files={networkFiles(network.id)} />
      <ForPlanners>
        <button type="button" class="button" onClick={() => setAdvanced(true)}>
          <SlidersHorizontal size={16} />
          {severalAims ? "Objective and limits" : "Advanced"}
        </button>
        {severalAims && <DrawFront network={network.id} planner={network.planner} />}
        <button type="button" class="button primary" onClick={() => solve.run()}>
          {solve.busy ? <Spinner /> : <Play size={16} fill="currentColor" />}
          Solve
        </button>
      </ForPlanners>
      <Alert error={solve.error} />
      {advanced && (
        <OptionsDialog
          title={severalAims ? "Objective, method and limits" : "Method and limits"}
          confirm="Solve"
          planner={network.planner}
          start={start}
          onClose={() => setAdvanced(false)}
        />
      )}
    </>
  );
}
