import type { LucideIcon } from "lucide-preact";

/** When it is disabled it keeps the keyboard's focus, which a disabled button would drop. */
export function IconButton(props: {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={props.label}
      title={props.label}
      aria-disabled={props.disabled}
      onClick={() => props.disabled || props.onClick()}
    >
      <props.icon size={16} />
    </button>
  );
}
