// A table on the clipboard: with its lines for a document, and as cells for a spreadsheet.

/** @import { Table } from "./types.js" */
import { button, element } from "./dom.js";
import { announce } from "./messages.js";

const LABEL = "Copy table";
const SHOWN_MS = 2500;

/**
 * A spreadsheet would run a name such as `=1+1`.
 * @param {string} cell
 */
function inert(cell) {
  const line = cell.replace(/\s+/g, " ");
  return /^ ?[=+@"-]/.test(line) && !/^[+-][\d,.]+%?$/.test(line) ? `'${line}` : line;
}

/**
 * @param {Table} table
 * @param {string} credit whose numbers these are
 * @returns {Record<string, string>} by media type
 */
function clippings({ caption, header, rows }, credit) {
  const [head, ...body] = [header, ...rows].map((row) => row.map(inert));
  const [above, below] = [caption, credit].map(inert);
  /** @type {(tag: "th" | "td") => (row: string[]) => HTMLElement} */
  const rowOf = (tag) => (row) =>
    element(
      "tr",
      {},
      ...row.map((cell, at) => element(tag, { align: at ? "right" : "left" }, cell)),
    );
  const lines = { border: "1", cellspacing: "0", cellpadding: "4" };
  const grid = element("table", lines, rowOf("th")(head), ...body.map(rowOf("td")));
  const whole = element("div", {}, element("p", {}, above), grid, element("p", {}, below));
  return {
    "text/plain": [[above], head, ...body, [below]].map((row) => row.join("\t")).join("\n"),
    "text/html": `<meta charset="utf-8">${new XMLSerializer().serializeToString(whole)}`,
  };
}

/** @param {Record<string, string>} texts by media type */
async function copy(texts) {
  const all = Object.entries(texts);
  try {
    const blobs = all.map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return true;
  } catch {
    // A site without HTTPS has only the older way.
    /** @param {ClipboardEvent} event */
    const fill = (event) => {
      for (const [type, text] of all) event.clipboardData?.setData(type, text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const isDone = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return isDone;
  }
}

/**
 * The copy ends with the `data-credit` of everything that the table is in.
 * @param {Table} table
 * @returns {HTMLElement}
 */
export function copyButton(table) {
  const node = button(LABEL, onClick, {
    class: "link",
    "aria-label": `${LABEL}: ${table.caption}`,
  });
  async function onClick() {
    const credits = [];
    for (let part = node.parentElement; part; part = part.parentElement)
      credits.unshift(part.dataset.credit);
    const isDone = await copy(clippings(table, credits.filter(Boolean).join(" ")));
    node.textContent = isDone ? "Copied" : "Not copied";
    announce(isDone ? "The table is copied." : "This browser did not allow copying.");
    setTimeout(() => (node.textContent = LABEL), SHOWN_MS);
  }
  return node;
}
