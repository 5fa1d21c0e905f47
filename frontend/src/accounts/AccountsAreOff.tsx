import { LockOpen } from "lucide-preact";
import { Empty } from "../ui/States";

export function AccountsAreOff() {
  return (
    <Empty icon={LockOpen} title="Accounts are off">
      <p>Only this computer can reach the server, so nobody logs in. To turn accounts on, run:</p>
      <code class="command">chainwright users add NAME</code>
      <p>
        Give it the same <code>--data</code> as the server, if any. The first account is an admin,
        who adds the others here. Your networks and runs stay.
      </p>
    </Empty>
  );
}
