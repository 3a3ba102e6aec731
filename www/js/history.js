// The address bar and the steps of Back. WebKit throws after 100 changes in 10 or 30 seconds, so
// in a long run of them the address bar follows a moment behind the page.

const WINDOW_MS = 30_000;
const FREE_CHANGES = 30;
const PACE_MS = 500;

/** @type {number[]} when the address bar was lately changed */
let changed = [];
/** @type {{ address: string, replaces: boolean } | null} */
let waiting = null;
let timer = 0;

/** @returns {string} the page's address, from its `#` */
export const currentAddress = () => waiting?.address ?? location.hash;

/**
 * @param {string} address
 * @param {boolean} replaces the last step of the history
 */
export function setAddress(address, replaces) {
  if (address === currentAddress()) return;
  waiting = { address, replaces: replaces && (waiting?.replaces ?? true) };
  if (timer !== 0) return;
  changed = changed.filter((time) => performance.now() - time < WINDOW_MS);
  if (changed.length < FREE_CHANGES) write();
  else timer = setTimeout(write, PACE_MS);
}

function write() {
  timer = 0;
  if (!waiting) return;
  try {
    history[waiting.replaces ? "replaceState" : "pushState"](null, "", waiting.address);
    changed.push(performance.now());
    waiting = null;
  } catch {
    timer = setTimeout(write, PACE_MS);
  }
}

// A link, or Back, is newer than whatever was waiting.
for (const type of ["popstate", "hashchange"]) addEventListener(type, () => (waiting = null));
