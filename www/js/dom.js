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

/**
 * An element that is refilled only when its content changes, so that focus stays where it can.
 * @template Content
 * @param {HTMLElement} node
 * @param {(content: Content) => Child[]} build
 * @returns {(content: Content | null) => void} null hides it
 */
export function refiller(node, build) {
  let shown = "";
  return (content) => {
    const text = JSON.stringify(content);
    if (text === shown) return;
    shown = text;
    const children =
      content === null ? [] : build(content).filter((child) => child !== null && child !== false);
    node.hidden = children.length === 0;
    node.replaceChildren(...children);
  };
}

/**
 * Makes these the parent's children, moving as few as it can: a moved node loses its focus.
 * @param {HTMLElement} parent
 * @param {(HTMLElement | null | false)[]} wanted
 */
export function arrange(parent, wanted) {
  const children = wanted.filter((child) => child !== null && child !== false);
  for (const old of [...parent.children])
    if (!children.some((child) => child === old)) old.remove();
  children.forEach((child, at) => {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  });
}

/**
 * Keeps one part for each key of a changing list, and ends the lifetimes of those that go.
 * @template Part
 * @param {AbortSignal} lifetime
 * @param {(key: string, lifetime: AbortSignal) => Part} make
 * @returns {(keys: string[]) => Part[]}
 */
export function partsByKey(lifetime, make) {
  /** @type {Map<string, { part: Part, life: AbortController }>} */
  const known = new Map();
  lifetime.addEventListener("abort", () => known.forEach(({ life }) => life.abort()));
  return (keys) => {
    for (const [key, { life }] of known) if (!keys.includes(key) && known.delete(key)) life.abort();
    return keys.map((key) => {
      const life = new AbortController();
      const entry = known.get(key) ?? { part: make(key, life.signal), life };
      known.set(key, entry);
      return entry.part;
    });
  };
}

/**
 * A name that every system accepts, and that no spreadsheet runs.
 * @param {string} text
 * @returns {string}
 */
export function fileName(text) {
  return (
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-")
      .slice(0, 60) ?? "stock"
  );
}
