import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { ConfirmDialog } from "./ConfirmDialog";

/** A row's action that cannot be undone, and so asks first. Its children say what will happen. */
export function ConfirmLink(props: {
  verb: string;
  subject: string;
  act: () => Promise<unknown>;
  children: ComponentChildren;
}) {
  const [asking, setAsking] = useState(false);
  const label = `${props.verb} ${props.subject}`;
  return (
    <>
      <button type="button" class="link" aria-label={label} onClick={() => setAsking(true)}>
        {props.verb}
      </button>
      {asking && <ConfirmDialog {...props} onClose={() => setAsking(false)} />}
    </>
  );
}
