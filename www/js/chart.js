// A figure on a canvas that follows its box, the screen's density and the colour scheme.

/** @import { Engine, Figure, Spot } from "./types.js" */
import { button, download, element } from "./dom.js";
import { attachReadout } from "./readout.js";

/**
 * @param {Engine} engine
 * @param {string} id of the figure
 * @param {AbortSignal} lifetime ends when the chart leaves the page
 * @param {{ hasTitle: boolean }} options without a title, the heading above must serve
 * @returns {{ node: HTMLElement, update: (figure: Figure | undefined, isDraft: boolean) => void }}
 */
export function chart(engine, id, lifetime, { hasTitle }) {
  const canvas = element("canvas", { role: "img", tabindex: "0" });
  const plot = element("div", { class: "plot" }, canvas);
  const [title, key] = [element("h2"), element("p", { class: "quiet" })];
  /** @type {Figure} */
  let figure;
  /** @type {Spot[]} */
  let spots = [];
  let [content, isOnScreen, isBehind] = ["", false, false];
  const refreshReadout = attachReadout(
    engine,
    () => figure,
    canvas,
    () => spots,
  );
  const darkness = matchMedia("(prefers-color-scheme: dark)");

  function redraw() {
    const [width, height] = [plot.clientWidth, plot.clientHeight];
    if (width === 0) return;
    // Plotters has whole coordinates only, so a coarse screen gets two to each of its pixels.
    const scale = devicePixelRatio * (devicePixelRatio < 2 ? 2 : 1);
    const textSize = width < 420 ? 12 : 15;
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const frame = {
      width,
      height,
      scale,
      text_size: textSize,
      is_dark: darkness.matches,
      stands_alone: false,
    };
    spots = engine.drawFigure(canvas, figure, frame);
    isBehind = false;
    refreshReadout();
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
  lifetime.addEventListener("abort", () =>
    [sizes, sightings].forEach((observer) => observer.disconnect()),
  );
  darkness.addEventListener("change", redraw, { signal: lifetime });
  followDensity();

  const caption = element("figcaption", {}, hasTitle && title, key);
  const links = downloads(engine, () => figure);
  const node = element(
    "figure",
    { class: "chart", id: `chart-${id}`, hidden: "" },
    caption,
    plot,
    links,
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
    canvas.setAttribute(
      "aria-label",
      `${next.title}. ${next.alternative} The arrow keys read each value.`,
    );
    for (const link of links.children)
      link.setAttribute("aria-label", `Download ${link.textContent}: ${next.title}`);
    // The first drawing waits for the chart's size to be known.
    if (isBehind && !isFirst && (isOnScreen || !isDraft)) redraw();
  }

  return { node, update };
}

/**
 * @param {Engine} engine
 * @param {() => Figure} current
 * @returns {HTMLElement}
 */
function downloads(engine, current) {
  /** @type {Record<string, (figure: Figure) => void>} */
  const formats = {
    PNG(figure) {
      const canvas = element("canvas");
      engine.drawFigure(canvas, figure);
      canvas.toBlob((image) => image && download(`${figure.id}.png`, image, "image/png"));
    },
    SVG: (figure) => download(`${figure.id}.svg`, engine.figureSvg(figure), "image/svg+xml"),
    CSV: (figure) => download(`${figure.id}.csv`, engine.figureCsv(figure), "text/csv"),
  };
  const buttons = Object.entries(formats).map(([format, save]) =>
    button(format, () => save(current()), { class: "link" }),
  );
  return element("p", { class: "downloads quiet" }, "Download", ...buttons);
}
