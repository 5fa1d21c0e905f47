import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { usePlanner } from "../api/catalogue";
import type { Run } from "../api/client";
import { useAction } from "../api/hooks";
import { Dialog } from "../ui/Dialog";
import {
  COMMON_OPTIONS,
  fieldsNamed,
  type OptionField,
  type Options,
  optionsFrom,
  shown,
} from "./options";

function Field({ name, field, initial }: { name: string; field: OptionField; initial: string }) {
  const [value, setValue] = useState(initial || Object.keys(field.choices ?? {})[0] || "");
  const id = `option-${name}`;
  const shared = {
    id,
    name,
    value,
    "aria-describedby": `${id}-help`,
    onInput: (event: Event) => setValue((event.target as HTMLInputElement).value),
  };
  return (
    <div>
      <label for={id}>{field.label}</label>
      {field.choices ? (
        <select {...shared}>
          {Object.entries(field.choices).map(([choice, title]) => (
            <option key={choice} value={choice}>
              {title}
            </option>
          ))}
        </select>
      ) : (
        <input {...shared} {...field.range} type="number" placeholder={field.blank} />
      )}
      <small id={`${id}-help`}>{field.help}</small>
    </div>
  );
}

/** Asks for a method and limits, starts a run with them, and opens it. */
export function OptionsDialog(props: {
  title: string;
  confirm: string;
  planner: string;
  initial?: Options;
  start: (options: Options) => Promise<Run>;
  onClose: () => void;
}) {
  const { route } = useLocation();
  const { methods } = usePlanner(props.planner);
  const [chosen, setChosen] = useState(props.initial?.method ?? "auto");
  const extras = methods.find(({ name }) => name === chosen)?.options ?? [];
  const start = useAction(async (form: FormData) => {
    route(`/runs/${(await props.start(optionsFrom(form))).id}`);
  });
  return (
    <Dialog {...props} state={start} onConfirm={start.run}>
      <fieldset class="choices">
        <legend>Method</legend>
        {methods.map(({ name, title, help }) => (
          <label key={name}>
            <input
              type="radio"
              name="method"
              value={name}
              checked={name === chosen}
              onChange={() => setChosen(name)}
            />
            <span>
              {title}
              <small>{help}</small>
            </span>
          </label>
        ))}
      </fieldset>
      <div class="fields">
        {fieldsNamed([...COMMON_OPTIONS, ...extras]).map(([name, field]) => (
          <Field
            key={name}
            name={name}
            field={field}
            initial={shown(props.initial?.[name], field)}
          />
        ))}
      </div>
    </Dialog>
  );
}
