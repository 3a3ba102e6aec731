// The years since the assessment: a small grid of catches and index values, to type or paste into.

/** @import { Position } from "./cell-grid.js" */
/** @import { UpdateRow, UpdateSeries, UpdatesGrid } from "./types.js" */
/** @import { Column, Slot, Table } from "./updates-table.js" */
import { currentPlace } from "./address.js";
import { CellGrid } from "./cell-grid.js";
import { button, download, element, refiller } from "./dom.js";
import { withPlainNumbers } from "./pasted-cells.js";
import { spareWorker } from "./remote.js";
import { showProblems } from "./messages.js";
import { Undo } from "./undo.js";
import { slotName, withPasted } from "./updates-paste.js";
import {
  FIELDS,
  MOST_YEARS,
  atLevel,
  cellOf,
  csvOf,
  filledYears,
  isSame,
  newColumn,
  rowsOf,
  seriesOf,
  slotsOf,
  unitOf,
  withCell,
  withColumn,
  withRows,
  withYearsTo,
} from "./updates-table.js";

/** Typing that stops for this long counts. */
const PAUSE_MS = 700;
/** @type {[Table["level"], string][]} */
const LEVELS = [
  ["all", "All fleets together"],
  ["sector", "By sector"],
  ["fleet", "By fleet"],
];
const EXTRAS = [
  ["discards", "Dead discards"],
  ["index", "Index values"],
];

/** @param {string} text */
const plain = (text) => withPlainNumbers([[text.trim()]]).block[0][0];
/** @param {UpdateRow} row */
const inWords = (row) =>
  FIELDS.map((field) => row[field])
    .filter(Boolean)
    .join(", ");

/**
 * @param {(key: string, value: string | null, isDone: boolean) => void} onSet
 * @param {AbortSignal} lifetime
 * @returns {{ node: HTMLElement, update: (grid: UpdatesGrid) => void }}
 */
export function updatesGrid(onSet, lifetime) {
  const grid = new YearsSince((text) => onSet("since", text, true), lifetime);
  return { node: grid.node, update: (answer) => grid.update(answer) };
}

class YearsSince {
  #onSet;
  /** @type {UpdatesGrid} the engine's last word, which may be of rows that have since changed */
  #answer = { years: [], series: [], rows: [], assumed: [], problems: [] };
  /** @type {Table} */
  #table = { level: "all", years: [], columns: [], strays: [] };
  /** The table as CSV, when it was last sent or taken from an answer. */
  #settled = "";
  /** @type {string | undefined} what this grid last put in the address */
  #sent;
  /** @type {ReturnType<typeof setTimeout> | undefined} while typing has not been sent */
  #pause;
  /** @type {Undo<Table>} */
  #undo = new Undo((table) => {
    const replaced = this.#table;
    this.#set(table, "");
    return replaced;
  });
  #grid = new CellGrid("updates-cells", "Catches and index values since the assessment", {
    onType: (at, text) => this.#type(at, text),
    onLeave: (at) => this.#leave(at),
    onUndo: (isRedo) => this.#undo.step(isRedo),
    onPaste: (at, block) => {
      const { table, told } = withPasted(this.#table, this.#answer.series, at, block);
      this.#change(table, told);
      // The cell may have gone with its level.
      if (!this.node.contains(document.activeElement)) this.#grid.visit({ ...at, column: 0 });
    },
  });
  #level = element("select", { id: "updates-level" });
  #fillLevels = refiller(this.#level, (/** @type {typeof LEVELS} */ levels) =>
    levels.map(([value, label]) => element("option", { value }, label)),
  );
  #extra = element("select", { "aria-label": "A column to add" });
  #addExtra = button("Add the column", () => this.#addColumn());
  #fillExtras = refiller(this.#extra, (/** @type {UpdateSeries[]} */ absent) =>
    EXTRAS.map(([kind, label]) => {
      const options = absent
        .filter((series) => series.kind === kind)
        .map((series) => element("option", { value: `${kind} ${series.fleet}` }, series.label));
      return options.length > 0 && element("optgroup", { label }, ...options);
    }),
  );
  #addYear = button("Add a year", () => {
    const { years } = this.#table;
    this.#change(withYearsTo(this.#table, years[0] + years.length), "");
    this.#grid.visit({ row: years.length, column: 0 });
  });
  #told = element("p", { class: "told", role: "status" });
  #problems = element("ul", { class: "cell-problems", id: "updates-problems" });
  #fillProblems = refiller(this.#problems, (/** @type {{ text: string, stray: number }[]} */ all) =>
    all.map(({ text, stray }, at) =>
      element(
        "li",
        {},
        element("span", { id: `updates-problem-${at}` }, text),
        " ",
        stray >= 0 && button("Remove this row", () => this.#removeStray(stray), { class: "link" }),
      ),
    ),
  );
  #corner = element("th", { scope: "col" }, "Year");
  #assumedHeading = element("th", { scope: "col", class: "note" }, "If no catch is given");
  /** @type {Map<string, { node: HTMLElement, show: (column: Column) => void }>} */
  #headings = new Map();

  /**
   * @param {(text: string | null) => void} onSet
   * @param {AbortSignal} lifetime
   */
  constructor(onSet, lifetime) {
    this.#onSet = onSet;
    this.node = element(
      "div",
      { class: "editor updates", hidden: "" },
      element(
        "div",
        { class: "actions" },
        element("label", { for: "updates-level" }, "Catches"),
        this.#level,
      ),
      ...this.#grid.nodes,
      this.#told,
      element("div", { "aria-live": "polite" }, this.#problems),
      element("div", { class: "actions" }, this.#extra, this.#addExtra),
      element(
        "div",
        { class: "actions" },
        this.#addYear,
        ...this.#undo.buttons,
        button("Clear", () => this.#clear()),
        button("Download updates.csv", () => this.#download()),
      ),
    );
    this.#level.addEventListener("change", () => this.#switchLevel());
    addEventListener("pagehide", () => this.#pause && this.#send(), { signal: lifetime });
    lifetime.addEventListener("abort", () => clearTimeout(this.#pause));
  }

  /** @param {UpdatesGrid} answer */
  update(answer) {
    const before = this.#table;
    this.#answer = answer;
    this.node.hidden = answer.years.length === 0;
    if (this.node.hidden) return;
    const isSameStart = before.years[0] === answer.years[0];
    const last = Math.max(...answer.years, ...(isSameStart ? before.years : []));
    const table = withYearsTo({ ...before, years: answer.years }, last);
    // While the address holds what was typed here, an answer's rows are no newer than the cells.
    const isOwn = this.#sent !== undefined && currentPlace().settings.since === this.#sent;
    if (isOwn || this.#pause) {
      const columns = table.columns.map((column) => ({
        ...column,
        series: answer.series.find((one) => isSame(one, column.series)) ?? column.series,
      }));
      this.#table = { ...table, columns };
    } else {
      const levels = answer.series.map(({ level }) => level);
      const level = levels.includes(table.level) ? table.level : levels[0];
      this.#table = withRows({ ...table, level }, answer.series, answer.rows);
      [this.#settled, this.#sent] = [csvOf(this.#rows()), undefined];
    }
    this.#show();
  }

  #rows() {
    return rowsOf(this.#table, plain);
  }

  #send() {
    clearTimeout(this.#pause);
    this.#pause = undefined;
    const text = csvOf(this.#rows());
    if (text === this.#settled) return;
    this.#settled = this.#sent = text;
    this.#onSet(text);
  }

  /**
   * @param {Table} table
   * @param {string} told what has happened, if it may not be plain
   */
  #set(table, told) {
    [this.#table, this.#told.textContent] = [table, told];
    this.#show();
    this.#send();
  }

  /**
   * @param {Table} table
   * @param {string} told
   */
  #change(table, told) {
    if (table !== this.#table) this.#undo.remember(this.#table);
    this.#set(table, told);
  }

  /**
   * @param {Position} at
   * @param {string} text
   */
  #type({ row, column }, text) {
    const table = this.#table;
    this.#undo.remember(table, `${row} ${column}`);
    this.#table = withCell(table, slotsOf(table)[column], table.years[row], text);
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#send(), PAUSE_MS);
    this.#show();
  }

  /**
   * The cell then shows its number as the engine has it.
   * @param {Position} at
   */
  #leave({ row, column }) {
    const [slot, year] = [slotsOf(this.#table)[column], this.#table.years[row]];
    const text = slot ? cellOf(slot.column, year)[slot.field] : "";
    this.#undo.endRun();
    if (plain(text) !== text) {
      this.#table = withCell(this.#table, slot, year, plain(text));
      this.#show();
    }
    if (this.#pause) this.#send();
  }

  #switchLevel() {
    const level = /** @type {Table["level"]} */ (this.#level.value);
    const table = atLevel(this.#table, this.#answer.series, level);
    const others = table.columns
      .filter(({ series }) => series.kind === "landings" && series.level !== level)
      .map(({ series }) => series.label);
    const told = `What you gave under ${new Intl.ListFormat("en").format(others)} stays, and still counts. Remove a column to do without it.`;
    this.#change(table, others.length > 0 ? told : "");
  }

  /**
   * @param {number} id
   * @param {string} unit
   */
  #switchUnit(id, unit) {
    const [column] = this.#table.columns.filter((one) => one.id === id);
    const told = `The numbers under ${column.series.label} were not converted: they now count in ${unit}, and no longer in ${column.unit}.`;
    this.#change(
      withColumn(this.#table, { ...column, unit }),
      filledYears(column).length > 0 ? told : "",
    );
  }

  #addColumn() {
    const series = this.#answer.series.find(
      ({ kind, fleet }) => `${kind} ${fleet}` === this.#extra.value,
    );
    if (!series) return;
    const added = newColumn(series);
    this.#change(withColumn(this.#table, added), "");
    this.#grid.visit({
      row: 0,
      column: slotsOf(this.#table).findIndex(({ column }) => column === added),
    });
  }

  /** @param {number} id */
  #removeColumn(id) {
    const [column] = this.#table.columns.filter((one) => one.id === id);
    const columns = this.#table.columns.filter((one) => one !== column);
    this.#change(
      { ...this.#table, columns },
      `${column.series.label} was removed. Undo brings it back.`,
    );
    this.#undo.buttons[0].focus();
  }

  /** @param {number} position */
  #removeStray(position) {
    const strays = this.#table.strays.filter((_, at) => at !== position);
    this.#change({ ...this.#table, strays }, "The row was removed. Undo brings it back.");
    this.#undo.buttons[0].focus();
  }

  /** What the user gave gives way to the stock's own table, and that in its turn to none. */
  #clear() {
    const isGiven = this.#pause !== undefined || "since" in currentPlace().settings;
    const cleared = withRows(this.#table, this.#answer.series, []);
    if (!isGiven) return this.#change(cleared, "Cleared. Undo brings the numbers back.");
    clearTimeout(this.#pause);
    [this.#pause, this.#sent, this.#settled] = [undefined, undefined, csvOf([])];
    this.#change(cleared, "What you gave was cleared. Undo brings it back.");
    this.#onSet(null);
  }

  async #download() {
    const rows = this.#rows().map((row) => FIELDS.map((field) => row[field]));
    await spareWorker()
      .call("sheetsFile", [{ name: "updates", header: [...FIELDS], rows }], "csv")
      .then(
        (bytes) => download("updates.csv", bytes, "text/csv"),
        (/** @type {Error} */ error) =>
          showProblems("updates.csv could not be written", [error.message], ""),
      );
  }

  /**
   * Those that are of what the cells hold now. A row with no cell is always listed.
   * @returns {{ text: string, stray: number, cell?: string }[]}
   */
  #currentProblems() {
    const { rows, series: offered, problems } = this.#answer;
    const { columns, strays } = this.#table;
    const found = problems.flatMap(({ row: position, column: name, cause }) => {
      const row = position === null ? undefined : rows[position];
      if (!row) return [{ text: cause, stray: -1 }];
      const stray = strays.findIndex((one) => inWords(one) === inWords(row));
      if (stray >= 0) return [{ text: `The row “${inWords(row)}”: ${cause}`, stray }];
      const [series, year] = [seriesOf(row, offered), Number(row.year)];
      const field = name === "cv" ? "cv" : "value";
      const column = columns.find(
        (one) =>
          series &&
          isSame(one.series, series) &&
          one.unit === unitOf(row, series) &&
          filledYears(one).includes(year) &&
          plain(cellOf(one, year)[field]) === plain(row[field]),
      );
      if (!column) return [];
      const text = `${year}, ${slotName({ column, field })}: ${cause}`;
      return [{ text, stray: -1, cell: `${year} ${column.id} ${field}` }];
    });
    const unexplained = strays.flatMap((row, stray) =>
      found.some((one) => one.stray === stray)
        ? []
        : [{ text: `The row “${inWords(row)}” has no cell here.`, stray }],
    );
    return [...found, ...unexplained];
  }

  /** @param {Slot} slot */
  #heading({ column: { id }, field }) {
    const name = element("span", { class: "name" });
    const hint = element("span", { class: "hint", id: `updates-hint-${id}-${field}` });
    if (field === "cv") {
      [name.textContent, hint.textContent] = ["Its CV", "Optional"];
      return { node: element("th", { scope: "col" }, name, hint), show() {} };
    }
    const unit = element("select");
    const fillUnits = refiller(unit, (/** @type {string[]} */ all) =>
      all.map((each) => element("option", {}, each)),
    );
    unit.addEventListener("change", () => this.#switchUnit(id, unit.value));
    const remove = button("Remove", () => this.#removeColumn(id), { class: "link" });
    /** @param {Column} column */
    const show = ({ series, unit: chosen }) => {
      [name.textContent, hint.textContent] = [series.label, series.hint];
      fillUnits([...new Set([...series.units, chosen])].filter(Boolean));
      if (unit.value !== chosen) unit.value = chosen;
      unit.setAttribute("aria-label", `Unit of ${series.label}`);
      remove.setAttribute("aria-label", `Remove ${series.label}`);
      const isOnly =
        this.#table.columns.filter((other) => isSame(other.series, series)).length === 1;
      remove.hidden = series.kind === "landings" && series.level === this.#table.level && isOnly;
    };
    return { node: element("th", { scope: "col" }, name, hint, remove, unit), show };
  }

  /**
   * @param {number} year
   * @returns {string} empty if all its landings are given
   */
  #assumedIn(year) {
    const { assumed, series: offered } = this.#answer;
    const given = this.#table.columns
      .filter((column) => column.series.kind === "landings" && filledYears(column).includes(year))
      .map(({ series }) => series.level);
    const whole = assumed.find((one) => one.year === year);
    if (given.length === 0) return whole ? `Assumed: ${whole.landings}` : "";
    // Which fleets make up a sector is the engine's to know.
    if (new Set(given).size > 1) return "Any other fleet is assumed";
    const wanted = offered.filter(({ kind, level }) => kind === "landings" && level === given[0]);
    return given.length < wanted.length ? "The rest is assumed" : "";
  }

  #show() {
    const [table, { series: offered }] = [this.#table, this.#answer];
    const [slots, problems] = [slotsOf(table), this.#currentProblems()];
    /** @param {Slot} slot */
    const keyOf = ({ column, field }) => `${column.id} ${field}`;
    const known = this.#headings;
    this.#headings = new Map(
      slots.map((slot) => [keyOf(slot), known.get(keyOf(slot)) ?? this.#heading(slot)]),
    );
    const headings = [...this.#headings.values()];
    headings.forEach(({ show }, at) => show(slots[at].column));
    const rows = table.years.map((year) => {
      const note = this.#assumedIn(year);
      const cells = slots.map((slot) => {
        const { column, field } = slot;
        const problem = problems.findIndex(({ cell }) => cell === `${year} ${keyOf(slot)}`);
        const isAssumed = note !== "" && column.series.kind === "landings" && field === "value";
        const unit = field === "value" && column.unit ? `, in ${column.unit}` : "";
        const attributes = {
          size: "8",
          inputmode: "decimal",
          "aria-label": `${year}, ${slotName(slot)}${unit}`,
          "aria-invalid": problem < 0 ? null : "true",
          "aria-describedby":
            problem < 0 ? `updates-hint-${column.id}-${field}` : `updates-problem-${problem}`,
          placeholder: isAssumed ? "assumed" : null,
        };
        return { key: keyOf(slot), value: cellOf(column, year)[field], attributes };
      });
      return { heading: String(year), cells, note };
    });
    this.#grid.show(
      [this.#corner, ...headings.map(({ node }) => node), this.#assumedHeading],
      rows,
    );
    this.#fillProblems(problems);
    const levels = offered.filter(({ kind }) => kind === "landings").map(({ level }) => level);
    this.#fillLevels(LEVELS.filter(([level]) => levels.includes(level)));
    this.#level.value = table.level;
    this.#fillExtras(
      offered.filter(
        (series) =>
          !table.columns.some((column) => isSame(column.series, series)) &&
          series.kind !== "landings",
      ),
    );
    this.#addExtra.hidden = this.#extra.hidden;
    this.#addYear.hidden = table.years.length >= MOST_YEARS;
  }
}
