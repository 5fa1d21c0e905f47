import { UserPlus } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, type Schema } from "../api/client";
import type { Loaded } from "../api/hooks";
import { onLoginEnded, resumeCalls } from "../api/login";
import { Page } from "../ui/Page";
import { Await, Empty } from "../ui/States";
import { LogInAgain, LogInPage } from "./LogIn";
import { Me } from "./me";

type Account = Schema["Account"];
type Props = { me: Loaded<Account>; children: ComponentChildren };

function NeedsAccounts({ retry }: { retry: () => void }) {
  return (
    <Page title="No accounts yet">
      <h1 class="unseen">Chainwright</h1>
      <Empty icon={UserPlus} title="This server needs its first account">
        <p>Other computers can reach it, so everybody must log in. On the server, run:</p>
        <code class="command">chainwright users add NAME</code>
        <p>The first account is an admin, and works without a restart.</p>
        <button type="button" class="button primary" onClick={retry}>
          Go on
        </button>
      </Empty>
    </Page>
  );
}

function Inside({ account, me, children }: Props & { account: Account }) {
  const [ended, setEnded] = useState(false);
  // Before the first effects of the children, which make calls.
  onLoginEnded(() => setEnded(true));
  useEffect(() => () => onLoginEnded(), []);
  function goOn({ name }: Account) {
    setEnded(false);
    // What one user began must not be sent in the name of another.
    if (account.name && name !== account.name) return location.reload();
    resumeCalls();
    me.reload();
  }
  return (
    <Me.Provider value={account}>
      {children}
      {ended && <LogInAgain name={account.name ?? undefined} onLoggedIn={goOn} />}
    </Me.Provider>
  );
}

/** Shows its children to whoever may see them, and the way in to anybody else. */
export function Entrance(props: Props) {
  const { data, error, reload } = props.me;
  const status = !data && error instanceof ApiError && error.problem.status;
  if (status === 401) return <LogInPage onLoggedIn={reload} />;
  if (status === 403) return <NeedsAccounts retry={reload} />;
  return <Await loaded={props.me}>{(account) => <Inside {...props} account={account} />}</Await>;
}
