import { Compass } from "lucide-preact";
import { useErrorBoundary } from "preact/hooks";
import { LocationProvider, Route, Router } from "preact-iso";
import { AccountLinks } from "./accounts/AccountLinks";
import { AccountPage } from "./accounts/AccountPage";
import { account } from "./accounts/calls";
import { Entrance } from "./accounts/Entrance";
import { AdminPage } from "./admin/AdminPage";
import * as calls from "./api/calls";
import { Planners } from "./api/catalogue";
import { useLoad } from "./api/hooks";
import { ComparePage } from "./compare/ComparePage";
import { ExperimentPage } from "./experiments/ExperimentPage";
import { NetworkPage } from "./networks/NetworkPage";
import { NetworksPage } from "./networks/NetworksPage";
import { RunPage } from "./runs/RunPage";
import { Page } from "./ui/Page";
import { Await, Empty, Failure } from "./ui/States";
import { NoWorkers } from "./workers/NoWorkers";

type Address = { id: string; tab?: string; table?: string };

// The keys keep one network's or run's state from lingering on the page of the next.
const NetworkRoute = (props: Address) => <NetworkPage key={props.id} {...props} />;
const RunRoute = (props: Address) => <RunPage key={props.id} {...props} />;
const ExperimentRoute = ({ id }: Address) => <ExperimentPage key={id} id={id} />;

function NotFound() {
  return (
    <Page title="Page not found">
      <Empty icon={Compass} title="There is nothing at this address">
        <a href="/">Go to your networks</a>
      </Empty>
    </Page>
  );
}

function Pages() {
  const [error] = useErrorBoundary();
  const planners = useLoad("planners", calls.planners);
  if (error) return <Failure error={error} retry={() => location.reload()} />;
  return (
    <Await loaded={planners}>
      {(offered) => (
        <Planners.Provider value={offered}>
          <Router>
            <Route path="/" component={NetworksPage} />
            <Route path="/networks/:id/:tab?/:table?" component={NetworkRoute} />
            <Route path="/runs/:id/:tab?" component={RunRoute} />
            <Route path="/experiments/:id" component={ExperimentRoute} />
            <Route path="/compare" component={ComparePage} />
            <Route path="/account" component={AccountPage} />
            <Route path="/admin/:tab?" component={AdminPage} />
            <Route default component={NotFound} />
          </Router>
        </Planners.Provider>
      )}
    </Await>
  );
}

export function App() {
  const me = useLoad("account", account);
  return (
    <LocationProvider scope={/^\/($|networks\/|runs\/|experiments\/|compare|account|admin)/}>
      <a class="skip button" href="#content">
        Skip to the content
      </a>
      <header class="top-bar">
        <nav aria-label="Main">
          <a class="brand" href="/">
            <img src="/favicon.svg" alt="" width={26} height={26} />
            Chainwright
          </a>
          {me.data && <AccountLinks {...me.data} />}
        </nav>
      </header>
      <main id="content" tabIndex={-1}>
        <Entrance me={me}>
          <NoWorkers />
          <Pages />
        </Entrance>
      </main>
      <footer class="credits">
        Map outlines: Natural Earth · Town names: GeoNames (CC BY 4.0) ·{" "}
        <a href="/licenses.txt">Software licences</a>
      </footer>
    </LocationProvider>
  );
}
