// What stays with a stock while another is shown, and after a reload: its pins and its facts.

/** @import { Place } from "./address.js" */
/** @import { Shelf } from "./shelf.js" */
import { keep, recall } from "./kept.js";
import { MOST_PINS } from "./pins.js";
import { only, queryOf, settingsOf, without } from "./settings.js";

/** @typedef {Pick<Place, "pins" | "settings">} Held */

/** @param {Held} place */
const factsOf = ({ settings }) => queryOf(only(settings, "facts"));

export class StockMemory {
  #shelf;
  /** @type {Map<string, { pins: string[], facts: string }>} as this tab last showed each stock */
  #shown = new Map();
  /** @type {Map<string, string>} the facts that a packed file opens with */
  #packedFacts = new Map();

  /** @param {Shelf} shelf */
  constructor(shelf) {
    this.#shelf = shelf;
  }

  /**
   * What a packed file holds is kept apart from that of any other file of the same stock.
   * @param {"pins" | "facts"} kind
   * @param {string} id
   */
  #key(kind, id) {
    const facts = kind === "facts" && this.#packedFacts.get(id);
    return [kind, id, ...this.#shelf.packedPins(id), ...(facts ? [facts] : [])].join(".");
  }

  /** @param {string} id */
  #storedPins(id) {
    return recall(this.#key("pins", id))?.map(String) ?? this.#shelf.packedPins(id);
  }

  /** @param {string} id */
  #storedFacts(id) {
    return recall(this.#key("facts", id))?.map(String)[0];
  }

  /**
   * @param {string} id
   * @returns {string[]}
   */
  pinsOf(id) {
    const shown = this.#shown.get(id)?.pins ?? [];
    return shown.length > 0 ? shown : this.#storedPins(id).slice(-MOST_PINS);
  }

  /**
   * @param {string} id
   * @param {Held} place
   * @returns {Held} with the stock's own pins and facts, where it has none
   */
  filled(id, place) {
    const facts = factsOf(place) || this.#shown.get(id)?.facts || this.#storedFacts(id);
    return {
      pins: place.pins.length > 0 ? place.pins : this.pinsOf(id),
      settings: { ...place.settings, ...settingsOf(facts ?? "") },
    };
  }

  /**
   * @param {string} id
   * @param {Held} start of a packed file
   * @returns {Held} as the file was left, if it has been changed in this browser
   */
  reopened(id, start) {
    this.#packedFacts.set(id, factsOf(start));
    const facts = this.#storedFacts(id) ?? factsOf(start);
    return {
      pins: recall(this.#key("pins", id))?.map(String).slice(-MOST_PINS) ?? start.pins,
      settings: { ...without(start.settings, "facts"), ...settingsOf(facts) },
    };
  }

  /**
   * Notes what is on screen, which may have come by a link or by Back. It displaces nothing that is stored.
   * @param {string} id
   * @param {Held} place
   */
  see(id, place) {
    const [{ pins }, facts, before] = [place, factsOf(place), this.#shown.get(id)];
    this.#shown.set(id, { pins, facts });
    if (facts && !before?.facts && !this.#storedFacts(id)) keep(this.#key("facts", id), [facts]);
    const stored = this.#storedPins(id);
    const unseen = pins.filter((pin) => !stored.includes(pin) && !before?.pins.includes(pin));
    if (unseen.length === 0) return;
    const all = [...stored.filter((pin) => !pins.includes(pin)), ...pins];
    keep(this.#key("pins", id), all.length <= MOST_PINS ? all : [...unseen, ...stored]);
  }

  /**
   * Stores what the user has changed, and leaves alone what another tab has.
   * @param {string} id
   * @param {Held} before
   * @param {Held} after
   */
  change(id, before, after) {
    if (factsOf(before) !== factsOf(after)) keep(this.#key("facts", id), [factsOf(after)]);
    if (before.pins.join("\n") === after.pins.join("\n")) return;
    const known = [...before.pins, ...after.pins];
    const others = this.#storedPins(id).filter((pin) => !known.includes(pin));
    keep(this.#key("pins", id), [...others, ...after.pins]);
  }

  /** @param {string} id of a stock that has left this browser */
  forget(id) {
    this.#shown.delete(id);
  }
}
