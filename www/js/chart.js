// A figure on a canvas that follows its box, the screen's density and the colour scheme.

/** @import { Figure, Spot } from "./types.js" */
import { chartMenu } from "./chart-menu.js";
import { element } from "./dom.js";
import { charts, releaseEngine } from "./engine.js";
import { attachReadout } from "./readout.js";

/** The size of the page's type, in pixels, for which charts are designed. */
const USUAL_TYPE = 16;
/** A chart has pixels only within this many screens of what is seen, since each takes megabytes. */
const NEAR = 1.5;
/** Paper needs every chart at once, and no more pixels than this. */
const PRINT_DENSITY = 2;
let isPrinting = false;
addEventListener("beforeprint", () => (isPrinting = true));
addEventListener("afterprint", () => (isPrinting = false));

/**
 * Charts waiting to be drawn, with whether each can be seen.
 * @type {Map<() => void, () => boolean>}
 */
const waiting = new Map();
const turns = new MessageChannel();

// One at a time, those on the screen first, so that the page stays responsive between them.
turns.port1.onmessage = () => {
  const [draw] = [...waiting].find(([, isSeen]) => isSeen()) ?? [...waiting][0] ?? [];
  if (!draw) return;
  waiting.delete(draw);
  if (waiting.size > 0) turns.port2.postMessage(null);
  draw();
  releaseEngine();
};

/**
 * @param {string} id of the figure
 * @param {AbortSignal} lifetime ends when the chart leaves the page
 * @param {"h2" | "h3" | null} heading without one, the heading above must serve
 * @returns {{ node: HTMLElement, update: (figure: Figure | undefined, isDraft: boolean) => void }}
 */
export function chart(id, lifetime, heading) {
  const canvas = element("canvas", { role: "img", tabindex: "0" });
  const plot = element("div", { class: "plot" }, canvas);
  const [title, key] = [
    element(heading ?? "p", { class: "chart-title" }),
    element("p", { class: "quiet" }),
  ];
  /** @type {Figure} */
  let figure;
  /** @type {Spot[]} */
  let spots = [];
  let [content, isOnScreen, isBehind] = ["", false, false];
  const refreshReadout = attachReadout(
    () => figure,
    canvas,
    () => spots,
  );
  const darkness = matchMedia("(prefers-color-scheme: dark)");

  function free() {
    canvas.width = canvas.height = 0;
    Object.assign(canvas.style, { width: "100%", height: "100%" });
    isBehind = true;
  }

  function draw() {
    const [width, height] = [plot.clientWidth, plot.clientHeight];
    if (lifetime.aborted || content === "") return;
    const { top, bottom } = plot.getBoundingClientRect();
    const isNear = bottom >= -NEAR * innerHeight && top <= (1 + NEAR) * innerHeight;
    if (width === 0 || !(isNear || isOnScreen || isPrinting)) return free();
    // Large type brings large labels and thick lines with it.
    const zoom = Math.max(
      1,
      parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_TYPE,
    );
    // Plotters has whole coordinates only, so a coarse screen gets two to each of its pixels.
    const density = isPrinting ? PRINT_DENSITY : devicePixelRatio * (devicePixelRatio < 2 ? 2 : 1);
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const frame = {
      width: width / zoom,
      height: height / zoom,
      scale: density * zoom,
      text_size: width < 400 ? 12 : width < 500 ? 14 : 15,
      is_dark: darkness.matches && !isPrinting,
      stands_alone: false,
    };
    spots = charts
      .drawFigure(canvas, figure, frame)
      .map(({ x, y }) => ({ x: x * zoom, y: y * zoom }));
    isBehind = false;
    refreshReadout();
    canvas.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  function redraw() {
    if (waiting.size === 0) turns.port2.postMessage(null);
    waiting.set(draw, () => isOnScreen);
  }

  function followDensity() {
    const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    for (const react of [redraw, followDensity])
      density.addEventListener("change", react, { once: true, signal: lifetime });
  }

  const sizes = new ResizeObserver(redraw);
  sizes.observe(plot);
  const sightings = new IntersectionObserver((entries) => {
    isOnScreen = entries[entries.length - 1].isIntersecting;
    if (isOnScreen && isBehind) redraw();
  });
  sightings.observe(plot);
  const approaches = new IntersectionObserver(
    (entries) => (isBehind || !entries[entries.length - 1].isIntersecting) && redraw(),
    { rootMargin: `${100 * NEAR}% 0px` },
  );
  approaches.observe(plot);
  addEventListener("beforeprint", draw, { signal: lifetime });
  addEventListener("afterprint", redraw, { signal: lifetime });
  lifetime.addEventListener("abort", () => {
    [sizes, sightings, approaches].forEach((observer) => observer.disconnect());
    // Its pixels would otherwise wait for the garbage collector.
    free();
  });
  darkness.addEventListener("change", redraw, { signal: lifetime });
  followDensity();

  const caption = element("figcaption", {}, heading && title, key);
  const menu = chartMenu();
  const node = element(
    "figure",
    { class: "chart", id: `chart-${id}`, hidden: "" },
    caption,
    plot,
    menu.node,
  );

  /**
   * @param {Figure | undefined} next
   * @param {boolean} isDraft a draft is drawn only if it can be seen
   */
  function update(next, isDraft) {
    node.hidden = next === undefined;
    if (next === undefined) return;
    const [isFirst, text] = [content === "", JSON.stringify(next)];
    isBehind ||= text !== content;
    [figure, content, title.textContent, key.textContent] = [next, text, next.title, next.key];
    plot.style.setProperty("--tallness", String(next.tallness ?? 1));
    canvas.setAttribute(
      "aria-label",
      `${next.title}. ${next.alternative} The arrow keys read each value.`,
    );
    menu.update(next);
    // The first drawing waits for the chart's size to be known.
    if (isBehind && !isFirst && (isOnScreen || !isDraft)) redraw();
  }

  return { node, update };
}
