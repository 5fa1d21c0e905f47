import { Fragment } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Link } from "./Page";

/** `apart` starts a new group of tabs. */
export type Tab = Link & { name: string; count?: number; apart?: boolean };

/** Tabs are links, as each has its own address. */
export function Tabs(props: { label: string; tabs: Tab[]; current: string; kind?: "side" }) {
  const nav = useRef<HTMLElement>(null);
  // In a narrow window the current tab could be out of sight.
  // biome-ignore lint/correctness/useExhaustiveDependencies: it finds the tab by its attribute
  useEffect(() => {
    const tab = nav.current?.querySelector("[aria-current=page]")?.getBoundingClientRect();
    if (tab) nav.current?.scrollBy(tab.left + tab.width / 2 - innerWidth / 2, 0);
  }, [props.current]);
  return (
    <nav ref={nav} class={props.kind ? "side-tabs" : "tabs"} aria-label={props.label}>
      {props.tabs.map((tab) => (
        <Fragment key={tab.name}>
          {tab.apart && <hr />}
          <a href={tab.href} aria-current={tab.name === props.current && "page"}>
            {tab.title}
            {!!tab.count && <span class="count">{tab.count.toLocaleString("en-US")}</span>}
          </a>
        </Fragment>
      ))}
    </nav>
  );
}
