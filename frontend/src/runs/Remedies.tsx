import { FlaskConical } from "lucide-preact";
import { useLocation } from "preact-iso";
import { ForPlanners } from "../accounts/me";
import type { Run, Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { Alert, Spinner } from "../ui/States";
import { create } from "../whatifs/calls";
import { TryChanges } from "../whatifs/TryChanges";
import { startWhatIf } from "./again";

type Remedy = Schema["Remedy"];
const LONGEST_NAME = 200;

/** A limit among the run's options would override the what-if's, so it is eased as well. */
function TryWithOptions({ run, remedy }: { run: Run; remedy: Remedy }) {
  const { route } = useLocation();
  const trying = useAction(async () => {
    const whatIf = await create(run.network_id, {
      name: remedy.title.slice(0, LONGEST_NAME),
      changes: [...run.changes, ...remedy.changes],
      baseline: false,
    });
    const options = { ...run.options, ...remedy.options };
    const body =
      run.kind === "pareto"
        ? ({ ...options, kind: "pareto" } as const)
        : ({ ...options, kind: "solve" } as const);
    route(`/runs/${(await startWhatIf(whatIf.id, body)).id}`);
  });
  return (
    <ForPlanners>
      <button type="button" class="button" onClick={() => trying.run()}>
        {trying.busy ? <Spinner /> : <FlaskConical size={16} />}
        Try it
      </button>
      <Alert error={trying.error} />
    </ForPlanners>
  );
}

/** The ways to make an impossible network possible. `told` are the causes shown already. */
export function Remedies(props: { run: Run; remedies: Remedy[]; told: string[] }) {
  const { run, remedies, told } = props;
  return (
    <section class="card remedies" aria-labelledby="remedies">
      <div>
        <h2 id="remedies">
          {remedies.length > 1 ? "Each of these gives a plan" : "This gives a plan"}
        </h2>
        <ForPlanners>
          <p class="muted">Trying a remedy solves it as a what-if. Your network stays as it is.</p>
        </ForPlanners>
      </div>
      <ul>
        {remedies.map((remedy, position) => (
          <li key={remedy.title} aria-labelledby={`remedy-${position}`}>
            <div>
              <h3 id={`remedy-${position}`}>{remedy.title}</h3>
              {remedy.shortfalls
                .filter(({ message }) => !told.includes(message))
                .map(({ message }) => (
                  <p key={message} class="muted">
                    {message}
                  </p>
                ))}
              {remedy.smallest && <span class="badge good">Smallest shortfall, proven</span>}
            </div>
            {Object.keys(remedy.options).length ? (
              <TryWithOptions run={run} remedy={remedy} />
            ) : (
              <TryChanges run={run} name={remedy.title} changes={remedy.changes} />
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
