import { CircleCheck, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { NameField, NewPasswordFields, newPasswordOf, textOf } from "../accounts/fields";
import { useMe } from "../accounts/me";
import { ROLES, type Role } from "../accounts/roles";
import type { Schema } from "../api/client";
import { useAction } from "../api/hooks";
import { heading, moment } from "../format";
import { ConfirmLink } from "../ui/ConfirmLink";
import { Dialog } from "../ui/Dialog";
import { Alert } from "../ui/States";
import * as calls from "./calls";
import { Register, useRegister } from "./Register";

type User = Schema["User"];
type Asking = { about: "adding" } | { about: "role" | "password"; user: User };

const roleOf = (form: FormData) => textOf(form, "role") as Role;

function RoleChoice({ initial }: { initial: Role }) {
  return (
    <fieldset class="choices">
      <legend>Role</legend>
      {Object.entries(ROLES).map(([role, help]) => (
        <label key={role}>
          <input type="radio" name="role" value={role} defaultChecked={role === initial} />
          <span>
            {heading(role)}
            <small>{help}</small>
          </span>
        </label>
      ))}
    </fieldset>
  );
}

function UserDialog({ asking, onClose }: { asking: Asking; onClose: (news?: string) => void }) {
  const me = useMe();
  const save = useAction(async (form: FormData) => {
    if (asking.about === "adding") {
      const given = { name: textOf(form, "name"), password: newPasswordOf(form) };
      const { name } = await calls.addUser({ ...given, role: roleOf(form) });
      return onClose(`${name} can log in now.`);
    }
    const { name } = asking.user;
    if (asking.about === "password") {
      await calls.resetPassword(name, newPasswordOf(form));
      return onClose(`${name} has a new password, and is logged out everywhere.`);
    }
    const { role } = await calls.amendUser(name, { role: roleOf(form) });
    if (name === me.name && role !== me.role) location.assign("/");
    onClose(`The role of ${name} is now ${role}.`);
  });
  const shared = { state: save, onConfirm: save.run, onClose: () => onClose() };
  if (asking.about === "adding") {
    return (
      <Dialog title="Add an account" confirm="Add" {...shared}>
        <NameField />
        <NewPasswordFields />
        <RoleChoice initial="planner" />
      </Dialog>
    );
  }
  const { name, role } = asking.user;
  return asking.about === "role" ? (
    <Dialog title={`Change the role of ${name}`} confirm="Change" {...shared}>
      <RoleChoice initial={role} />
    </Dialog>
  ) : (
    <Dialog title={`Reset the password of ${name}`} confirm="Reset" {...shared}>
      <p>The account's logins end. To revoke its API tokens too, disable it and enable it again.</p>
      <NewPasswordFields />
    </Dialog>
  );
}

export function Users() {
  const register = useRegister(calls.users);
  const [asking, setAsking] = useState<Asking>();
  const [news, setNews] = useState<string>();
  function changed(told?: string) {
    setAsking(undefined);
    setNews(told);
    register.page.reload();
  }
  const disable = (name: string, disabled: boolean) =>
    calls.amendUser(name, { disabled }).then(() => changed());
  const enable = useAction((name: string) => disable(name, false));
  const link = (text: string, user: User, act: () => void) => (
    <button type="button" class="link" aria-label={`${text}: ${user.name}`} onClick={act}>
      {text}
    </button>
  );
  const add = (
    <button type="button" class="button primary" onClick={() => setAsking({ about: "adding" })}>
      <Plus size={16} />
      Add an account
    </button>
  );
  return (
    <>
      {news && (
        <p class="callout good" role="status">
          <CircleCheck size={18} />
          {news}
        </p>
      )}
      <Alert error={enable.error} />
      <Register
        title="Accounts"
        note="They are disabled, never deleted."
        register={register}
        tools={add}
        columns={["Name", "Role", "Last login", "Actions"]}
        empty="There are no accounts."
      >
        {(user) => (
          <tr key={user.name}>
            <td class="unbroken">
              {user.name} {user.disabled && <span class="badge wary">Disabled</span>}
            </td>
            <td>{heading(user.role)}</td>
            <td class="muted unbroken">
              {user.last_login_at ? moment(user.last_login_at) : "Never"}
            </td>
            <td class="row-actions">
              {link("Change role", user, () => setAsking({ about: "role", user }))}
              {link("Reset password", user, () => setAsking({ about: "password", user }))}
              {user.disabled ? (
                link("Enable", user, () => enable.run(user.name))
              ) : (
                <ConfirmLink
                  verb="Disable"
                  subject={user.name}
                  act={() => disable(user.name, true)}
                >
                  The account's logins end, and its API tokens are revoked. Its runs stay.
                </ConfirmLink>
              )}
            </td>
          </tr>
        )}
      </Register>
      {asking && <UserDialog asking={asking} onClose={changed} />}
    </>
  );
}
