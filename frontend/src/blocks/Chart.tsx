import { ImageDown, type LucideIcon, MapPinPen, Maximize, Minus, Plus } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { IconButton } from "../ui/IconButton";
import { Card } from "../ui/Page";
import { Alert } from "../ui/States";
import {
  type Drawn,
  draw,
  erase,
  type Figure,
  frameOf,
  loadPlotly,
  onMarkClick,
  savePicture,
} from "./plotly";

export function Chart(props: {
  title: string;
  figure: Figure;
  note?: string;
  width?: string;
  onPick?: (id: string) => void;
  /** Told of the site that is clicked, or of "" if one is to be chosen by keyboard. */
  onSite?: (site: string, idle: boolean) => void;
}) {
  const { title, figure } = props;
  const canvas = useRef<Drawn>(null);
  const [revision, setRevision] = useState(1);
  const [error, setError] = useState<Error>();
  const onSite = figure.data.some((trace) => trace.meta === "sites") ? props.onSite : undefined;
  const isIdle = (id: string) =>
    figure.data.some(
      (trace) => trace.meta === "idle sites" && (trace.customdata as string[]).includes(id),
    );
  const onPick = useRef(props.onPick);
  onPick.current = onSite ? (id) => id && onSite(decodeURIComponent(id), isIdle(id)) : props.onPick;

  useEffect(() => {
    const element = canvas.current as Drawn;
    async function redraw() {
      await draw(element, figure, revision);
      if (onPick.current) onMarkClick(element, (id) => onPick.current?.(id));
    }
    // An observer also fires as it starts, which draws each new figure.
    const observer = new ResizeObserver(() => redraw().catch(setError));
    observer.observe(element);
    return () => observer.disconnect();
  }, [figure, revision]);

  useEffect(() => {
    const element = canvas.current as Drawn;
    return () => void erase(element);
  }, []);

  async function zoom(factor: number) {
    const element = canvas.current as Drawn;
    const scale = factor * (element.layout?.geo.projection.scale ?? 1);
    await (await loadPlotly()).relayout(element, { "geo.projection.scale": scale });
  }

  const tool = (label: string, Icon: LucideIcon, act: () => unknown) => (
    <IconButton icon={Icon} label={label} onClick={act} />
  );
  const save = () => savePicture(canvas.current as Drawn, title).catch(setError);
  const isMap = !!frameOf(figure);
  const note = onSite ? `${props.note ?? ""} Click a site to force it in or out.` : props.note;
  const tools = (
    <>
      {onSite && tool("Force a site in or out", MapPinPen, () => onSite("", false))}
      {tool(`Save “${title}” as a picture`, ImageDown, save)}
    </>
  );
  return (
    <Card {...props} note={note} tools={tools}>
      <Alert error={error} />
      <div class={isMap ? "map" : "chart"}>
        <div
          ref={canvas}
          role="img"
          aria-label={`${isMap ? "Map" : "Chart"}: ${title}`}
          style={{ [isMap ? "height" : "minHeight"]: `${figure.layout.height ?? 320}px` }}
        />
        {isMap && (
          <div class="zoom">
            {tool("Zoom in", Plus, () => zoom(1.6))}
            {tool("Zoom out", Minus, () => zoom(1 / 1.6))}
            {tool("Show all sites", Maximize, () => setRevision(revision + 1))}
          </div>
        )}
      </div>
    </Card>
  );
}
