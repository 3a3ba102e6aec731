// Why the page could not start, found by trying what it needs.

import { Damaged, IS_SINGLE_FILE } from "./assets.js";

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** One function, which fills a vector and drops it. */
const VECTOR_CODE = [1, 4, 1, 0x60, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 0x41, 0, 0xfd, 15, 0x1a, 11];
const UPDATE =
  "Safari has had that since 16.4, and the other browsers since 2023. Update this one, or use another.";

/** @param {number[]} code */
const compiles = (code) =>
  WebAssembly.compile(new Uint8Array([...HEADER, ...code])).then(
    () => true,
    () => false,
  );

/**
 * @param {Error} error
 * @returns {Promise<{ cause: string, remedy: string }>}
 */
export async function whyNotStarted(error) {
  if (typeof WebAssembly !== "object" || !(await compiles([])))
    return {
      cause: "WebAssembly, which Otolith computes with, is switched off or missing here.",
      remedy:
        "An iPhone's Lockdown Mode does that, and so do some offices' settings. Allow it for this page, or use another browser.",
    };
  if (!(await compiles(VECTOR_CODE)))
    return {
      cause: "This browser is too old: it lacks WebAssembly's vector instructions.",
      remedy: UPDATE,
    };
  if (IS_SINGLE_FILE && typeof DecompressionStream !== "function")
    return {
      cause: "This browser is too old: it cannot unpack the parts of this file.",
      remedy: UPDATE,
    };
  if (error instanceof RangeError)
    return {
      cause: `There is not enough memory (${error.message}).`,
      remedy: "Close other tabs, and reload the page.",
    };
  if (
    error instanceof Damaged ||
    error instanceof WebAssembly.CompileError ||
    error instanceof SyntaxError
  )
    return {
      cause: `A part of Otolith is damaged or cut short (${error.message}).`,
      remedy: IS_SINGLE_FILE
        ? "Get a fresh copy of the file."
        : "Reload the page. A network's sign-in page can cause this.",
    };
  return { cause: error.message, remedy: "" };
}
