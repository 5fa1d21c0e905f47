import { ChartScatter } from "lucide-preact";
import { useMayEnd } from "../accounts/me";
import { usePlanner } from "../api/catalogue";
import { isActive, type Run, type Schema } from "../api/client";
import { Note } from "../blocks/Blocks";
import { counted, duration } from "../format";
import { LiveHeading } from "../runs/LiveSearch";
import { RunDownloads, RunNotes } from "../runs/RunExtras";
import { RunHeading } from "../runs/RunHeading";
import { Empty } from "../ui/States";
import { DrawFront } from "./DrawFront";
import { Explorer } from "./Explorer";

type Props = { run: Run; front: Schema["FrontHeadline"]; tab?: string; onStopped: () => void };

function Drawing({ run, front, onStopped }: Props) {
  const stage = front.cells
    ? `${front.cells_done} of ${front.cells} cells searched`
    : "Finding the best of each objective";
  const time = `${duration(run.seconds)} of at most ${duration(run.options.time_limit ?? 0)}`;
  const found = front.plans ? `: ${counted(front.plans, "plan")} so far` : "…";
  return (
    <>
      <LiveHeading run={run} title={`Drawing the front${found}`} onStopped={onStopped}>
        {stage} · {time}.{useMayEnd(run.owner) && " Stop keeps the plans so far."}
      </LiveHeading>
      {run.message && <Note text={run.message} />}
    </>
  );
}

function Drawn({ run, front }: Props) {
  const [verdict, ...proof] = front.summary.split(/(?<=\.) /);
  const title = (
    <>
      {verdict} <span class="verdict-rest">{proof.join(" ")}</span>
    </>
  );
  return (
    <>
      <RunHeading run={run} title={title}>
        <RunDownloads run={run} workbook="Every plan with its tables, for Excel" />
        <DrawFront label="Draw again" network={run.network_id} planner={run.planner} again={run} />
      </RunHeading>
      <RunNotes run={run} kept="these are the plans that it had found" notes={front.notes} />
    </>
  );
}

/** The same page while the front is drawn and afterwards, so that nothing moves as it ends. */
export function Front(props: Props) {
  const { run, front, tab } = props;
  const { objectives } = usePlanner(run.planner);
  return (
    <>
      {isActive(run.state) ? <Drawing {...props} /> : <Drawn {...props} />}
      {front.plans ? (
        <Explorer run={run} objectives={objectives} tab={tab} />
      ) : (
        <Empty icon={ChartScatter} title="Looking for the first plan">
          <p>The ends of the front come first, and then the plans between them.</p>
        </Empty>
      )}
    </>
  );
}
