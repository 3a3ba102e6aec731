// A chapter's paragraphs and warnings.

import { element, listItems, refiller } from "./dom.js";

/**
 * What must not be missed.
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

/** @param {string[]} texts */
export const paragraphs = (texts) => texts.map((text) => element("p", {}, text));

/**
 * Settings that were passed over, which cast no doubt on the answer that is shown.
 * @returns {{ node: HTMLElement, update: (complaints: string[]) => void }}
 */
export function complaintsBox() {
  const node = element("div", { id: "complaints", hidden: "" });
  const update = refiller(node, (/** @type {string[]} */ all) => [
    notice("This could not be followed", all, { class: "notice mild" }),
  ]);
  return { node, update };
}
