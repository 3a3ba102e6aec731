// A table from the engine, set so that it fits: a number that is cut short reads as another number.

/** @import { Table } from "./types.js" */
import { copyButton } from "./copy-table.js";
import { element } from "./dom.js";
import { withTerm } from "./glossary.js";

/** A wide table of no more years than this is turned, so that they run across. */
const MOST_TURNED = 12;
/** Any other is set row by row. With more rows than this it scrolls, and fades at its cut edge. */
const MOST_STACKED = 40;
/** A longer cell is a phrase, which may wrap. */
const LONGEST_NUMBER = 15;

/** @type {WeakMap<Element, () => void>} for each table's holder, what fits it to its width */
const fitters = new WeakMap();
/** @type {WeakMap<Element, number>} */
const fittedTo = new WeakMap();

const widths = new ResizeObserver((entries) => {
  // Fitting changes the heights that are being reported, so it waits until they are.
  requestAnimationFrame(() => entries.forEach(({ target }) => fit(target)));
});

/** @param {Element} holder */
function fit(holder) {
  if (!holder.isConnected) return widths.unobserve(holder);
  if (holder.clientWidth === 0 || fittedTo.get(holder) === holder.clientWidth) return;
  fitters.get(holder)?.();
  fittedTo.set(holder, holder.clientWidth);
}

/**
 * Without waiting for the next frame.
 * @param {HTMLElement} node
 */
export function fitTablesIn(node) {
  for (const holder of node.querySelectorAll(".numbers")) fit(holder);
}

/** @param {HTMLElement} holder */
const overflows = (holder) => holder.scrollWidth > holder.clientWidth;

/**
 * @param {string[]} header
 * @param {string[][]} rows
 * @returns {HTMLTableElement}
 */
function grid(header, rows) {
  const heading = element(
    "tr",
    {},
    ...header.map((name) =>
      name ? element("th", { scope: "col" }, ...withTerm(name)) : element("td"),
    ),
  );
  const body = rows.map(([label, ...cells]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, ...withTerm(label)),
      ...cells.map((cell, at) =>
        element(
          "td",
          {
            "data-column": header[at + 1] ?? "",
            ...(cell.length > LONGEST_NUMBER ? { class: "phrase" } : {}),
          },
          cell,
        ),
      ),
    ),
  );
  return element("table", {}, element("thead", {}, heading), element("tbody", {}, ...body));
}

/**
 * Adds the table with its rows as columns, in as few blocks as fit.
 * @param {HTMLElement} holder
 * @param {Table} table
 * @returns {HTMLElement[]} the blocks
 */
function addTurned(holder, { header, rows }) {
  for (let count = 1; ; count++) {
    const size = Math.ceil(rows.length / count);
    const blocks = Array.from({ length: Math.ceil(rows.length / size) }, (_, block) => {
      const part = rows.slice(block * size, (block + 1) * size);
      const [top, ...lines] = header.map((name, at) => [name, ...part.map((row) => row[at])]);
      return Object.assign(grid(top, lines), { className: "turned" });
    });
    holder.append(...blocks);
    if (!overflows(holder) || size <= 1) return blocks;
    for (const block of blocks) block.remove();
  }
}

/**
 * @param {Table} table
 * @param {(holder: HTMLElement) => void} fitter
 * @param {...HTMLElement} contents
 * @returns {HTMLElement}
 */
function numbers({ caption }, fitter, ...contents) {
  const attributes = { class: "numbers", tabindex: "0", role: "group", "aria-label": caption };
  const holder = element("div", attributes, ...contents);
  fitters.set(holder, () => fitter(holder));
  widths.observe(holder);
  return holder;
}

/**
 * @param {Table} table
 * @returns {HTMLElement}
 */
function fitted(table) {
  const { header, rows } = table;
  const plain = grid(header, rows);
  const canTurn = rows.length <= MOST_TURNED && rows.every(([label]) => /^\d{4}$/.test(label));
  const markCut = () =>
    node.classList.toggle("cut", node.scrollLeft + node.clientWidth < node.scrollWidth - 1);
  const node = numbers(
    table,
    (holder) => {
      plain.className = "";
      holder.replaceChildren(plain);
      if (overflows(holder) && rows.length <= MOST_STACKED)
        plain.className = canTurn ? "for-print" : "stacks";
      if (plain.className === "for-print") addTurned(holder, table);
      markCut();
    },
    plain,
  );
  node.addEventListener("scroll", markCut);
  return node;
}

/**
 * @param {Table} table
 * @returns {HTMLElement} as many of its first rows as fit across, for where there is little height
 */
export function glance(table) {
  return numbers({ ...table, caption: `At a glance. ${table.caption}` }, (holder) => {
    for (let count = Math.min(table.rows.length, MOST_TURNED); count > 0; count--) {
      holder.replaceChildren();
      if (addTurned(holder, { ...table, rows: table.rows.slice(0, count) }).length === 1) return;
    }
  });
}

/**
 * @param {Table} table
 * @returns {HTMLElement[]}
 */
export function table(table) {
  const { caption, header, rows, is_prose: isProse } = table;
  if (rows.length === 0) return [];
  const told = element("p", { class: "quiet" }, caption.endsWith(".") ? caption : `${caption}.`);
  const prose = { class: "prose", tabindex: "0", role: "group", "aria-label": caption };
  return [
    element("div", { class: "table-head" }, told, !isProse && copyButton(table)),
    isProse ? element("div", prose, grid(header, rows)) : fitted(table),
  ];
}
