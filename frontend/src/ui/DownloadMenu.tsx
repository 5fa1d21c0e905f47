import { ChevronDown, Download } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Link } from "./Page";

export function DownloadMenu({
  files,
  label = "Download",
}: {
  files: (Link & { note: string })[];
  label?: string;
}) {
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const details = menu.current as HTMLDetailsElement;
    const toggle = details.querySelector("summary") as HTMLElement;
    const abort = new AbortController();
    const onClick = (event: MouseEvent) => {
      if (!toggle.contains(event.target as Node)) details.open = false;
    };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Escape" || !details.open) return;
      details.open = false;
      toggle.focus();
    };
    document.addEventListener("click", onClick, { signal: abort.signal });
    document.addEventListener("keydown", onKey, { signal: abort.signal });
    return () => abort.abort();
  }, []);
  return (
    <details class="menu" ref={menu}>
      <summary class="button">
        <Download size={16} />
        {label}
        <ChevronDown size={14} />
      </summary>
      <div>
        {files.map((file) => (
          <a key={file.href} href={file.href} download>
            {file.title}
            <small>{file.note}</small>
          </a>
        ))}
      </div>
    </details>
  );
}
