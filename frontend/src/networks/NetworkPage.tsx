import { CircleCheck, History, Pencil, TriangleAlert } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useMayPlan } from "../accounts/me";
import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { Blocks } from "../blocks/Blocks";
import { preloadPlotly } from "../blocks/plotly";
import { useDraft } from "../editor/drafts";
import { Editor } from "../editor/Editor";
import { Experiments } from "../experiments/Experiments";
import { counted } from "../format";
import { hasPlan } from "../runs/describe";
import { Heading, Page } from "../ui/Page";
import { Await, Empty } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { UpdateTables } from "../uploads/UpdateTables";
import { WhatIfs } from "../whatifs/WhatIfs";
import { NetworkActions } from "./NetworkActions";
import { NetworkTables } from "./NetworkTables";
import { Problems } from "./Problems";
import { RunList } from "./RunList";
import { Versions } from "./Versions";

type Network = Schema["NetworkDetail"];

function Overview({ network }: { network: Network }) {
  const overview = useLoad(network.id, () => calls.overview(network.id));
  const warnings = network.report.problems.filter((p) => p.severity === "warning").length;
  const run = network.latest_run;
  const outdated = run?.version !== network.version;
  const result = run?.front?.plans ? run.front : run && hasPlan(run) && run.plan;
  return (
    <>
      {warnings > 0 && (
        <p class="callout wary">
          <TriangleAlert size={18} />
          <span>
            Reading this network gave {counted(warnings, "warning")}.{" "}
            <a href={`/networks/${network.id}/problems`}>See what looks wrong</a>
          </span>
        </p>
      )}
      {run && result && (
        <p class={outdated ? "callout" : "callout good"}>
          {outdated ? <History size={18} /> : <CircleCheck size={18} />}
          <span>
            {outdated && `The network has changed since version ${run.version} was solved: `}
            {result.summary}{" "}
            <a href={`/runs/${run.id}`}>Open the latest {run.front ? "front" : "plan"}</a>
          </span>
        </p>
      )}
      <Await loaded={overview}>{({ blocks }) => <Blocks blocks={blocks} units={network} />}</Await>
    </>
  );
}

function Content({ network, tab, table }: { network: Network; tab: string; table?: string }) {
  if (tab === "tables") return <NetworkTables network={network} table={table ?? "sites"} />;
  if (tab === "runs") return <RunList network={network} />;
  if (tab === "what-ifs") return <WhatIfs network={network} />;
  if (tab === "experiments") return <Experiments network={network} />;
  if (tab === "overview") return <Overview network={network} />;
  if (network.report.problems.length) return <Problems {...network.report} />;
  return (
    <Empty icon={CircleCheck} title="No problems found">
      <p>Every table was read, and nothing in them looks wrong.</p>
    </Empty>
  );
}

type Address = { tab?: string; table?: string };

function Loaded({
  network,
  reload,
  ...address
}: Address & { network: Network; reload: () => void }) {
  const { route } = useLocation();
  const planner = usePlanner(network.planner);
  const mayPlan = useMayPlan();
  const here = `/networks/${network.id}`;
  const problems = network.report.problems.length;
  const [unsaved] = useDraft(network).tables;
  const table = address.tab === "tables" && address.table ? `/${address.table}` : "";
  const tabs = [
    { name: "overview", title: "Overview", href: here },
    { name: "tables", title: "Tables", href: `${here}/tables` },
    { name: "edit", title: "Edit", href: `${here}/edit${table}` },
    { name: "update", title: "Update", href: `${here}/update` },
    { name: "problems", title: "Problems", href: `${here}/problems`, count: problems },
    { name: "history", title: "History", href: `${here}/history` },
    { name: "runs", title: "Runs", href: `${here}/runs`, apart: true },
    { name: "what-ifs", title: "What-ifs", href: `${here}/what-ifs` },
    { name: "experiments", title: "Sweeps and races", href: `${here}/experiments` },
  ].filter(({ name }) => mayPlan || !["edit", "update"].includes(name));
  const tab = tabs.find(({ name }) => name === address.tab)?.name ?? "overview";
  const detail = (
    <>
      <span class="badge">{planner.title}</span>
      {network.archived && <span class="badge wary">Archived</span>}
      {planner.question}
      {network.version > 1 && (
        <span>
          Version {network.version}: {network.note}
        </span>
      )}
    </>
  );
  return (
    <>
      <Heading title={network.name} detail={detail}>
        <NetworkActions network={network} onAmended={reload} />
      </Heading>
      <Tabs label="Views of the network" tabs={tabs} current={tab} />
      {unsaved && mayPlan && tab !== "edit" && (
        <p class="callout wary">
          <Pencil size={18} />
          <span>
            You have edits that are not saved, and no run will see them until they are.{" "}
            <a href={`${here}/edit/${unsaved}`}>Go back to them</a>
          </span>
        </p>
      )}
      {tab === "edit" ? (
        <Editor network={network} table={address.table} onStored={reload} />
      ) : tab === "history" ? (
        <Versions network={network} chosen={address.table} onStored={reload} />
      ) : tab === "update" ? (
        <UpdateTables
          network={network}
          onStored={() => {
            reload();
            route(here);
          }}
        />
      ) : (
        <Content key={network.version} network={network} tab={tab} table={address.table} />
      )}
    </>
  );
}

export function NetworkPage({ id, ...address }: Address & { id: string }) {
  const network = useLoad(id, () => calls.network(id));
  useEffect(preloadPlotly, []);
  return (
    <Page title={network.data?.name ?? "Network"} trail={[]}>
      <Await loaded={network}>
        {(data) => <Loaded network={data} reload={network.reload} {...address} />}
      </Await>
    </Page>
  );
}
