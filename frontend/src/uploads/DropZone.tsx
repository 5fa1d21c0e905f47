import { FileUp } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Spinner } from "../ui/States";

type OnFiles = (files: File[]) => void;

export const describeFiles = (files: File[]) =>
  files.length > 1 ? `${files.length} files` : `${files[0]?.name}`;

/** Copies, since a browser refuses to send a file again once it has been saved over. */
export const held = (files: File[]) =>
  Promise.all(
    files.map(async (file) => {
      const content = await file.arrayBuffer().catch(() => {
        throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
      });
      return new File([content], file.name);
    }),
  );

/** Takes a drop anywhere on the page: a near miss would make the browser open the file. */
function useDrop(onFiles: OnFiles): boolean {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const abort = new AbortController();
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") onFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      document.addEventListener(type, onDrag, { signal: abort.signal });
    }
    return () => abort.abort();
  }, [onFiles]);
  return over;
}

function FileInput({ onFiles }: { onFiles: OnFiles }) {
  return (
    <input
      class="unseen"
      type="file"
      multiple
      onChange={({ currentTarget: input }) => {
        if (input.files?.length) onFiles([...input.files]);
        input.value = ""; // so that the same file can be chosen again, once mended
      }}
    />
  );
}

export function DropZone(props: { prompt: string; reading: string; onFiles: OnFiles }) {
  const over = useDrop(props.onFiles);
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: FileInput is the control
    <label class={over ? "drop-zone over" : "drop-zone"}>
      <span class="emblem">{props.reading ? <Spinner /> : <FileUp size={22} />}</span>
      <b aria-live="polite">{props.reading ? `Reading ${props.reading}…` : props.prompt}</b>
      <small>Excel or OpenDocument, several CSV files, a zip of them, or JSON</small>
      <span class="button">Choose files</span>
      <FileInput onFiles={props.onFiles} />
    </label>
  );
}

export function ChooseAgain({ busy, onFiles }: { busy: boolean; onFiles: OnFiles }) {
  useDrop(onFiles);
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: FileInput is the control
    <label class="button">
      {busy ? <Spinner /> : <FileUp size={16} />}
      Choose files again
      <FileInput onFiles={onFiles} />
    </label>
  );
}
