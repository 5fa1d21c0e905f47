import { Download, FileUp } from "lucide-preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { Planners } from "../api/catalogue";
import { Card } from "../ui/Page";
import { Spinner } from "../ui/States";

/** Takes a drop anywhere on the page: a near miss would make the browser open the file. */
function useDrop(onFiles: (files: File[]) => void): boolean {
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

export function Upload(props: { reading: string; onFiles: (files: File[]) => void }) {
  const planners = useContext(Planners);
  const over = useDrop(props.onFiles);
  return (
    <Card title="Add your own network" note="It is checked before it is stored." width="half">
      <label class={over ? "drop-zone over" : "drop-zone"}>
        <span class="emblem">{props.reading ? <Spinner /> : <FileUp size={22} />}</span>
        <b aria-live="polite">
          {props.reading ? `Reading ${props.reading}…` : "Drop a workbook here"}
        </b>
        <small>Excel or OpenDocument, several CSV files, a zip of them, or JSON</small>
        <span class="button">Choose files</span>
        <input
          class="unseen"
          type="file"
          multiple
          onChange={({ currentTarget: input }) => {
            if (input.files?.length) props.onFiles([...input.files]);
            input.value = ""; // so that the same file can be chosen again, once mended
          }}
        />
      </label>
      <p class="templates">
        Blank templates:
        {planners.map(({ name, title, question }) => (
          <a key={name} href={`/api/v1/planners/${name}/template`} title={question} download>
            <Download size={14} />
            {title}
          </a>
        ))}
      </p>
    </Card>
  );
}
