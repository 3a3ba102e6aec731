// Asks the browser to keep what is stored, and says what is at risk while it will not.

import { element } from "./dom.js";

const STORED =
  "Opened tables, edits, catches since the assessment and pinned options are kept only in this browser";
const AT_RISK = `${STORED}, which may clear them: Safari does after seven days of use without a visit here, and others do when space runs short. To be safe, download the tables or pack the stock into one file. On an iPhone, Add to Home Screen keeps what is opened from there.`;
const SAFE = `${STORED}, which has agreed to keep them until you clear its data.`;
const answers = new EventTarget();
let hasAsked = false;

/** @returns {Promise<boolean>} */
const isPersistent = async () =>
  (await navigator.storage?.persisted?.().catch(() => false)) ?? false;

/** Called once the user has something to lose, since Firefox puts the question to them. */
export async function askToPersist() {
  if (hasAsked) return;
  hasAsked = true;
  if (!(await isPersistent())) await navigator.storage?.persist?.().catch(() => false);
  answers.dispatchEvent(new Event("change"));
}

/**
 * @param {AbortSignal} [lifetime]
 * @returns {HTMLElement}
 */
export function storageNote(lifetime) {
  const note = element("p", { class: "quiet storage-note" });
  const show = async () => (note.textContent = (await isPersistent()) ? SAFE : AT_RISK);
  answers.addEventListener("change", show, { signal: lifetime });
  show();
  return note;
}
