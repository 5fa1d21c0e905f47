type Input = {
  name: string;
  value?: string;
  checked?: boolean;
  defaultChecked?: boolean;
  onChange?: () => void;
};

/** A radio button with a line of help, for a `choices` fieldset. */
export function Choice({ title, help, ...input }: Input & { title: string; help: string }) {
  return (
    <label>
      <input type="radio" {...input} />
      <span>
        {title}
        <small>{help}</small>
      </span>
    </label>
  );
}
