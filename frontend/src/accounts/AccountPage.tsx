import { CircleCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { useAction, useLoad } from "../api/hooks";
import { heading, moment } from "../format";
import { Dialog } from "../ui/Dialog";
import { Card, Heading, Page } from "../ui/Page";
import { Alert, Await } from "../ui/States";
import { headers, Table } from "../ui/Table";
import { AccountsAreOff } from "./AccountsAreOff";
import * as calls from "./calls";
import { NewPasswordFields, newPasswordOf, PasswordField, textOf } from "./fields";
import { useMe } from "./me";
import { ROLES } from "./roles";
import { Tokens } from "./Tokens";

// In this order, as most browsers and systems also claim to be the later ones.
const BROWSERS = { Edg: "Edge", Firefox: "Firefox", Chrome: "Chrome", Safari: "Safari" };
const SYSTEMS = { Android: "Android", iPhone: "iOS", Mac: "macOS", Win: "Windows", X11: "Linux" };

function browserOf(agent: string): string {
  const among = (names: Record<string, string>) =>
    Object.entries(names).find(([sign]) => agent.includes(sign))?.[1];
  return [among(BROWSERS) ?? "A program", among(SYSTEMS)].filter(Boolean).join(" on ");
}

function Logins() {
  const logins = useLoad("logins", calls.logins);
  const end = useAction((id: string) => calls.endLogin(id).finally(logins.reload));
  return (
    <Card title="Logins" note="A login ends after 7 days without use, or after 30 days.">
      <Alert error={end.error} />
      <Await loaded={logins}>
        {(all) => (
          <Table label="Logins" head={headers(["Browser", "Since", "Last used", "Action"])}>
            {all.map((login) => (
              <tr key={login.id}>
                <td class="unbroken">
                  {browserOf(login.browser)}
                  <small>{login.address}</small>
                </td>
                <td class="muted unbroken">{moment(login.created_at)}</td>
                <td class="muted unbroken">{moment(login.last_used_at ?? login.created_at)}</td>
                <td>
                  {login.current ? (
                    <span class="badge good">This browser</span>
                  ) : (
                    <button
                      type="button"
                      class="link"
                      aria-label={`End the login of ${moment(login.created_at)}`}
                      onClick={() => end.run(login.id)}
                    >
                      End
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </Table>
        )}
      </Await>
    </Card>
  );
}

function Account({ name }: { name: string }) {
  const { role } = useMe();
  const [asking, setAsking] = useState(false);
  const [changes, setChanges] = useState(0);
  const change = useAction(async (form: FormData) => {
    await calls.changePassword({ current: textOf(form, "current"), password: newPasswordOf(form) });
    setAsking(false);
    setChanges(changes + 1);
  });
  const detail = (
    <>
      <span class="badge">{heading(role)}</span>
      {ROLES[role]}
    </>
  );
  return (
    <>
      <Heading title={name} detail={detail}>
        <button type="button" class="button" onClick={() => setAsking(true)}>
          Change password
        </button>
      </Heading>
      {changes > 0 && (
        <p class="callout good" role="status">
          <CircleCheck size={18} />
          Your password is changed, and your other logins have ended.
        </p>
      )}
      <Tokens />
      <Logins key={changes} />
      {asking && (
        <Dialog
          title="Change your password"
          confirm="Change"
          state={change}
          onConfirm={change.run}
          onClose={() => setAsking(false)}
        >
          <p>Your other logins end. Your API tokens go on working.</p>
          <input type="text" autocomplete="username" value={name} hidden readOnly />
          <PasswordField label="Current password" name="current" />
          <NewPasswordFields />
        </Dialog>
      )}
    </>
  );
}

export function AccountPage() {
  const { name } = useMe();
  return <Page title="Your account">{name ? <Account name={name} /> : <AccountsAreOff />}</Page>;
}
