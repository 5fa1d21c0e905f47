import { GitCompareArrows } from "lucide-preact";
import type { Run } from "../api/client";
import { useLoad } from "../api/hooks";
import { compareLink, partner } from "./calls";

/** Leads to the run's natural partner, or else to a comparison that waits for one. */
export function CompareWith({ run }: { run: Run }) {
  const { data } = useLoad(run.id, () => partner(run.id));
  return (
    <a class="button" href={compareLink(data?.runs ?? [run.id])}>
      <GitCompareArrows size={16} />
      {data?.title ? `Compare with ${data.title}` : "Compare"}
    </a>
  );
}
