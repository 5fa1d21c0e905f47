/** Loads plotly.js on first use, and draws the server's figures with it. */

import type { Schema } from "../api/client";

export type Figure = Schema["Figure"];
type Settings = Record<string, unknown>;
type Geo = { lonaxis: Settings; projection: { scale: number } };
type MarkEvent = { points: { customdata?: unknown }[] };
/** Plotly keeps what it drew on the element. */
export type Drawn = HTMLDivElement & {
  layout?: { geo: Geo; scene?: Settings };
  on?(event: string, listener: (event: MarkEvent) => void): void;
  removeAllListeners?(event: string): void;
};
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

const LEGEND_ROOM = 50;

const drawings = new WeakMap<Drawn, Promise<boolean>>();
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

/** Fits a map to the width that it has on screen. `framed` in `views/atlas.py` says how. */
function fit(geo: Geo, frame: Frame, width: number, height: number) {
  const perPixel = Math.max(frame.width / width, frame.height / height);
  const across = width / height;
  geo.lonaxis.range = [frame.x - across, frame.x + across];
  geo.projection.scale = 2 / (perPixel * height);
}

/** A legend that wraps in a narrow window would take its room from the plot. */
function legendOverflow(element: Drawn): number {
  const height = Number(element.querySelector(".legend .bg")?.getAttribute("height"));
  return Math.max(0, height - LEGEND_ROOM);
}

/** The viewer's zoom and hidden series last for as long as `revision` stays the same. */
export async function draw(element: Drawn, figure: Figure, revision: number) {
  const plotly = await loadPlotly();
  if (!element.clientWidth) return;
  // Plotly writes into what it is given.
  const { data, layout } = structuredClone(figure);
  const frame = frameOf(figure);
  Object.assign(layout, { width: element.clientWidth, uirevision: revision });
  if (frame) fit(layout.geo as Geo, frame, element.clientWidth, element.clientHeight);
  // Plotly keeps a zoom made by dragging, but not one made with our buttons.
  const view = JSON.stringify([frame, layout.width, revision]);
  if (frame && element.layout && element.dataset.view === view) layout.geo = element.layout.geo;
  element.dataset.view = view;
  const fullHeight = () =>
    Number(figure.layout.height ?? 320) + (frame ? 0 : legendOverflow(element));
  const height = fullHeight();
  const drawing = plotly.react(element, data, { ...layout, height }, CONFIG).then(async () => {
    if (fullHeight() !== height) await plotly.relayout(element, { height: fullHeight() });
  });
  drawings.set(
    element,
    Promise.allSettled([drawings.get(element), drawing]).then(() => true),
  );
  await drawing;
}

/** Tells of a click on a mark by the mark's `customdata`. Call it once the figure is drawn. */
export function onMarkClick(element: Drawn, pick: (id: string) => void) {
  const marked = (event: MarkEvent) => `${event.points[0]?.customdata ?? ""}`;
  const listeners: Record<string, (event: MarkEvent) => void> = {
    plotly_hover: (event) => {
      if (marked(event)) element.dataset.mark = marked(event);
    },
    plotly_unhover: () => delete element.dataset.mark,
  };
  if (element.layout?.scene) {
    // In 3D plotly reports a click as the button goes down, though that may be the start of a turn.
    element.onpointerdown = (down) => {
      element.onpointerup = (up) => {
        const still = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < 4;
        if (still && element.dataset.mark) pick(element.dataset.mark);
      };
    };
  } else {
    listeners.plotly_click = (event) => pick(marked(event));
  }
  for (const [event, listener] of Object.entries(listeners)) {
    element.removeAllListeners?.(event);
    element.on?.(event, listener);
  }
}

let webGl: boolean | undefined;

export function hasWebGl(): boolean {
  webGl ??= !!document.createElement("canvas").getContext("webgl");
  return webGl;
}

/** Frees what plotly holds. It must wait for a map that is still fetching its outlines. */
export async function erase(element: Drawn) {
  if (await drawings.get(element)) (await loadPlotly()).purge(element);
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
