import { FileSpreadsheet, Route, ShieldCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { ApiError, isActive } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { Heading, Page } from "../ui/Page";
import { Alert, Await } from "../ui/States";
import { NetworkList } from "./NetworkList";
import { Refusal } from "./Problems";
import { Samples } from "./Samples";
import { Upload } from "./Upload";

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
  const [offset, setOffset] = useState(0);
  const [sent, setSent] = useState("");
  const networks = useLoad(
    `${offset}`,
    () => calls.networks({ offset, limit: PAGE_SIZE }),
    (page) => page.items.some((network) => isActive(network.latest_run?.state)),
  );
  const upload = useAction(async (files: File[]) => {
    setSent(files.length > 1 ? `${files.length} files` : `${files[0]?.name}`);
    route(`/networks/${(await calls.upload(files)).id}`);
  });
  const refusal = upload.error instanceof ApiError ? upload.error.problem : undefined;
  return (
    <Page title="Networks">
      <Await loaded={networks}>
        {(page) => (
          <>
            {page.total ? (
              <>
                <Heading title="Networks" detail="Open one to solve it, or to read its plans." />
                <NetworkList page={page} onMove={setOffset} />
              </>
            ) : (
              <Welcome />
            )}
            <div class="blocks">
              <Samples />
              <Upload reading={upload.busy ? sent : ""} onFiles={upload.run} />
            </div>
            {refusal?.problems ? (
              <Refusal file={sent} problems={refusal.problems} unlisted={refusal.unlisted ?? 0} />
            ) : (
              <Alert error={upload.error} />
            )}
          </>
        )}
      </Await>
    </Page>
  );
}
