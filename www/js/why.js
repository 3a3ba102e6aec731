// "Why?": the reasons for a verdict or an answer, opened beside it.

/** @import { Chapter } from "./types.js" */
import { chapterList } from "./chapters.js";
import { button, element } from "./dom.js";

/** @param {Chapter} chapter */
export const isWhy = ({ id }) => /^why(-|$)/.test(id);

/**
 * @param {string} id of the panel
 * @param {string} subject tells it from another, for a screen reader
 * @param {AbortSignal} lifetime
 * @returns {{ button: HTMLElement, panel: HTMLElement, update: (chapters: Chapter[], isDraft: boolean) => void }}
 */
export function why(id, subject, lifetime) {
  const list = chapterList("reasons", lifetime);
  const panel = element(
    "div",
    { class: "why", id, hidden: "" },
    list.node,
    button("Close", () => (toggle(), opener.focus()), { class: "link" }),
  );
  const opener = button("Why?", toggle, {
    class: "why-button",
    "aria-label": `Why? ${subject}`,
    "aria-controls": id,
    "aria-expanded": "false",
    hidden: "",
  });
  /** @type {Chapter[]} */
  let latest = [];
  let isOpen = false;

  function toggle() {
    isOpen = !isOpen;
    opener.setAttribute("aria-expanded", String(isOpen));
    update(latest, false);
    // Only its first words, so that the answer stays in sight.
    if (isOpen) panel.querySelector("p")?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Chapter[]} chapters
   * @param {boolean} isDraft
   */
  function update(chapters, isDraft) {
    latest = chapters;
    opener.hidden = chapters.length === 0;
    panel.hidden = opener.hidden || !isOpen;
    list.update(isOpen ? chapters.map((each) => ({ ...each, is_folded: false })) : [], isDraft);
  }

  return { button: opener, panel, update };
}
