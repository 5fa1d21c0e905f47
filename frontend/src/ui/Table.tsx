import type { ComponentChildren } from "preact";

/** A table that scrolls sideways where it must, by keyboard too. */
export function Table(props: {
  label: string;
  head: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has the focus
    <div class="table" tabIndex={0}>
      <table aria-label={props.label}>
        <thead>
          <tr>{props.head}</tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
    </div>
  );
}

/** Plain column headers. Those named in `numeric` are set to the right. */
export const headers = (labels: string[], numeric: string[] = []) =>
  labels.map((label) => (
    <th key={label} scope="col" class={numeric.includes(label) ? "numeric" : undefined}>
      {label}
    </th>
  ));
