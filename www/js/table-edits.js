// A stock's tables with the edits that are not yet refitted. Every tab of the stock shares them.

/** @import { Sheet } from "./types.js" */
import { keep, recall } from "./kept.js";

/**
 * @param {any} sheet from storage
 * @returns {sheet is Sheet}
 */
function isSheet(sheet) {
  /** @param {any} cells */
  const isRow = (cells) =>
    Array.isArray(cells) &&
    cells.length === sheet.header.length &&
    cells.every((cell) => typeof cell === "string");
  return (
    typeof sheet?.name === "string" &&
    Array.isArray(sheet.header) &&
    Array.isArray(sheet.rows) &&
    [sheet.header, ...sheet.rows].every(isRow)
  );
}

/** @param {Sheet} sheet */
const contentOf = ({ header, rows }) =>
  JSON.stringify([header, rows.filter((cells) => cells.some(Boolean))]);

export class TableEdits {
  #key;
  /** What was stored when this tab last read or wrote it. */
  #seen = "";
  /** Whether the edits will survive a reload. */
  isKept = true;

  /**
   * @param {string} id the stock's
   * @param {Sheet[]} originals
   */
  constructor(id, originals) {
    this.#key = `edits.${id}`;
    this.originals = this.sheets = originals;
    this.takeUpStored();
  }

  /** @returns {Sheet[]} those that differ from their originals */
  get edited() {
    return this.sheets.filter(
      (sheet, at) =>
        sheet !== this.originals[at] && contentOf(sheet) !== contentOf(this.originals[at]),
    );
  }

  /** @returns {boolean} whether another tab had changed them */
  takeUpStored() {
    const drafts = (recall(this.#key) ?? []).filter(isSheet);
    if (JSON.stringify(drafts) === this.#seen) return false;
    this.#seen = JSON.stringify(drafts);
    this.sheets = this.originals.map(
      (sheet) => drafts.find(({ name }) => name === sheet.name) ?? sheet,
    );
    return true;
  }

  /** @param {Sheet[]} sheets */
  set(sheets) {
    this.sheets = sheets;
    const { edited } = this;
    this.#seen = JSON.stringify(edited);
    this.isKept = keep(this.#key, edited.length > 0 ? edited : null);
  }

  /**
   * Once they are in a copy of the stock. Any that were made since stay.
   * @param {Sheet[]} refitted
   */
  release(refitted) {
    this.takeUpStored();
    const done = refitted.map((sheet) => sheet.name + contentOf(sheet));
    this.set(
      this.sheets.map((sheet, at) =>
        done.includes(sheet.name + contentOf(sheet)) ? this.originals[at] : sheet,
      ),
    );
  }
}
