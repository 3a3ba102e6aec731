// A chapter's paragraphs, warnings and tables.

/** @import { Chapter, Table } from "./types.js" */
import { element, listItems } from "./dom.js";

/** On a phone, a wide table with no more rows than this is set row by row. Others scroll. */
const MOST_STACKED = 16;

/**
 * @param {string} title
 * @param {string[]} items
 * @param {Record<string, string>} [attributes]
 * @returns {HTMLElement | null}
 */
export function notice(title, items, attributes = {}) {
  if (items.length === 0) return null;
  return element(
    "div",
    { class: "notice", ...attributes },
    element("p", { class: "notice-title" }, title),
    element("ul", {}, ...listItems(items)),
  );
}

/**
 * @param {Pick<Chapter, "paragraphs" | "warnings">} passage
 * @returns {HTMLElement[]}
 */
export function chapterWords({ paragraphs, warnings }) {
  const caution = notice("Take care", warnings);
  return [...paragraphs.map((text) => element("p", {}, text)), ...(caution ? [caution] : [])];
}

/**
 * @param {Table} table
 * @returns {HTMLElement[]}
 */
export function table({ caption, header, rows, is_prose: isProse }) {
  if (rows.length === 0) return [];
  const heading = element(
    "tr",
    {},
    ...header.map((name) => (name ? element("th", { scope: "col" }, name) : element("td"))),
  );
  const body = rows.map(([label, ...cells]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, label),
      ...cells.map((cell, at) => element("td", { "data-column": header[at + 1] ?? "" }, cell)),
    ),
  );
  const grid = element("table", {}, element("thead", {}, heading), element("tbody", {}, ...body));
  grid.classList.toggle("stacks", !isProse && header.length > 3 && rows.length <= MOST_STACKED);
  return [
    element("p", { class: "quiet" }, caption.endsWith(".") ? caption : `${caption}.`),
    element(
      "div",
      { class: isProse ? "prose" : "numbers", tabindex: "0", role: "group", "aria-label": caption },
      grid,
    ),
  ];
}
