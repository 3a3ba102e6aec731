// Cells that behave as a spreadsheet's: Tab, Enter, the arrows, undo, and the paste of a block.
// Its owner holds the values, and shows them again whenever they change.

/** @import { Block } from "./pasted-cells.js" */
import { arrange, element } from "./dom.js";
import { blockOf, isNumber } from "./pasted-cells.js";

/**
 * @typedef {object} Cell
 * @property {string} key the same from one showing to the next, so that it keeps its focus and caret
 * @property {string} value
 * @property {Record<string, string | null>} attributes of its input; null removes one
 */

/**
 * @typedef {object} Row
 * @property {string} heading unique among the rows
 * @property {Cell[]} cells
 * @property {string} [note] read after the cells
 */

/** @typedef {{ row: number, column: number }} Position rows count from the first of the whole table */

/**
 * @typedef {object} Owner
 * @property {(at: Position, text: string) => void} onType
 * @property {(at: Position, block: Block) => void} onPaste
 * @property {(isRedo: boolean) => void} onUndo
 * @property {(at: Position) => void} [onEnter] a cell has taken the focus
 * @property {(at: Position) => void} [onLeave] a cell has lost it, or Enter was pressed in it
 * @property {(row: number) => void} [reveal] shows a row that is on another page, if there is one
 */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const KEYS =
  "Paste from a spreadsheet into any cell. Tab, Enter and the arrows move as they do there; Escape and then Tab leaves the table.";

export class CellGrid {
  #owner;
  #head = element("tr");
  #body = element("tbody");
  #frame;
  /** @type {Map<string, { node: HTMLElement, heading: HTMLElement, note: HTMLElement, cells: Map<string, HTMLInputElement> }>} */
  #rows = new Map();
  /** @type {HTMLInputElement[][]} */
  #inputs = [];
  #first = 0;
  /** @type {number | null} where a run of Tabs began, to which Enter returns */
  #runStart = null;

  /**
   * @param {string} id unique on the page
   * @param {string} caption
   * @param {Owner} owner
   */
  constructor(id, caption, owner) {
    this.#owner = owner;
    const table = element(
      "table",
      { "aria-describedby": `${id}-keys` },
      element("caption", { class: "unseen" }, caption),
      element("thead", {}, this.#head),
      this.#body,
    );
    this.#frame = element("div", { class: "sheet", id }, table);
    this.nodes = [this.#frame, element("p", { class: "quiet keys", id: `${id}-keys` }, KEYS)];
    this.#listen("input", (_, at, input) => owner.onType(at, input.value));
    this.#listen("keydown", (event, at, input) => this.#press(event, at, input));
    this.#listen("pointerdown", () => (this.#runStart = null));
    this.#listen("focusin", (_, at) => owner.onEnter?.(at));
    this.#listen("focusout", (_, at) => {
      this.#openToTab(true);
      owner.onLeave?.(at);
    });
    this.#listen("paste", (event, at) =>
      this.#take(event, at, event.clipboardData?.getData("text/plain"), true),
    );
    this.#listen("drop", (event, at) =>
      this.#take(event, at, event.dataTransfer?.getData("text/plain"), true),
    );
    // A phone's keyboard offers the clipboard as if it were typed.
    this.#listen("beforeinput", (event, at) => this.#take(event, at, event.data, false));
  }

  /**
   * @param {HTMLElement[]} headings of the columns, the first being that of the rows' own headings
   * @param {Row[]} rows
   * @param {number} [first] the place of the first of them in the whole table
   */
  show(headings, rows, first = 0) {
    arrange(this.#head, headings);
    const known = this.#rows;
    this.#rows = new Map();
    const inputs = rows.map(({ heading, cells, note }) => {
      const row = known.get(heading) ?? {
        node: element("tr"),
        heading: element("th", { scope: "row" }, heading),
        note: element("td", { class: "note" }),
        cells: new Map(),
      };
      const inputs = cells.map((cell) => filled(row.cells.get(cell.key) ?? newInput(), cell));
      row.cells = new Map(cells.map(({ key }, at) => [key, inputs[at]]));
      row.note.textContent = note ?? "";
      const holders = inputs.map((input) => input.parentElement ?? element("td", {}, input));
      arrange(row.node, [row.heading, ...holders, ...(note === undefined ? [] : [row.note])]);
      this.#rows.set(heading, row);
      return inputs;
    });
    // A cell that is taken off the page has not been left by its user.
    [this.#inputs, this.#first] = [inputs, first];
    arrange(
      this.#body,
      [...this.#rows.values()].map(({ node }) => node),
    );
    // With no cell to take the focus, the keyboard could not scroll it.
    this.#frame.tabIndex = inputs.flat().length === 0 ? 0 : -1;
  }

  /** @param {Position} at */
  visit({ row, column }) {
    if (!this.#inputs[row - this.#first]) this.#owner.reveal?.(row);
    const input = this.#inputs[row - this.#first]?.[column];
    input?.focus();
    input?.select();
  }

  /**
   * @template {keyof HTMLElementEventMap} Type
   * @param {Type} type
   * @param {(event: HTMLElementEventMap[Type], at: Position, input: HTMLInputElement) => void} act
   */
  #listen(type, act) {
    this.#body.addEventListener(type, (event) => {
      const input = /** @type {HTMLInputElement} */ (event.target);
      const row = this.#inputs.findIndex((cells) => cells.includes(input));
      if (row < 0) return;
      act(event, { row: this.#first + row, column: this.#inputs[row].indexOf(input) }, input);
    });
  }

  /** @param {boolean} isOpen */
  #openToTab(isOpen) {
    for (const input of this.#inputs.flat())
      input.tabIndex = isOpen || input === document.activeElement ? 0 : -1;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Position} at
   * @param {HTMLInputElement} input
   */
  #press(event, { row, column }, input) {
    const { key, shiftKey } = event;
    if (event.isComposing || event.altKey) return;
    if (event.ctrlKey || event.metaKey) {
      if (!/^[yz]$/i.test(key)) return;
      event.preventDefault();
      return this.#owner.onUndo(shiftKey || /y/i.test(key));
    }
    if (key === "Escape") return this.#openToTab(false);
    if (key === "Tab") {
      const isLast = column === this.#inputs[0].length - 1;
      this.#runStart = shiftKey || isLast ? null : (this.#runStart ?? column);
      return;
    }
    const [down, across] = key === "Enter" ? [shiftKey ? -1 : 1, 0] : (ARROWS[key] ?? [0, 0]);
    const isAtEdge =
      across < 0 ? input.selectionStart === 0 : input.selectionEnd === input.value.length;
    if (key !== "Enter" && (shiftKey || (down === 0 && (across === 0 || !isAtEdge)))) return;
    event.preventDefault();
    const start = key === "Enter" ? (this.#runStart ?? column) : column;
    this.#runStart = null;
    if (key === "Enter") this.#owner.onLeave?.({ row, column });
    this.visit({ row: row + down, column: start + across });
  }

  /**
   * A pasted number replaces the cell's, since beside it the two would read as one.
   * @param {Event} event
   * @param {Position} at
   * @param {string | null | undefined} text
   * @param {boolean} isPasted and not typed
   */
  #take(event, at, text, isPasted) {
    if (!text) return;
    const block = blockOf(text);
    const isOfCells = block.flat().length > 1 || /[\t\r\n]/.test(text);
    if (!isOfCells && !(isPasted && isNumber(text))) return;
    event.preventDefault();
    this.#owner.onPaste(at, block);
  }
}

const newInput = () =>
  element("input", {
    spellcheck: "false",
    autocomplete: "off",
    autocapitalize: "off",
    enterkeyhint: "next",
  });

/**
 * Touches only what differs, so that typing is not disturbed.
 * @param {HTMLInputElement} input
 * @param {Cell} cell
 */
function filled(input, { value, attributes }) {
  if (input.value !== value) input.value = value;
  for (const [name, wanted] of Object.entries(attributes)) {
    if (wanted === null) input.removeAttribute(name);
    else if (input.getAttribute(name) !== wanted) input.setAttribute(name, wanted);
  }
  return input;
}
