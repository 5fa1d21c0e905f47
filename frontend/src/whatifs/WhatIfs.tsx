import { FlaskConical, GitCompareArrows, Landmark, Play, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { ForPlanners, useMayPlan } from "../accounts/me";
import { run as getRun } from "../api/calls";
import { ApiError, isActive, type Schema } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { ConfirmDialog } from "../ui/ConfirmDialog";
import { Pager } from "../ui/Pager";
import { Alert, Await, Empty, Spinner } from "../ui/States";
import { Baseline } from "./Baseline";
import { Builder } from "./Builder";
import * as calls from "./calls";
import { comparable, type Deed, needsSolving, WhatIfCard } from "./WhatIfCard";

type Network = Schema["NetworkDetail"];
type WhatIf = calls.WhatIf;
type Editing = { form: "changes" | "baseline"; edited?: WhatIf; copied?: WhatIf };

const PAGE_SIZE = 20;
const MOST_COMPARED = 8;

function Editor(props: Editing & { network: Network; onClose: () => void }) {
  const { network, edited, copied, onClose } = props;
  // Once stored it is revised, so that a second try after a failed solve makes no twin.
  const [stored, setStored] = useState(edited);
  async function save(name: string, changes: calls.Change[]) {
    const baseline = props.form === "baseline" || !!edited?.baseline;
    const given = { name, changes, baseline };
    const saving = stored
      ? calls.revise(stored.id, { ...given, revision: stored.revision })
      : calls.create(network.id, given);
    const whatIf = await saving.catch((error) => {
      if (!(error instanceof ApiError && [404, 409].includes(error.problem.status))) throw error;
      setStored(undefined);
      throw new Error(
        "Somebody has changed or deleted this what-if since you opened it, and nothing was stored. " +
          "Save again to keep yours as a new what-if.",
      );
    });
    setStored(whatIf);
    if (needsSolving(whatIf)) await calls.solveWithBase(whatIf);
    onClose();
  }
  if (props.form === "baseline") return <Baseline {...props} save={save} />;
  const automatic = copied?.name === copied?.changes_in_words.join("; ");
  const copy =
    copied && (automatic ? copied : { ...copied, name: `${copied.name.slice(0, 193)} (copy)` });
  return (
    <Builder
      title={edited ? "Edit the what-if" : "New what-if"}
      confirm="Save and solve"
      network={network.id}
      units={network}
      initial={edited ?? copy}
      save={save}
      onClose={onClose}
    />
  );
}

/** Goes to the comparison of some runs once the first, which is the base's, has ended. */
function useComparing() {
  const { route } = useLocation();
  const [ids, setIds] = useState<string[]>([]);
  const base = useLoad(
    ids.join(),
    async (signal) => {
      const run = ids[0] ? await getRun(ids[0]) : null;
      if (run && !isActive(run.state) && !signal.aborted) route(`/compare?runs=${ids}`);
      return run;
    },
    (run) => isActive(run?.state),
  );
  return { waiting: ids.length > 0 && !base.error, error: base.error, compare: setIds };
}

export function WhatIfs({ network }: { network: Network }) {
  const [offset, setOffset] = useState(0);
  const [editing, setEditing] = useState<Editing>();
  const [deleting, setDeleting] = useState<WhatIf>();
  const comparing = useComparing();
  const page = useLoad(
    `${offset}`,
    () => calls.list(network.id, { offset, limit: PAGE_SIZE }),
    ({ items }) => items.some((w) => isActive(w.latest_run?.state) || isActive(w.base_run?.state)),
  );
  const work = useAction((job: () => Promise<unknown>) => job().finally(page.reload));
  const items = page.data?.items ?? [];
  const mayPlan = useMayPlan();
  const solved = items.filter((whatIf) => comparable(whatIf, mayPlan));
  const ready = solved.slice(0, MOST_COMPARED - 1);

  const solveAll = async () => {
    const all = await calls.list(network.id, { offset: 0, limit: 1000 });
    for (const whatIf of all.items.filter(needsSolving)) await calls.solveWithBase(whatIf);
  };
  const compare = async (some: WhatIf[]) => {
    const base = await calls.solveBase(some[0] as WhatIf);
    comparing.compare([base.id, ...some.flatMap(({ latest_run }) => latest_run?.id ?? [])]);
  };
  const deeds = (whatIf: WhatIf): Record<Deed, () => void> => ({
    solve: () => work.run(() => calls.solveWithBase(whatIf)),
    compare: () => work.run(() => compare([whatIf])),
    edit: () => setEditing({ form: whatIf.baseline ? "baseline" : "changes", edited: whatIf }),
    duplicate: () => setEditing({ form: "changes", copied: whatIf }),
    delete: () => setDeleting(whatIf),
  });
  const close = () => {
    // The last what-if of a page takes the page with it.
    if (deleting && items.length === 1) setOffset(Math.max(0, offset - PAGE_SIZE));
    setEditing(undefined);
    setDeleting(undefined);
    page.reload();
  };

  return (
    <>
      <div class="actions what-if-actions">
        <ForPlanners>
          <button
            type="button"
            class="button primary"
            onClick={() => setEditing({ form: "changes" })}
          >
            <Plus size={16} />
            New what-if
          </button>
          <button type="button" class="button" onClick={() => setEditing({ form: "baseline" })}>
            <Landmark size={16} />
            As-is baseline
          </button>
          {items.some(needsSolving) && (
            <button type="button" class="button" onClick={() => work.run(solveAll)}>
              <Play size={16} />
              Solve all that are out of date
            </button>
          )}
        </ForPlanners>
        {ready.length > 1 && (
          <button type="button" class="button" onClick={() => work.run(() => compare(ready))}>
            <GitCompareArrows size={16} />
            Compare {ready.length < solved.length ? `the first ${ready.length}` : "all"}
          </button>
        )}
      </div>
      <Alert error={work.error ?? comparing.error} />
      {comparing.waiting && (
        <p class="callout" role="status">
          <Spinner />
          The comparison opens as soon as the base has its plan.
        </p>
      )}
      <Await loaded={page}>
        {(shown) =>
          shown.total ? (
            <>
              {shown.items.map((whatIf) => (
                <WhatIfCard key={whatIf.id} whatIf={whatIf} act={(deed) => deeds(whatIf)[deed]()} />
              ))}
              <Pager {...shown} onMove={setOffset} />
            </>
          ) : (
            <Empty icon={FlaskConical} title="No what-ifs yet">
              <p>
                Ask what happens if demand rises, a site closes or freight gets dearer. A what-if
                leaves the network as it is, and follows it when it is updated. An as-is baseline
                shows what the optimised plan saves against today.
              </p>
            </Empty>
          )
        }
      </Await>
      {editing && <Editor {...editing} network={network} onClose={close} />}
      {deleting && (
        <ConfirmDialog
          verb="Delete"
          subject="this what-if"
          act={() => calls.remove(deleting.id)}
          onClose={close}
        >
          “{deleting.name}” will be deleted. Its runs stay on the Runs tab.
        </ConfirmDialog>
      )}
    </>
  );
}
