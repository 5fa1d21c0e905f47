import * as calls from "../api/calls";
import { usePlanner } from "../api/catalogue";
import type { Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { Listing } from "../blocks/Listing";
import { heading, type Units, unitName } from "../format";
import { Await } from "../ui/States";
import { Tabs } from "../ui/Tabs";

type Props = { network: Schema["NetworkDetail"]; table: string };

/** Where demand has a unit of its own, some tables mix the two, and so name neither. */
export function unitsOf({ network, table }: Props, demandUnit: string) {
  if (demandUnit && table === "demand") return { ...network, unit: demandUnit };
  return demandUnit && ["sites", "storage"].includes(table) ? { ...network, unit: "" } : network;
}

async function load({ network, table }: Props, units: Units, signal: AbortSignal) {
  const url = `/api/v1/networks/${network.id}/tables/${encodeURIComponent(table)}`;
  const [page, format] = await Promise.all([calls.rows(url, signal), calls.formatTables()]);
  const spec = format.find(({ name }) => name === table);
  const columns = page.columns.map((column) => {
    const unit = spec?.fields.find((field) => field.column === column.key)?.unit;
    return unit ? { ...column, label: `${column.label} (${unitName(unit, units)})` } : column;
  });
  const listing: Schema["ListingBlock"] = {
    type: "listing",
    title: heading(table),
    note: spec?.help ?? "",
    columns,
    rows: page.items,
    total: page.total,
    width: "full",
    empty: "This table has no rows.",
    printable: false,
    rows_url: url,
    csv_url: `${url}/csv`,
  };
  return listing;
}

export function NetworkTables(props: Props) {
  const { network, table } = props;
  const units = unitsOf(props, usePlanner(network.planner).demand_unit);
  const listing = useLoad(table, (signal) => load(props, units, signal));
  const tabs = Object.entries({ settings: 0, ...network.tables }).map(([name, count]) => ({
    name,
    count,
    title: heading(name),
    href: `/networks/${network.id}/tables/${name}`,
  }));
  return (
    <div class="with-side">
      <Tabs kind="side" label="Tables" tabs={tabs} current={table} />
      <div class="stack">
        <Await loaded={listing}>
          {(data) => <Listing key={data.rows_url} listing={data} units={network} exact />}
        </Await>
      </div>
    </div>
  );
}
