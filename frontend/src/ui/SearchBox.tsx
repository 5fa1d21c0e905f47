export function SearchBox(props: {
  label: string;
  value: string;
  onInput: (text: string) => void;
}) {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder="Search"
      maxLength={200}
      value={props.value}
      onInput={(event) => props.onInput(event.currentTarget.value)}
    />
  );
}
