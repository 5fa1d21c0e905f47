import { Lock } from "lucide-preact";
import { AccountsAreOff } from "../accounts/AccountsAreOff";
import { useMe } from "../accounts/me";
import { Heading, Page } from "../ui/Page";
import { Empty } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { WorkerList } from "../workers/WorkerList";
import { Log } from "./Log";
import { Queue } from "./Queue";
import { Uploads } from "./Uploads";
import { Users } from "./Users";

const Accounts = () => (useMe().name ? <Users /> : <AccountsAreOff />);

const FIRST = { name: "users", title: "Users", Content: Accounts };
const TABS = [
  FIRST,
  { name: "uploads", title: "Uploads", Content: Uploads },
  { name: "queue", title: "Queue", Content: Queue },
  { name: "workers", title: "Workers", Content: WorkerList },
  { name: "log", title: "Log", Content: Log },
].map((tab) => ({ ...tab, href: `/admin/${tab.name}` }));

export function AdminPage({ tab }: { tab?: string }) {
  const { name, Content } = TABS.find((one) => one.name === tab) ?? FIRST;
  return (
    <Page title="Admin">
      <Heading title="Admin" />
      {useMe().role === "admin" ? (
        <>
          <Tabs label="Parts of the admin page" tabs={TABS} current={name} />
          <Content />
        </>
      ) : (
        <Empty icon={Lock} title="This page is for admins">
          <a href="/">Go to your networks</a>
        </Empty>
      )}
    </Page>
  );
}
