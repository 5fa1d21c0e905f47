import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { Dialog } from "../ui/Dialog";
import { Fields, MethodChoice } from "./Fields";
import { aimOptions, COMMON_OPTIONS, type Options, optionsFrom } from "./options";

/** Asks for an aim, a method and limits, starts a run with them, and opens it. */
export function OptionsDialog(props: {
  title: string;
  confirm: string;
  planner: string;
  initial?: Options;
  start: (options: Options) => Promise<Run>;
  onClose: () => void;
}) {
  const { route } = useLocation();
  const planner = usePlanner(props.planner);
  const [chosen, setChosen] = useState(props.initial?.method ?? "auto");
  const extras = planner.methods.find(({ name }) => name === chosen)?.options ?? [];
  const start = useAction(async (form: FormData) => {
    route(`/runs/${(await props.start(optionsFrom(form))).id}`);
  });
  return (
    <Dialog {...props} state={start} onConfirm={start.run}>
      <Fields names={aimOptions(planner)} initial={props.initial} />
      <MethodChoice methods={planner.methods} chosen={chosen} onChange={setChosen} />
      <Fields names={[...COMMON_OPTIONS, ...extras]} initial={props.initial} />
    </Dialog>
  );
}
