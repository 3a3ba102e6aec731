// The page's own files: beside its script on a site, or inside the single file.

const SCRIPT = /** @type {HTMLScriptElement} */ (document.currentScript);
export const IS_SINGLE_FILE = SCRIPT.src === "";
/** Taken before anything is drawn, since a page on a disk cannot fetch itself. */
const UNTOUCHED = /** @type {HTMLElement} */ (document.documentElement.cloneNode(IS_SINGLE_FILE));

/** A part of the single file is missing or garbled. */
export class Damaged extends Error {}

/**
 * @param {URL} address
 * @returns {Promise<Response>}
 */
async function fetched(address) {
  const response = await fetch(address).catch(() => null);
  if (response?.ok) return response;
  const name = address.pathname.split("/").pop();
  throw new Error(`${name} could not be loaded; check the connection, and reload the page`);
}

/**
 * @param {string} name
 * @returns {Promise<Response>}
 */
export async function asset(name) {
  if (!IS_SINGLE_FILE) return fetched(new URL(name, SCRIPT.src));
  const holder = document.querySelector(`script[data-asset="${CSS.escape(name)}"]`);
  if (!holder) throw new Damaged(`this file lacks ${name}`);
  const unpacking = new DecompressionStream("gzip");
  try {
    const packed = new Blob([await fromBase64(holder.textContent)]).stream();
    return new Response(await new Response(packed.pipeThrough(unpacking)).arrayBuffer());
  } catch {
    throw new Damaged(`${name} in this file cannot be unpacked`);
  }
}

/**
 * @param {string} name
 * @returns {Promise<Uint8Array>}
 */
export async function assetBytes(name) {
  return new Uint8Array(await (await asset(name)).arrayBuffer());
}

/**
 * JSON has no NaN, so a null in a list of numbers stands for one.
 * @param {string} name
 * @returns {Promise<any>}
 */
export async function assetJson(name) {
  /** @param {any} value */
  function mend(value) {
    if (Array.isArray(value))
      value.forEach((item, at) => (item === null ? (value[at] = NaN) : mend(item)));
    else if (typeof value === "object" && value !== null) Object.values(value).forEach(mend);
    return value;
  }
  return mend(await (await asset(name)).json());
}

/** @returns {Promise<string>} the text of otolith.html */
export async function singleFile() {
  if (!IS_SINGLE_FILE) return (await fetched(new URL("../otolith.html", SCRIPT.src))).text();
  // eslint-disable-next-line no-restricted-properties -- It is read, and not written.
  return `<!doctype html>\n${UNTOUCHED.outerHTML}\n`;
}

/**
 * The browser does the work, off the main thread.
 * @param {string} text
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function fromBase64(text) {
  return new Uint8Array(await (await fetch(`data:;base64,${text}`)).arrayBuffer());
}

/**
 * @param {Uint8Array} bytes
 * @returns {Promise<string>}
 */
export function toBase64(bytes) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([/** @type {Uint8Array<ArrayBuffer>} */ (bytes)]));
  });
}
