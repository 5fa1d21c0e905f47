import type { ComponentChildren } from "preact";
import { useAction } from "../api/hooks";
import { Dialog } from "./Dialog";

/** Asks before something that cannot be undone. Its children say what will happen. */
export function ConfirmDialog(props: {
  verb: string;
  subject: string;
  act: () => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}) {
  const { verb, subject, onClose } = props;
  const action = useAction(() => props.act().then(onClose));
  return (
    <Dialog
      title={`${verb} ${subject}?`}
      confirm={verb}
      danger
      state={action}
      onConfirm={() => action.run()}
      onClose={onClose}
    >
      <p>{props.children}</p>
    </Dialog>
  );
}
