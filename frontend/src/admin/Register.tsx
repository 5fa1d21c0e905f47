import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { useLoad } from "../api/hooks";
import { NoneFound, useFinder } from "../ui/Finder";
import { Card } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { SearchBox } from "../ui/SearchBox";
import { Await } from "../ui/States";
import { headers, Table } from "../ui/Table";
import type { Query } from "./calls";

const PAGE_SIZE = 25;

/** One of the admin's lists, a page at a time. `live` ones load again and again. */
export function useRegister<Item>(
  load: (query: Query) => Promise<{ items: Item[]; total: number; offset: number; limit: number }>,
  live = false,
) {
  const finder = useFinder(PAGE_SIZE);
  const { offset, limit, search } = finder.query;
  const page = useLoad(
    finder.key,
    () => load({ offset, limit, search: search || undefined }),
    () => live,
  );
  // The last item of a page takes the page with it.
  useEffect(() => {
    if (offset && !page.stale && !page.data?.items.length) finder.move(offset - limit);
  });
  return { finder, page };
}

export function Register<Item>(props: {
  title: string;
  note: string;
  register: ReturnType<typeof useRegister<Item>>;
  searchable?: boolean;
  tools?: ComponentChildren;
  columns: string[];
  numeric?: string[];
  empty: string;
  children: (item: Item) => ComponentChildren;
}) {
  const { title } = props;
  const { finder, page } = props.register;
  const search = props.searchable && (
    <SearchBox
      label={`Search: ${title.toLowerCase()}`}
      value={finder.typed}
      onInput={finder.setTyped}
    />
  );
  return (
    <Card title={title} note={props.note} tools={search || props.tools}>
      <Await loaded={page}>
        {(shown) => (
          <>
            {shown.total ? (
              <Table label={title} head={headers(props.columns, props.numeric)}>
                {shown.items.map(props.children)}
              </Table>
            ) : (
              <NoneFound finder={finder}>{props.empty}</NoneFound>
            )}
            <Pager {...shown} onMove={finder.move} />
          </>
        )}
      </Await>
    </Card>
  );
}
