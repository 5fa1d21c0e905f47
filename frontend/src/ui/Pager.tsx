import { ChevronLeft, ChevronRight } from "lucide-preact";
import { number } from "../format";

export function Pager(props: {
  offset: number;
  limit: number;
  total: number;
  onMove: (offset: number) => void;
}) {
  const { offset, limit, total, onMove } = props;
  if (total <= limit && !offset) return null;
  // A disabled button would drop the keyboard's focus at the last page.
  const step = (label: string, to: number, Icon: typeof ChevronLeft) => {
    const possible = to > -limit && to < total;
    return (
      <button
        type="button"
        class="icon-button"
        aria-label={label}
        aria-disabled={!possible}
        onClick={() => possible && onMove(Math.max(0, to))}
      >
        <Icon size={18} />
      </button>
    );
  };
  return (
    <div class="pager">
      <span role="status">
        {number(offset + 1)}–{number(Math.min(offset + limit, total))} of {number(total)}
      </span>
      {step("Previous page", offset - limit, ChevronLeft)}
      {step("Next page", offset + limit, ChevronRight)}
    </div>
  );
}
