// Building the page from nodes. Text is never parsed as HTML.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter((child) => child !== null && child !== false));
  return node;
}

/**
 * @param {string} label
 * @param {() => void} onClick
 * @param {Record<string, string>} [attributes]
 * @returns {HTMLButtonElement}
 */
export function button(label, onClick, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/**
 * @param {string[]} items
 * @returns {HTMLLIElement[]}
 */
export function listItems(items) {
  return items.map((item) => element("li", {}, item));
}

/**
 * A symbol such as `F/F_MSY`, with its subscript lowered. Copied as text, it keeps its underscore.
 * @param {string} text
 * @returns {HTMLSpanElement}
 */
export function symbol(text) {
  const [base, subscript] = text.split("_");
  const lowered = subscript
    ? [element("span", { class: "unseen" }, "_"), element("sub", {}, subscript)]
    : [];
  return element("span", { class: "symbol quiet" }, base, ...lowered);
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const node = document.getElementById(id);
  if (!node) throw new Error(`the page has no element "${id}"`);
  return node;
}

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} type
 */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
