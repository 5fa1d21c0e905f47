import { useState } from "preact/hooks";
import type { Schema } from "../api/client";
import { Choice } from "../ui/Choice";
import { fieldsNamed, type OptionField, type Options, shown } from "./options";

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

/** The fields of some options, for `optionsFrom` to read. */
export function Fields({ names, initial }: { names: string[]; initial?: Options }) {
  if (!names.length) return null;
  return (
    <div class="fields">
      {fieldsNamed(names).map(([name, field]) => (
        <Field key={name} name={name} field={field} initial={shown(initial?.[name], field)} />
      ))}
    </div>
  );
}

export function MethodChoice(props: {
  methods: Schema["Offer"][];
  chosen: string;
  onChange: (name: string) => void;
}) {
  return (
    <fieldset class="choices">
      <legend>Method</legend>
      {props.methods.map(({ name, title, help }) => (
        <Choice
          key={name}
          title={title}
          help={help}
          name="method"
          value={name}
          checked={name === props.chosen}
          onChange={() => props.onChange(name)}
        />
      ))}
    </fieldset>
  );
}
