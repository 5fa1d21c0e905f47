import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Schema } from "../api/client";

type Props = { control: Schema["Control"]; value: number; onChange: (value: number) => void };

function Slider({ control, value, onChange }: Props) {
  return (
    <label class="control slider">
      <span>{control.label}</span>
      <input
        type="range"
        min={0}
        max={control.options.length - 1}
        value={value}
        aria-valuetext={control.options[value]}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <b aria-hidden="true">{control.options[value]}</b>
    </label>
  );
}

function Segments({ control, value, onChange }: Props) {
  const id = useId();
  return (
    <div class="control" role="radiogroup" aria-labelledby={id}>
      <span id={id}>{control.label}</span>
      <div class="segments">
        {control.options.map((option, position) => (
          <label key={option}>
            <input
              type="radio"
              name={id}
              checked={position === value}
              onChange={() => onChange(position)}
            />
            {option}
          </label>
        ))}
      </div>
    </div>
  );
}

function Select({ control, value, onChange }: Props) {
  return (
    <label class="control">
      <span>{control.label}</span>
      <select value={value} onChange={(event) => onChange(event.currentTarget.selectedIndex)}>
        {control.options.map((option, position) => (
          <option key={option} value={position}>
            {option}
          </option>
        ))}
      </select>
    </label>
  );
}

function widgetFor({ kind, options }: Schema["Control"]) {
  if (kind === "slider") return Slider;
  return options.length <= 6 && options.join("").length <= 56 ? Segments : Select;
}

/** `given` is what the address asks for, which is ahead of the server's answer while it loads. */
export function Controls(props: {
  controls: Schema["Control"][];
  given: Record<string, string>;
  onChange: (name: string, value: number) => void;
  children?: ComponentChildren;
}) {
  if (!props.controls.length && !props.children) return null;
  return (
    <div class="controls">
      {props.controls.map((control) => {
        const Widget = widgetFor(control);
        const asked = Number(props.given[control.name]);
        return (
          <Widget
            key={control.name}
            control={control}
            value={asked in control.options ? asked : control.chosen}
            onChange={(value) => props.onChange(control.name, value)}
          />
        );
      })}
      {props.children && <div class="actions">{props.children}</div>}
    </div>
  );
}
