import { ArrowRight, MapPinned } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import * as calls from "../api/calls";
import { useAction, useLoad } from "../api/hooks";
import { heading } from "../format";
import { Card } from "../ui/Page";
import { Alert, Spinner } from "../ui/States";

export function Samples() {
  const { route } = useLocation();
  const samples = useLoad("samples", calls.samples);
  const [chosen, setChosen] = useState("");
  const add = useAction(async (name: string) => {
    setChosen(name);
    route(`/networks/${(await calls.addSample(name)).id}`);
  });
  return (
    <Card
      title="Try a sample"
      note="The samples are generated data. No real company is behind them."
      width="half"
    >
      <Alert error={samples.error ?? add.error} />
      <div class="samples">
        {samples.data?.map((sample) => (
          <button
            key={sample.name}
            type="button"
            class="sample"
            onClick={() => add.run(sample.name)}
          >
            <span class="emblem">
              <MapPinned size={22} />
            </span>
            <span>
              <b>{sample.title}</b> <span class="badge">{heading(sample.planner)}</span>
              <small>{sample.description}</small>
            </span>
            {add.busy && chosen === sample.name ? <Spinner /> : <ArrowRight size={18} />}
          </button>
        ))}
      </div>
    </Card>
  );
}
