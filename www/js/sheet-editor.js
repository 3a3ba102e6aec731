// One table of the Data view, a page of rows at a time, with the buttons that change its shape.

/** @import { Position } from "./cell-grid.js" */
/** @import { Sheet } from "./types.js" */
import { CellGrid } from "./cell-grid.js";
import { button, element } from "./dom.js";
import {
  columnNamed,
  withBlock,
  withCell,
  withColumn,
  withRow,
  withoutColumn,
  withoutRow,
} from "./sheet-changes.js";

const PAGE_ROWS = 40;
const WIDEST_CELL = 34;

/**
 * @typedef {object} Keeper holds the table, and calls `show` whenever it changes
 * @property {(sheet: Sheet, told: string, at: Position, run?: string) => void} onChange
 * @property {(isRedo: boolean) => void} onUndo
 */

/**
 * Rows that were put in or taken out shift the others, so each is compared with its like.
 * @param {Sheet} sheet
 * @param {Sheet} original
 * @returns {(row: number, column: number) => boolean}
 */
function differences(sheet, original) {
  const columns = sheet.header.map((name, at) =>
    original.header[at] === name ? at : original.header.indexOf(name),
  );
  const before = original.rows.map((cells) => columns.map((at) => cells[at] ?? ""));
  const whole = new Set(before.map((cells) => JSON.stringify(cells)));
  /** @param {string[]} cells */
  const likest = (cells) => {
    const shared = before.map((old) =>
      old.reduce((sum, cell, at) => sum + (cell === cells[at] ? 1 + 1 / (at + 1) : 0), 0),
    );
    return before[shared.reduce((best, score, at) => (score > shared[best] ? at : best), 0)] ?? [];
  };
  /** @type {Map<number, string[]>} */
  const found = new Map();
  return (row, column) => {
    const cells = sheet.rows[row];
    const isInPlace = sheet.rows.length === before.length;
    const old =
      found.get(row) ??
      (isInPlace ? before[row] : whole.has(JSON.stringify(cells)) ? cells : likest(cells));
    found.set(row, old);
    return cells[column] !== (old[column] ?? "");
  };
}

export class SheetEditor {
  #sheet;
  #original;
  #keeper;
  #grid;
  #first = 0;
  /** @type {Position | null} the cell that last had the focus */
  #at = null;
  #range = element("span", { class: "quiet", "aria-live": "polite" });
  #earlier = button("Earlier rows", () => this.turnTo(this.#first - PAGE_ROWS));
  #later = button("Later rows", () => this.turnTo(this.#first + PAGE_ROWS));
  #deleteRow = button("", () => this.#delete("row"));
  #deleteColumn = button("", () => this.#delete("column"));
  #columnName = element("input", {
    size: "12",
    "aria-label": "Name of a new column",
    placeholder: "New column",
  });

  /**
   * @param {Sheet} sheet
   * @param {Sheet} original to mark what differs from it
   * @param {Keeper | null} keeper without one, it can only be read
   */
  constructor(sheet, original, keeper) {
    this.#sheet = sheet;
    this.#original = original;
    this.#keeper = keeper;
    this.#grid = new CellGrid("sheet", `${sheet.name}.csv`, {
      onType: (at, text) =>
        keeper?.onChange(
          withCell(this.#sheet, at, text),
          "",
          at,
          `${sheet.name} ${at.row} ${at.column}`,
        ),
      onPaste: (at, block) => {
        const { sheet, told } = withBlock(this.#sheet, at, block);
        keeper?.onChange(sheet, told, at);
      },
      onUndo: (isRedo) => keeper?.onUndo(isRedo),
      onEnter: (at) => {
        this.#at = at;
        this.#nameDeletions();
      },
      reveal: (row) => this.#sheet.rows[row] && this.turnTo(row),
    });
    const changes = [
      button("Add a row", () =>
        this.#change(withRow(this.#sheet), "", { row: this.#sheet.rows.length, column: 0 }),
      ),
      this.#columnName,
      button("Add the column", () => this.#addColumn()),
      this.#deleteRow,
      this.#deleteColumn,
    ];
    this.node = element(
      "div",
      { class: "editor" },
      ...(keeper ? this.#grid.nodes : this.#grid.nodes.slice(0, 1)),
      element(
        "div",
        { class: "actions" },
        this.#range,
        this.#earlier,
        this.#later,
        ...(keeper ? changes : []),
      ),
    );
    this.show(sheet);
  }

  /** @param {Sheet} sheet */
  show(sheet) {
    this.#sheet = sheet;
    this.turnTo(this.#first);
  }

  /** @param {Position} at or the nearest cell that there is */
  visit({ row, column }) {
    const { rows, header } = this.#sheet;
    this.#grid.visit({
      row: Math.min(row, rows.length - 1),
      column: Math.min(column, header.length - 1),
    });
  }

  /**
   * @param {Sheet} sheet
   * @param {string} told
   * @param {Position} at
   */
  #change(sheet, told, at) {
    this.#keeper?.onChange(sheet, told, at);
    this.visit(at);
    if (sheet.rows.length === 0) this.#columnName.focus();
  }

  #addColumn() {
    const [name, row] = [this.#columnName.value.trim(), this.#first];
    const column = columnNamed(this.#sheet, name);
    if (name === "") return this.#columnName.focus();
    this.#columnName.value = "";
    if (column >= 0)
      this.#change(this.#sheet, `It has a column “${name}” already.`, { row, column });
    else
      this.#change(withColumn(this.#sheet, name), "", { row, column: this.#sheet.header.length });
  }

  /** @param {"row" | "column"} part */
  #delete(part) {
    const [at, sheet] = [this.#at, this.#sheet];
    if (!at) return;
    const name = part === "row" ? `Row ${at.row + 2}` : `The column “${sheet.header[at.column]}”`;
    const smaller = part === "row" ? withoutRow(sheet, at.row) : withoutColumn(sheet, at.column);
    this.#change(smaller, `${name} was deleted. Undo brings it back.`, at);
  }

  #nameDeletions() {
    const [{ header, rows }, { row = -1, column = -1 }] = [this.#sheet, this.#at ?? {}];
    const isShown =
      row >= this.#first && row < this.#first + PAGE_ROWS && rows[row]?.[column] !== undefined;
    this.#deleteRow.hidden = !isShown;
    this.#deleteColumn.hidden = !isShown || header.length === 1;
    this.#deleteRow.textContent = `Delete row ${row + 2}`;
    this.#deleteColumn.textContent = `Delete the column “${header[column]}”`;
  }

  /** @param {number} row one that the page is to hold */
  turnTo(row) {
    const { header, rows: all } = this.#sheet;
    const first = (this.#first =
      PAGE_ROWS * Math.floor(Math.max(0, Math.min(row, all.length - 1)) / PAGE_ROWS));
    const [rows, isEdited] = [
      all.slice(first, first + PAGE_ROWS),
      differences(this.#sheet, this.#original),
    ];
    const sizes = header.map((_, at) =>
      Math.min(WIDEST_CELL, Math.max(4, ...rows.map((cells) => cells[at].length))),
    );
    this.#grid.show(
      ["Row", ...header].map((name) => element("th", { scope: "col" }, name || "(unnamed)")),
      rows.map((cells, at) => ({
        heading: String(first + at + 2),
        cells: cells.map((value, column) => ({
          key: String(column),
          value,
          attributes: {
            size: String(sizes[column]),
            "aria-label": `Row ${first + at + 2}, ${header[column]}`,
            class: isEdited(first + at, column) ? "edited" : null,
            readonly: this.#keeper ? null : "",
          },
        })),
      })),
      first,
    );
    const range =
      rows.length === 0
        ? "No rows yet."
        : `Rows ${first + 2} to ${first + rows.length + 1} of ${all.length + 1}.`;
    if (this.#range.textContent !== range) this.#range.textContent = range;
    this.#earlier.hidden = this.#later.hidden = all.length <= PAGE_ROWS;
    this.#nameDeletions();
  }
}
