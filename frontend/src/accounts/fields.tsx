import { useId } from "preact/hooks";

const SHORTEST_PASSWORD = 12;

export const textOf = (form: FormData, name: string) => `${form.get(name) ?? ""}`;

export function NameField(props: { initial?: string; own?: boolean }) {
  return (
    <label class="named">
      Name
      <input
        type="text"
        name="name"
        required
        maxLength={64}
        defaultValue={props.initial}
        autocomplete={props.own ? "username" : "off"}
        autocapitalize="none"
        spellcheck={false}
      />
    </label>
  );
}

export function PasswordField(props: { label: string; name: string; fresh?: boolean }) {
  const id = useId();
  return (
    <div class="named">
      <label for={id}>{props.label}</label>
      <input
        id={id}
        type="password"
        name={props.name}
        required
        minLength={props.fresh ? SHORTEST_PASSWORD : undefined}
        maxLength={256}
        autocomplete={props.fresh ? "new-password" : "current-password"}
        aria-describedby={props.name === "password" && props.fresh ? `${id}-help` : undefined}
      />
      {props.name === "password" && props.fresh && (
        <small id={`${id}-help`}>At least {SHORTEST_PASSWORD} characters.</small>
      )}
    </div>
  );
}

export function NewPasswordFields() {
  return (
    <>
      <PasswordField label="New password" name="password" fresh />
      <PasswordField label="New password once more" name="again" fresh />
    </>
  );
}

export function newPasswordOf(form: FormData): string {
  if (form.get("password") !== form.get("again")) throw new Error("The two new passwords differ.");
  return textOf(form, "password");
}
