import type { ComponentChildren } from "preact";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { duration, moment } from "../format";
import { Heading } from "../ui/Page";
import { limitsInWords } from "./aims";
import { methodTitle } from "./describe";
import { RunBadge } from "./RunBadge";

/** The heading of a run that has ended. */
export function RunHeading(props: {
  run: Run;
  title: ComponentChildren;
  children: ComponentChildren;
}) {
  const { run } = props;
  const planner = usePlanner(run.planner);
  const method = methodTitle(run, planner);
  const limits = limitsInWords(run, planner);
  const time = `${run.state === "stopped" ? "Stopped after " : ""}${duration(run.seconds)}`;
  const detail = (
    <>
      <RunBadge run={run} />
      <span>{[method, time, moment(run.created_at)].join(" · ")}</span>
      {limits && <span>With {limits}</span>}
    </>
  );
  return (
    <Heading long title={props.title} detail={detail}>
      {props.children}
    </Heading>
  );
}
