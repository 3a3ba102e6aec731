// A chart's downloads, in one small menu.

/** @import { Figure } from "./types.js" */
import { button, download, element } from "./dom.js";
import { charts } from "./engine.js";

/** @type {[string, (figure: Figure, name: string) => void][]} */
const FORMATS = [
  [
    "PNG",
    (figure, name) => {
      const canvas = element("canvas");
      charts.drawFigure(canvas, figure);
      canvas.toBlob((image) => {
        canvas.width = canvas.height = 0;
        if (image) download(`${name}.png`, image, "image/png");
      });
    },
  ],
  ["SVG", (figure, name) => download(`${name}.svg`, charts.figureSvg(figure), "image/svg+xml")],
  ["CSV", (figure, name) => download(`${name}.csv`, charts.figureCsv(figure, true), "text/csv")],
];

/** @param {EventTarget | null} target */
function shutMenusAwayFrom(target) {
  for (const menu of document.querySelectorAll(".menu[open]"))
    if (!(target instanceof Node && menu.contains(target))) menu.removeAttribute("open");
}

for (const type of ["pointerdown", "focusin"])
  addEventListener(type, ({ target }) => shutMenusAwayFrom(target));

/**
 * A file's name starts with the `data-file-name` of the view that the chart is in.
 * @returns {{ node: HTMLElement, update: (figure: Figure) => void }}
 */
export function chartMenu() {
  /** @type {Figure} */
  let figure;
  const summary = element("summary", { title: "Download" });
  const buttons = FORMATS.map(([format, save]) =>
    button(`Download ${format}`, () => {
      const view = node.closest("[data-file-name]")?.getAttribute("data-file-name");
      save(figure, `${view ?? "otolith"}-${figure.id}`);
      shut();
    }),
  );
  const node = element("details", { class: "menu" }, summary, element("div", {}, ...buttons));
  function shut() {
    node.open = false;
    summary.focus({ preventScroll: true });
  }
  node.addEventListener("keydown", ({ key }) => key === "Escape" && shut());
  return {
    node,
    update(next) {
      figure = next;
      summary.setAttribute("aria-label", `Download: ${next.title}`);
      buttons.forEach((each, at) =>
        each.setAttribute("aria-label", `Download ${FORMATS[at][0]}: ${next.title}`),
      );
    },
  };
}
