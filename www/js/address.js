// What the address says of the screen, so that Back works and a link reproduces it.

/** @import { Settings, Units, View } from "./types.js" */
import { currentAddress } from "./history.js";

/**
 * @typedef {object} Place
 * @property {string | null} stock null for the comparison of the stocks
 * @property {View} view
 * @property {Units} units
 * @property {number | null} trials null for the stock's usual count
 * @property {string | null} seed of the refits; text, since it may be too large for a number
 * @property {boolean} isPresenting
 * @property {Settings} settings of the controls that were moved, in any view
 * @property {string[]} pins each pinned option's settings
 */

/** @type {Record<View, string>} */
export const VIEWS = {
  status: "Status",
  "what-if": "What if",
  "catch-limits": "Catch limits",
  assumptions: "Assumptions",
  fit: "Fit",
  checks: "Checks",
  data: "Data",
};
/** What each of the page's own fields may be. Any other field is the setting of a control. */
const FIELDS = new Map([
  ["stock", /./],
  ["view", new RegExp(`^(${Object.keys(VIEWS).join("|")})$`)],
  ["units", /^(pounds|tonnes)$/],
  ["trials", /^\d{1,9}$/],
  ["seed", /^(0|[1-9]\d{0,19})$/],
  ["present", /^(yes|no)$/],
  ["pin", /^/],
]);
const SIMULATED = /^simulated(?:-(\d{1,9}))?$/;
export const EXAMPLE = "simulated";
export const EXAMPLE_SEED = 1;

const fieldsOf = (/** @type {string} */ address) => [...new URLSearchParams(address.slice(1))];

/**
 * @param {string} name
 * @param {string} value
 * @returns {boolean}
 */
function isSound(name, value) {
  return (FIELDS.get(name)?.test(value) ?? true) && (name !== "seed" || BigInt(value) < 2n ** 64n);
}

/** @returns {string[]} the address's fields that cannot be understood */
export function damagedFields() {
  return fieldsOf(currentAddress())
    .filter((field) => !isSound(...field))
    .map((field) => field.join("="));
}

export const currentPlace = () => placeOf(currentAddress());

/**
 * @param {string} address
 * @returns {Place}
 */
export function placeOf(address) {
  const fields = new URLSearchParams(fieldsOf(address).filter((field) => isSound(...field)));
  // A scenario alone means What if, showing that scenario.
  if (fields.has("scenario") && !fields.has("view")) {
    if (fields.get("scenario") === "none") fields.delete("scenario");
    else
      for (const [name, value] of [
        ["view", "what-if"],
        ["rule", "scenario"],
      ])
        fields.set(name, value);
  }
  const isOfStock = [...fields.keys()].some((name) => !["units", "present"].includes(name));
  return {
    stock: fields.get("stock") ?? (isOfStock ? EXAMPLE : null),
    view: /** @type {View} */ (fields.get("view") ?? "status"),
    units: fields.get("units") === "tonnes" ? "tonnes" : "pounds",
    trials: fields.has("trials") ? Number(fields.get("trials")) : null,
    seed: fields.get("seed"),
    isPresenting: fields.get("present") === "yes",
    settings: Object.fromEntries([...fields].filter(([name]) => !FIELDS.has(name))),
    pins: fields.getAll("pin"),
  };
}

/**
 * @param {Place} place
 * @returns {string}
 */
export function addressOf({ stock, view, units, trials, seed, isPresenting, settings, pins }) {
  const fields = new URLSearchParams(stock === null ? { units } : { stock, units });
  if (isPresenting) fields.set("present", "yes");
  if (stock === null) return `#${fields}`;
  if (view !== "status" || "scenario" in settings) fields.set("view", view);
  if (trials !== null) fields.set("trials", String(trials));
  if (seed !== null) fields.set("seed", seed);
  for (const [name, value] of Object.entries(settings)) fields.set(name, value);
  for (const pin of pins) fields.append("pin", pin);
  return `#${fields}`;
}

/**
 * Here, with a change. What belongs to one stock does not follow to another.
 * @param {Partial<Place>} change
 * @returns {string}
 */
export function addressWith(change) {
  const here = currentPlace();
  const isElsewhere = change.stock !== undefined && change.stock !== here.stock;
  return addressOf({ ...here, ...(isElsewhere ? { settings: {}, pins: [] } : {}), ...change });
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
  return `${EXAMPLE}-${seed % 1e9}`;
}
