import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { Alert, Spinner } from "./States";

/** A modal form, open for as long as it is rendered. */
export function Dialog(props: {
  title: string;
  confirm: string;
  danger?: boolean;
  state: { busy: boolean; error?: Error };
  onConfirm: (form: FormData) => void;
  onClose: () => void;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={props.onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          props.onConfirm(new FormData(event.currentTarget));
        }}
      >
        <header>
          <h2 id={titleId}>{props.title}</h2>
          <button type="button" class="icon-button" aria-label="Close" onClick={close}>
            <X size={18} />
          </button>
        </header>
        {props.children}
        <Alert error={props.state.error} />
        <footer>
          <button type="button" class="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" class={`button ${props.danger ? "danger" : "primary"}`}>
            {props.state.busy && <Spinner />}
            {props.confirm}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
