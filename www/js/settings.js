// The four classes of an address's settings, and the pins that are made of them.

/** @import { Settings, View } from "./types.js" */

/** @typedef {"assumptions" | "facts" | "catch-limits" | "what-if"} Class the last two are options */

/**
 * The key of each option's main choice.
 * @type {Partial<Record<View, string>>}
 */
export const MAIN_KEYS = { "what-if": "plan", "catch-limits": "abc" };

/**
 * @param {string} key
 * @returns {Class}
 */
export function classOf(key) {
  if (/^(set|use)\./.test(key)) return "assumptions";
  if (/^(since$|since\.|season\.)/.test(key)) return "facts";
  return /^abc(\.|$)/.test(key) ? "catch-limits" : "what-if";
}

/**
 * @param {Settings} settings
 * @param {...(Class | View)} classes
 * @returns {Settings} in order, so that the same ones read the same
 */
export function only(settings, ...classes) {
  const entries = Object.entries(settings).filter(([key]) => classes.includes(classOf(key)));
  return Object.fromEntries(entries.sort());
}

/**
 * @param {Settings} settings
 * @param {...(Class | View)} classes
 * @returns {Settings}
 */
export function without(settings, ...classes) {
  return Object.fromEntries(
    Object.entries(settings).filter(([key]) => !classes.includes(classOf(key))),
  );
}

/** @param {Settings} settings */
export const queryOf = (settings) => String(new URLSearchParams(settings));

/** @param {string} query */
export const settingsOf = (query) => Object.fromEntries(new URLSearchParams(query));

/**
 * @param {string} pin
 * @returns {View}
 */
export const viewOfPin = (pin) => ("abc" in settingsOf(pin) ? "catch-limits" : "what-if");

/**
 * @param {Settings} settings
 * @param {View} view
 * @returns {string} the assumptions, and that view's option
 */
export const pinOf = (settings, view) => queryOf(only(settings, "assumptions", view));
