// The values under the pointer, a finger or the arrow keys.

/** @import { Figure, Spot } from "./types.js" */
import { element } from "./dom.js";
import { charts } from "./engine.js";
import { announce } from "./messages.js";

/** @param {string} name of a column. A ratio's is its symbol, which is right for the CSV alone. */
const inWords = (name) =>
  name.replace(/^(SSB|B)\/\1_\S+$/, "Times the target").replace(/^F\/F\S+$/, "Times the limit");

/**
 * @param {() => Figure} currentFigure
 * @param {HTMLCanvasElement} canvas
 * @param {() => Spot[]} currentSpots where each row of the figure is drawn
 * @returns {() => void} brings the readout up to date with a redrawn chart
 */
export function attachReadout(currentFigure, canvas, currentSpots) {
  const dot = element("div", { class: "spot", hidden: "" });
  const box = element("dl", { hidden: "" });
  canvas.after(dot, box);
  /** @type {number | null} */
  let shown = null;

  /** @param {number} row */
  function cells(row) {
    const { columns, row_names: names } = currentFigure();
    const numbers = columns.flatMap(({ name, values: { [row]: value } }) => {
      if (value === undefined || Number.isNaN(value)) return [];
      const isCount = ["Year", "Age"].includes(name) && Number.isInteger(value);
      return [[inWords(name), isCount ? String(value) : charts.formatNumber(value)]];
    });
    return names[row] ? [[names[row], ""], ...numbers] : numbers;
  }

  /** @param {number | null} row */
  function show(row) {
    shown = row !== null && currentSpots()[row] ? row : null;
    dot.hidden = box.hidden = shown === null;
    if (row === null || shown === null) return;
    const { x, y } = currentSpots()[row];
    Object.assign(dot.style, { left: `${x}px`, top: `${y}px` });
    box.className = `readout ${x > canvas.clientWidth / 2 ? "left" : "right"}`;
    box.replaceChildren(
      ...cells(row).flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
    );
  }

  /** @param {PointerEvent} event */
  const point = (event) => show(nearest(currentSpots(), event.offsetX, event.offsetY));
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerdown", point);
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && show(null));
  canvas.addEventListener("pointercancel", () => show(null));
  canvas.addEventListener("blur", () => show(null));
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") show(null);
    const last = currentSpots().length - 1;
    /** @type {Record<string, number | undefined>} */
    const targets = {
      ArrowLeft: (shown ?? last + 1) - 1,
      ArrowRight: (shown ?? -1) + 1,
      Home: 0,
      End: last,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const row = Math.max(0, Math.min(target, last));
    show(row);
    announce(
      cells(row)
        .map((pair) => pair.join(" "))
        .join(", "),
    );
  });
  return () => show(shown);
}

/**
 * Along a curve that runs left to right, only the horizontal distance counts.
 * @param {Spot[]} spots
 * @param {number} x
 * @param {number} y
 * @returns {number}
 */
function nearest(spots, x, y) {
  const runsRight = spots.every((spot, row) => row === 0 || spot.x > spots[row - 1].x);
  const distances = spots.map((spot) => Math.hypot(spot.x - x, runsRight ? 0 : spot.y - y));
  return distances.reduce((best, distance, row) => (distance < distances[best] ? row : best), 0);
}
