// Progress, problems, and announcements for screen readers.

import { byId, listItems } from "./dom.js";

/** @param {() => void} onCancel */
export function listenToMessages(onCancel) {
  byId("cancel").addEventListener("click", onCancel);
  byId("dismiss").addEventListener("click", clearProblems);
  byId("removal-close").addEventListener("click", () => (byId("removal").hidden = true));
}

/** @param {string | null} text null when the work has ended */
export function showProgress(text) {
  byId("progress").hidden = text === null;
  byId("progress-text").textContent = text;
  byId("stock").setAttribute("aria-busy", String(text !== null));
}

/**
 * @param {string} title
 * @param {string[]} problems
 * @param {string} outcome what the page shows in spite of them
 * @param {() => void} [retry]
 */
export function showProblems(title, problems, outcome, retry) {
  Object.assign(byId("retry"), { hidden: !retry, onclick: retry ?? null });
  byId("problems-title").textContent = title;
  byId("problem-list").replaceChildren(...listItems(problems));
  byId("problems-outcome").textContent = outcome;
  byId("problems").hidden = false;
  byId("problems").focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function clearProblems() {
  byId("problems").hidden = true;
}

/** @param {string} text */
export function announce(text) {
  byId("announcement").textContent = text;
}

/**
 * The offer stands until it is closed, or another takes its place.
 * @param {string} text what was done
 * @param {() => void} undo
 */
export function offerUndo(text, undo) {
  byId("restore").onclick = () => {
    byId("removal").hidden = true;
    undo();
  };
  byId("removal-text").textContent = text;
  byId("removal").hidden = false;
  byId("restore").focus({ preventScroll: true });
  announce(text);
}
