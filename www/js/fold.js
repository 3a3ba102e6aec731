// What is one tap away: a heading that opens to the rest.

/** @import { Child } from "./dom.js" */
import { element } from "./dom.js";

/**
 * @param {string} id
 * @param {Child} title
 * @param {...Child} contents
 * @returns {HTMLDetailsElement}
 */
export function fold(id, title, ...contents) {
  return element(
    "details",
    { class: "fold", id },
    element("summary", {}, element("h2", {}, title)),
    element("div", { class: "fold-body" }, ...contents),
  );
}

/**
 * Opens it if it is a fold, and takes the reader there.
 * @param {HTMLElement} node
 */
export function reveal(node) {
  if (node instanceof HTMLDetailsElement) node.open = true;
  const target = node.querySelector(":scope > summary") ?? node;
  if (target === node) node.tabIndex = -1;
  node.scrollIntoView({ block: "start" });
  /** @type {HTMLElement} */ (target).focus({ preventScroll: true });
}
