// Small things that survive a reload: pinned options, and edits that are not yet refitted.

import { askToPersist } from "./persistence.js";

const VERSION = 1;
/**
 * What could not be stored lasts as long as the page.
 * @type {Map<string, unknown>}
 */
const unstored = new Map();

/**
 * @param {string} key
 * @returns {{ version: number, value: unknown } | null}
 */
function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(`otolith.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @returns {unknown[] | null}
 */
export function recall(key) {
  const item = stored(key);
  const value = unstored.get(key) ?? (item?.version === VERSION ? item.value : null);
  return Array.isArray(value) ? value : null;
}

/**
 * What a newer release stored is left as it is.
 * @param {string} key
 * @param {unknown[] | null} value null forgets it
 * @returns {boolean} whether it will survive a reload
 */
export function keep(key, value) {
  unstored.set(key, value);
  if ((stored(key)?.version ?? VERSION) > VERSION) return false;
  try {
    if (value === null) localStorage.removeItem(`otolith.${key}`);
    else localStorage.setItem(`otolith.${key}`, JSON.stringify({ version: VERSION, value }));
    // Opening a link is no reason to put a question to anyone.
    if (value?.length && navigator.userActivation?.hasBeenActive !== false) askToPersist();
    return unstored.delete(key);
  } catch {
    return false;
  }
}

/**
 * Forgets all that is kept of a stock, whose id follows the first word of each key.
 * @param {string} id
 * @returns {() => void} brings it back
 */
export function forgetStock(id) {
  const keys = [...unstored.keys()];
  try {
    keys.push(
      ...Object.keys(localStorage).flatMap((key) => /^otolith\.(.*)/s.exec(key)?.[1] ?? []),
    );
  } catch {
    // Where storage is blocked, there is only what is held here.
  }
  const held = new Map(
    keys.filter((key) => key.split(".")[1] === id).map((key) => [key, recall(key)]),
  );
  for (const key of held.keys()) keep(key, null);
  return () => held.forEach((value, key) => keep(key, value));
}
