import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useLoad } from "../api/hooks";
import { Listing } from "../blocks/Listing";
import { heading, unitName } from "../format";
import { Await } from "../ui/States";
import { Tabs } from "../ui/Tabs";

type Props = { network: Schema["NetworkDetail"]; table: string };

async function load({ network, table }: Props, signal: AbortSignal) {
  const url = `/api/v1/networks/${network.id}/tables/${encodeURIComponent(table)}`;
  const [page, format] = await Promise.all([calls.rows(url, signal), calls.formatTables()]);
  const spec = format.find(({ name }) => name === table);
  const columns = page.columns.map((column) => {
    const unit = spec?.fields.find((field) => field.column === column.key)?.unit;
    return unit ? { ...column, label: `${column.label} (${unitName(unit, network)})` } : column;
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
    rows_url: url,
    csv_url: `${url}/csv`,
  };
  return listing;
}

export function NetworkTables(props: Props) {
  const { network, table } = props;
  const listing = useLoad(table, (signal) => load(props, signal));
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
