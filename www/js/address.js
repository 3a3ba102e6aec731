// What the address says of the screen, so that Back works and a link reproduces it.

/** @import { Units } from "./types.js" */

/**
 * @typedef {object} Place
 * @property {string} stock
 * @property {Units} units
 * @property {number} trials
 * @property {string} seed of the refits; text, since it may be too large for a number
 * @property {string | null} scenario null for the stock's first
 */

/** @type {Pick<Place, "trials" | "seed" | "scenario">} */
const USUAL = { trials: 500, seed: "1", scenario: null };
export const NO_SCENARIO = "none";
const SIMULATED = /^simulated(?:-(\d{1,9}))?$/;
export const EXAMPLE = "simulated";
export const EXAMPLE_SEED = 1;

/** @returns {Place} */
export function currentPlace() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return {
    stock: fields.get("stock") || EXAMPLE,
    units: fields.get("units") === "tonnes" ? "tonnes" : "pounds",
    trials: Number(fields.get("trials")?.match(/^\d{1,9}$/)?.[0] ?? USUAL.trials),
    seed: fields.get("seed")?.match(/^(0|[1-9]\d{0,19})$/)?.[0] ?? USUAL.seed,
    scenario: fields.get("scenario"),
  };
}

/**
 * @param {Place} place
 * @returns {string}
 */
export function addressOf({ stock, units, trials, seed, scenario }) {
  const fields = new URLSearchParams({ stock, units });
  if (trials !== USUAL.trials) fields.set("trials", String(trials));
  if (seed !== USUAL.seed) fields.set("seed", seed);
  if (scenario !== null) fields.set("scenario", scenario);
  return `#${fields}`;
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
