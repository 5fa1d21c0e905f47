import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useSettled } from "../api/hooks";
import { SearchBox } from "./SearchBox";

/** What is asked of a list that can be paged, searched, and turned to its archive. */
export function useFinder(limit: number) {
  const [typed, setTyped] = useState("");
  const [archived, setArchived] = useState(false);
  const search = useSettled(typed.trim(), 200);
  const filter = `${archived} ${search}`;
  const [page, setPage] = useState({ filter, offset: 0 });
  const offset = page.filter === filter ? page.offset : 0;
  return {
    key: `${offset} ${filter}`,
    query: { offset, limit, search, archived },
    move: (to: number) => setPage({ filter, offset: to }),
    typed,
    setTyped,
    setArchived,
  };
}

export type Finding = ReturnType<typeof useFinder>;

export function Finder(props: { noun: string; finder: Finding; children?: ComponentChildren }) {
  const { finder } = props;
  return (
    <div class="finder">
      <SearchBox label={`Search ${props.noun}`} value={finder.typed} onInput={finder.setTyped} />
      <label>
        <input
          type="checkbox"
          checked={finder.query.archived}
          onChange={(event) => finder.setArchived(event.currentTarget.checked)}
        />
        Show the archive
      </label>
      {props.children}
    </div>
  );
}

export function NoneFound({ finder, children }: { finder: Finding; children: ComponentChildren }) {
  const { search, archived } = finder.query;
  const why = search ? `Nothing matches “${search}”.` : archived && "The archive is empty.";
  return <p class="no-rows">{why || children}</p>;
}
