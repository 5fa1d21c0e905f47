/** Loads plotly.js on first use, and draws the server's figures with it. */

import type { Schema } from "../api/client";

export type Figure = Schema["Figure"];
type Settings = Record<string, unknown>;
type Frame = { x: number; y: number; width: number; height: number };

type Plotly = {
  react(element: HTMLElement, data: Settings[], layout: Settings, config: Settings): Promise<void>;
  relayout(element: HTMLElement, changes: Settings): Promise<void>;
  downloadImage(element: HTMLElement, options: Settings): Promise<void>;
  purge(element: HTMLElement): void;
};

const CONFIG = {
  topojsonURL: "/outlines/",
  displayModeBar: false,
  scrollZoom: false,
  showTips: false,
  setBackground: "transparent",
};

let loading: Promise<Plotly> | undefined;

export function loadPlotly(): Promise<Plotly> {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = "/vendor/plotly.min.js";
    // Plotly measures its labels once, so the font must be there first.
    script.onload = () => document.fonts.ready.then(() => resolve(Reflect.get(window, "Plotly")));
    script.onerror = () => {
      loading = undefined;
      reject(new Error("The chart could not be drawn. Reload the page to try again."));
    };
    document.head.append(script);
  });
  return loading;
}

/** Gets plotly while the figures are still being made. A failure shows when one is drawn. */
export function preloadPlotly() {
  loadPlotly().catch(() => {});
}

export const frameOf = (figure: Figure) => (figure.layout.meta as { frame?: Frame })?.frame;

/** The ranges with which a map's frame fills an area, as `framed` in `views/atlas.py`. */
function ranges(frame: Frame, width: number, height: number): Settings {
  const perPixel = Math.max(frame.width / width, frame.height / height);
  const across = Math.min((perPixel * width) / 2, 179.9);
  const latitude = (side: number) => {
    const y = frame.y + (side * perPixel * height) / 2;
    return (Math.atan(Math.sinh((y * Math.PI) / 180)) * 180) / Math.PI;
  };
  return {
    lonaxis: { range: [frame.x - across, frame.x + across] },
    lataxis: { range: [latitude(-1), latitude(1)] },
  };
}

/** The viewer's zoom and hidden series last for as long as `revision` stays the same. */
export async function draw(element: HTMLElement, figure: Figure, revision: number) {
  const plotly = await loadPlotly();
  if (!element.clientWidth) return;
  // Plotly writes into what it is given.
  const { data, layout } = structuredClone(figure);
  const frame = frameOf(figure);
  Object.assign(layout, { width: element.clientWidth, uirevision: revision });
  if (frame) {
    Object.assign(layout.geo as Settings, ranges(frame, element.clientWidth, element.clientHeight));
  }
  await plotly.react(element, data, layout, CONFIG);
}

export async function savePicture(element: HTMLElement, filename: string) {
  const plotly = await loadPlotly();
  const size = { width: element.clientWidth, height: element.clientHeight, scale: 2 };
  await plotly.downloadImage(element, {
    format: "png",
    filename,
    setBackground: "opaque",
    ...size,
  });
}
