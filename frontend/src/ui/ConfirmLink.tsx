import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../api/hooks";
import { Dialog } from "./Dialog";

/** A row's action that cannot be undone, and so asks first. Its children say what will happen. */
export function ConfirmLink(props: {
  verb: string;
  subject: string;
  act: () => Promise<unknown>;
  children: ComponentChildren;
}) {
  const [asking, setAsking] = useState(false);
  const close = () => setAsking(false);
  const action = useAction(() => props.act().then(close));
  const label = `${props.verb} ${props.subject}`;
  return (
    <>
      <button type="button" class="link" aria-label={label} onClick={() => setAsking(true)}>
        {props.verb}
      </button>
      {asking && (
        <Dialog
          title={`${label}?`}
          confirm={props.verb}
          danger
          state={action}
          onConfirm={() => action.run()}
          onClose={close}
        >
          <p>{props.children}</p>
        </Dialog>
      )}
    </>
  );
}
