import { ArrowDown, ArrowUp, ChevronsUpDown, FileDown } from "lucide-preact";
import { useState } from "preact/hooks";
import * as calls from "../api/calls";
import type { Schema } from "../api/client";
import { useLoad, useSettled } from "../api/hooks";
import { cell, type Units } from "../format";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { Alert } from "../ui/States";
import { Table } from "../ui/Table";

type Column = Schema["Column"];
type Order = { sort: string; descending: boolean };

const PAGE_SIZE = 15;
const LARGEST_PAGE = 1000;

const alignment = ({ format }: Column) =>
  format === "text" || format === "yes_no" ? undefined : "numeric";

function withQuery(url: string, query: Record<string, string | number | boolean>) {
  const address = new URL(url, location.origin);
  for (const [name, value] of Object.entries(query)) address.searchParams.set(name, `${value}`);
  return address.pathname + address.search;
}

function Header(props: { column: Column; order?: Order; onSort: (order: Order) => void }) {
  const { column, onSort } = props;
  const order = props.order?.sort === column.key ? props.order : undefined;
  const Icon = order ? (order.descending ? ArrowDown : ArrowUp) : ChevronsUpDown;
  // Of amounts, people look for the largest first.
  const descending = order ? !order.descending : !!alignment(column);
  return (
    <th
      scope="col"
      class={alignment(column)}
      aria-sort={order && (order.descending ? "descending" : "ascending")}
    >
      <button type="button" onClick={() => onSort({ sort: column.key, descending })}>
        {column.label}
        <Icon size={13} />
      </button>
    </th>
  );
}

/** A table whose first rows came with its block. The server sorts, searches and pages it. */
export function Listing(props: { listing: Schema["ListingBlock"]; units: Units; exact?: boolean }) {
  const { listing, units, exact } = props;
  const size = listing.printable ? LARGEST_PAGE : PAGE_SIZE;
  const [order, setOrder] = useState<Order>();
  const [typed, setTyped] = useState("");
  const search = useSettled(typed, 200);
  const sortable = listing.columns.some((column) => column.key === order?.sort);
  const query = { ...(sortable && order), search };

  // The place in one selection of rows means nothing in another.
  const selection = withQuery(listing.rows_url, query);
  const [place, setPlace] = useState({ selection, offset: 0 });
  const offset = place.selection === selection ? place.offset : 0;

  const first = { ...listing, items: listing.rows.slice(0, size) };
  const isFirst = !sortable && !search && !offset;
  const url = withQuery(selection, { offset, limit: size });
  const loaded = useLoad(url, async (signal) => (isFirst ? first : calls.rows(url, signal)));
  const page = (!isFirst && loaded.data) || first;

  const tools = listing.total > 0 && (
    <>
      {(listing.total > PAGE_SIZE || typed) && (
        <input
          type="search"
          placeholder="Search"
          aria-label={`Search “${listing.title}”`}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      )}
      <a
        class="icon-button"
        href={withQuery(listing.csv_url, query)}
        download
        title="Save as CSV"
        aria-label={`Save “${listing.title}” as CSV`}
      >
        <FileDown size={16} />
      </a>
    </>
  );
  const head = listing.columns.map((column) => (
    <Header key={column.key} column={column} order={order} onSort={setOrder} />
  ));
  return (
    <Card title={listing.title} note={listing.note} width={listing.width} tools={tools}>
      <Alert error={loaded.error} />
      {page.total ? (
        <Table label={listing.title} head={head}>
          {page.items.map((row, position) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a row has no identity but its place
            <tr key={position}>
              {listing.columns.map((column) => (
                <td key={column.key} class={alignment(column) ?? "unbroken"}>
                  {cell(row[column.key], column.format, units, exact)}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      ) : (
        <p class="no-rows">{listing.total ? `No row matches “${search}”.` : listing.empty}</p>
      )}
      <Pager
        offset={offset}
        limit={size}
        total={page.total}
        onMove={(to) => setPlace({ selection, offset: to })}
      />
    </Card>
  );
}
