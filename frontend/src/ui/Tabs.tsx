import type { Link } from "./Page";

export type Tab = Link & { name: string; count?: number };

/** Tabs are links, as each has its own address. */
export function Tabs(props: { label: string; tabs: Tab[]; current: string; kind?: "side" }) {
  return (
    <nav class={props.kind ? "side-tabs" : "tabs"} aria-label={props.label}>
      {props.tabs.map((tab) => (
        <a key={tab.name} href={tab.href} aria-current={tab.name === props.current && "page"}>
          {tab.title}
          {!!tab.count && <span class="count">{tab.count.toLocaleString("en-US")}</span>}
        </a>
      ))}
    </nav>
  );
}
