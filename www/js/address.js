// What the address says of the screen, so that Back works and a link reproduces it.

/** @import { Units } from "./types.js" */

/** @typedef {{ stock: string, units: Units }} Place */

const SIMULATED = /^simulated(?:-(\d{1,9}))?$/;
export const EXAMPLE = "simulated";
export const EXAMPLE_SEED = 1;

/** @returns {Place} */
export function currentPlace() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return {
    stock: fields.get("stock") || EXAMPLE,
    units: fields.get("units") === "tonnes" ? "tonnes" : "pounds",
  };
}

/**
 * @param {Place} place
 * @returns {string}
 */
export function addressOf({ stock, units }) {
  return `#${new URLSearchParams({ stock, units })}`;
}

/**
 * @param {string} stock
 * @returns {number | null} null unless the stock is simulated
 */
export function seedOf(stock) {
  const match = SIMULATED.exec(stock);
  return match && Number(match[1] ?? EXAMPLE_SEED);
}

/**
 * @param {number} seed
 * @returns {string}
 */
export function simulatedStock(seed) {
  return `${EXAMPLE}-${seed}`;
}
