import { Info } from "lucide-preact";
import type { Schema } from "../api/client";
import type { Units } from "../format";
import { Chart } from "./Chart";
import { Listing } from "./Listing";

export function Facts({ facts }: { facts: Schema["Fact"][] }) {
  return (
    <dl class="card facts full">
      {facts.map((fact) => (
        <div key={fact.label}>
          <dt>{fact.label}</dt>
          <dd>
            {fact.value}
            {fact.note && <small>{fact.note}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Note({ text }: { text: string }) {
  return (
    <p class="callout full">
      <Info size={18} />
      {text}
    </p>
  );
}

/** Draws what a view returned, whatever its planner. */
export function Blocks(props: {
  blocks: Schema["View"]["blocks"];
  units: Units;
  stale?: boolean;
  onSite?: (site: string, idle: boolean) => void;
}) {
  return (
    <div class="blocks" aria-busy={props.stale}>
      {props.blocks.map((block, position) => {
        // A chart that keeps its key is updated in place, and so does not flash.
        const key = `${position} ${"title" in block ? block.title : block.type}`;
        if (block.type === "facts") return <Facts key={key} facts={block.facts} />;
        if (block.type === "note") return <Note key={key} text={block.text} />;
        if (block.type === "chart") return <Chart key={key} {...block} onSite={props.onSite} />;
        return <Listing key={key} listing={block} units={props.units} />;
      })}
    </div>
  );
}
