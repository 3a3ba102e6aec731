// A figure on a canvas that follows its box, the screen's density and the colour scheme.

/** @import { Engine, Figure, Spot } from "./types.js" */
import { button, download, element } from "./dom.js";
import { attachReadout } from "./readout.js";

/**
 * @param {Engine} engine
 * @param {Figure} figure
 * @param {AbortSignal} lifetime ends when the chart leaves the page
 * @param {{ hasTitle: boolean }} options without a title, the heading above must serve
 * @returns {HTMLElement}
 */
export function chart(engine, figure, lifetime, { hasTitle }) {
  const label = `${figure.title}. ${figure.alternative} The arrow keys read each value.`;
  const canvas = element("canvas", { role: "img", "aria-label": label, tabindex: "0" });
  const plot = element("div", { class: "plot" }, canvas);
  /** @type {Spot[]} */
  let spots = [];
  const hideReadout = attachReadout(engine, figure, canvas, () => spots);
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
    hideReadout();
  }

  function followDensity() {
    const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    for (const react of [redraw, followDensity])
      density.addEventListener("change", react, { once: true, signal: lifetime });
  }

  const sizes = new ResizeObserver(redraw);
  sizes.observe(plot);
  lifetime.addEventListener("abort", () => sizes.disconnect());
  darkness.addEventListener("change", redraw, { signal: lifetime });
  followDensity();

  const caption = element(
    "figcaption",
    {},
    hasTitle && element("h2", {}, figure.title),
    element("p", { class: "quiet" }, figure.key),
  );
  return element(
    "figure",
    { class: "chart", id: `chart-${figure.id}` },
    caption,
    plot,
    downloads(engine, figure),
  );
}

/**
 * @param {Engine} engine
 * @param {Figure} figure
 * @returns {HTMLElement}
 */
function downloads(engine, figure) {
  const formats = {
    PNG() {
      const canvas = element("canvas");
      engine.drawFigure(canvas, figure);
      canvas.toBlob((image) => image && download(`${figure.id}.png`, image, "image/png"));
    },
    SVG: () => download(`${figure.id}.svg`, engine.figureSvg(figure), "image/svg+xml"),
    CSV: () => download(`${figure.id}.csv`, engine.figureCsv(figure), "text/csv"),
  };
  const buttons = Object.entries(formats).map(([format, save]) =>
    button(format, save, { class: "link", "aria-label": `Download ${format}: ${figure.title}` }),
  );
  return element("p", { class: "downloads quiet" }, "Download", ...buttons);
}
