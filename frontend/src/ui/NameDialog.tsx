import { useAction } from "../api/hooks";
import { Dialog } from "./Dialog";

export function NameDialog(props: {
  title: string;
  confirm: string;
  name: string;
  required?: boolean;
  note?: string;
  act: (name: string) => Promise<unknown>;
  onClose: () => void;
}) {
  const action = useAction((form: FormData) =>
    props.act(`${form.get("name")}`).then(props.onClose),
  );
  return (
    <Dialog {...props} state={action} onConfirm={action.run}>
      {props.note && <p>{props.note}</p>}
      <label class="named">
        Name
        <input
          type="text"
          name="name"
          defaultValue={props.name}
          required={props.required}
          maxLength={200}
          autofocus
        />
      </label>
    </Dialog>
  );
}
