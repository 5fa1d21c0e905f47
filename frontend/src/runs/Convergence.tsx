import * as calls from "../api/calls";
import { isActive, type Run } from "../api/client";
import { useLoad } from "../api/hooks";
import { Chart } from "../blocks/Chart";
import { Await } from "../ui/States";

const NOTE = "The best possible plan lies in the shaded gap. When the lines meet, it is proven.";

export function Convergence({ run }: { run: Run }) {
  const chart = useLoad(
    run.id,
    () => calls.convergence(run.id),
    () => isActive(run.state),
  );
  return (
    <Await loaded={chart}>
      {(block) => <Chart {...block} title="Best plan and bound" note={NOTE} />}
    </Await>
  );
}
