// The place in Catch limits for the catches and index values since the assessment.

/** @import { OnSet } from "./controls.js" */
/** @import { Chapter, UpdatesGrid } from "./types.js" */
import { chapterList } from "./chapters.js";
import { button, element } from "./dom.js";
import { fold, reveal } from "./fold.js";
import { updatesGrid } from "./updates-grid.js";

let isWanted = false;

/**
 * @param {string} label
 * @returns {HTMLAnchorElement} which opens the grid when it arrives; the caller gives its address
 */
export function linkToYearsSince(label) {
  const link = element("a", {}, label);
  link.addEventListener("click", () => (isWanted = true));
  return link;
}

/** @param {UpdatesGrid} grid */
function state({ rows, assumed, problems }) {
  if (problems.length > 0) return "Something here needs mending.";
  const given = rows.length === 1 ? "1 figure given." : `${rows.length} figures given.`;
  const years = assumed.length === 1 ? "1 year's catch is" : `${assumed.length} years' catches are`;
  return `${rows.length > 0 ? given : "None given yet."}${assumed.length > 0 ? ` ${years} assumed.` : ""}`;
}

/**
 * @param {OnSet} onSet
 * @param {AbortSignal} lifetime
 */
export function yearsSince(onSet, lifetime) {
  const [editor, told] = [updatesGrid(onSet, lifetime), element("span", { class: "quiet" })];
  const outcome = chapterList("since-outcome", lifetime);
  const node = fold("years-since", "The years since the assessment", editor.node, outcome.node);
  node.firstElementChild?.append(told);
  const give = button("Give the years since", () => reveal(node), { class: "link down" });
  const toldAgain = element("span", { class: "quiet" });
  const shortcut = element("p", { class: "shortcut" }, give, toldAgain);
  node.hidden = shortcut.hidden = true;
  return {
    node,
    /** Leads to it from among the other controls. */
    shortcut,
    /**
     * @param {Chapter[]} chapters
     * @param {boolean} isDraft
     * @returns {Chapter[]} all but the one on these years, which is set under the grid
     */
    take(chapters, isDraft) {
      const own = chapters.filter(({ id }) => id === "since");
      outcome.update(
        own.map((chapter) => ({ ...chapter, title: "" })),
        isDraft,
      );
      return chapters.filter((chapter) => !own.includes(chapter));
    },
    /** @param {UpdatesGrid | null} grid */
    update(grid) {
      node.hidden = shortcut.hidden = grid === null;
      if (grid === null) return;
      editor.update(grid);
      told.textContent = toldAgain.textContent = state(grid);
      node.open ||= grid.problems.length > 0;
      if (isWanted) requestAnimationFrame(() => reveal(node));
      isWanted = false;
    },
  };
}
