// The place in Catch limits for the catches and index values since the assessment.

/** @import { OnSet } from "./controls.js" */
/** @import { UpdatesGrid } from "./types.js" */
import { element } from "./dom.js";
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
 * @returns {{ node: HTMLElement, update: (grid: UpdatesGrid | null) => void }}
 */
export function yearsSince(onSet, lifetime) {
  const [editor, told] = [updatesGrid(onSet, lifetime), element("span", { class: "quiet" })];
  const node = fold("years-since", "Catches and surveys since the assessment", editor.node);
  node.firstElementChild?.append(told);
  node.hidden = true;
  return {
    node,
    update(grid) {
      node.hidden = grid === null;
      if (grid === null) return;
      editor.update(grid);
      told.textContent = state(grid);
      node.open ||= grid.problems.length > 0;
      if (isWanted) requestAnimationFrame(() => reveal(node));
      isWanted = false;
    },
  };
}
