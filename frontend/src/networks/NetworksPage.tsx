import { FileSpreadsheet, Route, ShieldCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners, useMayPlan } from "../accounts/me";
import * as calls from "../api/calls";
import { isActive, type Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { useFinder } from "../ui/Finder";
import { Heading, Page } from "../ui/Page";
import { Alert, Await, Empty } from "../ui/States";
import { ChooseAgain, describeFiles, held } from "../uploads/DropZone";
import type { Mapping } from "../uploads/mapping";
import { RememberedMappings } from "../uploads/RememberedMappings";
import { Review } from "../uploads/Review";
import { NetworkList } from "./NetworkList";
import { Samples } from "./Samples";
import { Upload } from "./Upload";

type Doubtful = { files: File[]; seen: Schema["Preview"]; round: number };

const PAGE_SIZE = 10;
const STEPS = [
  [FileSpreadsheet, "Bring a spreadsheet", "Sites, demand and costs, as you keep them today."],
  [Route, "Press Solve", "Watch the search close in on the best plan."],
  [ShieldCheck, "Decide with proof", "Every plan is checked, and says how near the best it is."],
] as const;

function Welcome() {
  return (
    <div class="welcome">
      <div>
        <h1>From a spreadsheet to a proven plan</h1>
        <p>
          Chainwright plans your supply chain, and proves how close to the best each plan is. Start
          with a sample, or bring your own network.
        </p>
      </div>
      <ol class="steps">
        {STEPS.map(([Icon, title, text]) => (
          <li key={title}>
            <span class="emblem">
              <Icon size={22} />
            </span>
            <span>
              <b>{title}</b>
              <small>{text}</small>
            </span>
          </li>
        ))}
      </ol>
    </div>
  );
}

export function NetworksPage() {
  const { route } = useLocation();
  const mayPlan = useMayPlan();
  const finder = useFinder(PAGE_SIZE);
  const [sent, setSent] = useState("");
  const networks = useLoad(
    finder.key,
    async () => {
      const page = await calls.networks(finder.query);
      const { search, archived } = finder.query;
      const inArchive = async () =>
        (await calls.networks({ offset: 0, limit: 1, archived: true })).total;
      return { ...page, firstVisit: !(page.total || search || archived || (await inArchive())) };
    },
    (page) => page.items.some((network) => isActive(network.latest_run?.state)),
  );
  const [doubtful, setDoubtful] = useState<Doubtful>();
  const store = async (files: File[], mapping?: Mapping) =>
    route(`/networks/${(await calls.upload(files, mapping)).id}`);
  const upload = useAction(async (chosen: File[]) => {
    setSent(describeFiles(chosen));
    const files = await held(chosen);
    const { network, preview: seen } = await calls.receiveUpload(files);
    if (!seen) return route(`/networks/${network?.id}`);
    setDoubtful({ files, seen, round: (doubtful?.round ?? 0) + 1 });
    scrollTo(0, 0);
  });
  if (doubtful) {
    const { files, seen, round } = doubtful;
    const name = describeFiles(files);
    return (
      <Page key="review" title={`Check ${name}`}>
        <Heading
          title={`Check ${name}`}
          detail="Your corrections are remembered for the next file of this shape."
        >
          <button type="button" class="button" onClick={() => setDoubtful(undefined)}>
            Cancel
          </button>
          <ChooseAgain busy={upload.busy} onFiles={upload.run} />
        </Heading>
        <Alert error={upload.error} />
        <Review
          key={round}
          name={name}
          confirm="Import"
          preview={async (mapping) => (mapping ? calls.previewUpload(files, mapping) : seen)}
          marked={(mapping) => calls.markUpload(files, mapping)}
          store={(mapping) => store(files, mapping)}
        />
      </Page>
    );
  }
  return (
    <Page title="Networks">
      <Await loaded={networks}>
        {(page) => (
          <>
            {!page.firstVisit ? (
              <>
                <Heading
                  title="Networks"
                  detail={`Open one ${mayPlan ? "to solve it, or " : ""}to read its plans.`}
                />
                <NetworkList page={page} finder={finder} />
              </>
            ) : mayPlan ? (
              <Welcome />
            ) : (
              <>
                <Heading title="Networks" />
                <Empty icon={FileSpreadsheet} title="No networks yet">
                  <p>They appear here once a planner has added one.</p>
                </Empty>
              </>
            )}
            <ForPlanners>
              <div class="blocks">
                <Samples />
                <Upload reading={upload.busy ? sent : ""} onFiles={upload.run} />
              </div>
              <Alert error={upload.error} />
              <RememberedMappings />
            </ForPlanners>
          </>
        )}
      </Await>
    </Page>
  );
}
