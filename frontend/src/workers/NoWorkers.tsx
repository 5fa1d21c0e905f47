import { TriangleAlert } from "lucide-preact";
import { counted } from "../format";
import { useWorkers } from "./useWorkers";
import "./workers.css";

/** Says so when nothing can be solved. A failed call is for the page itself to report. */
export function NoWorkers() {
  const { data, error } = useWorkers(5000);
  if (error || !data || data.items.length > 0) return null;
  const waiting = data.queued + data.running;
  return (
    <p class="callout wary no-workers" role="status">
      <TriangleAlert size={18} />
      <span>
        <strong>No worker is running, so nothing is being solved.</strong>{" "}
        {waiting > 0
          ? `${counted(waiting, "run")} will start as soon as one is back.`
          : "New runs will wait in the queue."}{" "}
        Whoever looks after this server can start one with <code>chainwright worker</code>.
      </span>
    </p>
  );
}
