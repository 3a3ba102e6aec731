// The Data view: the tables, to read, edit and take away, and all that was assumed about them.

/** @import { Position } from "./cell-grid.js" */
/** @import { Context } from "./stock-page.js" */
/** @import { Sheet } from "./types.js" */
import { withAnotherYear } from "./another-year.js";
import { chapterList } from "./chapters.js";
import { button, download, element, fileName } from "./dom.js";
import { storageNote } from "./persistence.js";
import { columnNamed } from "./sheet-changes.js";
import { SheetEditor } from "./sheet-editor.js";
import { TableEdits } from "./table-edits.js";
import { Undo } from "./undo.js";

/** @typedef {{ sheets: Sheet[], table: number, at: Position | null }} Step the tables, and where they then changed */

const INVITATION =
  "Change any cell and refit. The edited tables are kept in this browser as a copy, and the originals stay as they are.";
const FIXED =
  "These are another program's stored results, which cannot be refitted here. Their tables can be read and downloaded, but not changed.";

/** @param {Sheet[]} sheets */
function canBeRefitted(sheets) {
  const stock = sheets.find(({ name }) => name === "stock");
  if (!stock) return true;
  const [setting, value] = ["setting", "value"].map((name) => columnNamed(stock, name));
  return !stock.rows.some(
    (cells) => cells[setting]?.toLowerCase() === "refitting_off" && cells[value],
  );
}

export class DataView {
  #context;
  /** Its originals are the stock's tables, and then a blank for each that it lacks. */
  #edits = new TableEdits("", []);
  #isEditable = false;
  /** @type {SheetEditor | null} */
  #editor = null;
  /** @type {Undo<Step>} */
  #undo = new Undo((step) => this.#restore(step));
  #sentence = element("p", { class: "sentence" });
  #choice = element("select", { id: "table" });
  #holder = element("div");
  #told = element("p", { class: "told", role: "status" });
  #state = element("span", { class: "quiet", role: "status" });
  #refit = button("Refit with these edits", () => this.#apply(), { class: "primary" });
  #discard = button("Discard the edits", () => this.#discardEdits());
  #addYear = button("Add a year", () => this.#addAnotherYear());
  #tools = element(
    "div",
    { class: "actions toolbar", hidden: "" },
    ...this.#undo.buttons,
    this.#addYear,
  );
  #downloads = element("div", { class: "actions" });

  /** @param {Context} context */
  constructor(context) {
    const { study, actions, lifetime, answers } = context;
    this.#context = context;
    const chapters = chapterList("rest", lifetime);
    const isStored = ["own", "edited"].includes(study.entry.kind);
    this.node = element(
      "div",
      { class: "board", id: "board", "data-state": "waiting" },
      element("h2", { class: "headline" }, "What went in"),
      this.#sentence,
      element(
        "div",
        { class: "actions toolbar" },
        element("label", { for: "table" }, "Table"),
        this.#choice,
        this.#refit,
        this.#discard,
        this.#state,
      ),
      this.#holder,
      this.#told,
      this.#tools,
      this.#downloads,
      chapters.node,
      element(
        "div",
        { class: "actions toolbar" },
        storageNote(lifetime),
        isStored && button("Remove from this browser", actions.forget),
      ),
    );
    this.#refit.hidden = this.#discard.hidden = true;
    this.#choice.addEventListener("change", () => this.#showTable());
    for (const type of ["storage", "focus", "pageshow"])
      addEventListener(type, () => this.#followOtherTabs(), { signal: lifetime });
    answers.ask({
      view: "data",
      request: {},
      wantsDraft: false,
      onAnswer: (content) => chapters.update(content.chapters, false),
    });
    actions.reporting("The tables could not be shown", () => this.#load());
  }

  follow() {}

  onStudyChange() {}

  async #load() {
    const { study } = this.#context;
    const [present, blanks] = await study.call("sheets", study.entry.source);
    this.#isEditable = canBeRefitted(present);
    const absent = blanks.filter(
      (blank) => this.#isEditable && !present.some(({ name }) => name === blank.name),
    );
    const edits = (this.#edits = new TableEdits(study.entry.id, [...present, ...absent]));
    this.#sentence.textContent = this.#isEditable ? INVITATION : FIXED;
    this.#tools.hidden = !this.#isEditable;
    this.#choice.replaceChildren(
      ...edits.originals.map(({ name }, at) =>
        element(
          "option",
          { value: name },
          `${name}.csv${at < present.length ? "" : " (none yet)"}`,
        ),
      ),
    );
    const shown = edits.edited[0]?.name ?? "removals";
    this.#choice.selectedIndex = Math.max(
      0,
      edits.originals.findIndex(({ name }) => name === shown),
    );
    const stock = fileName(study.view.pounds.name);
    const filled = () => edits.sheets.filter(({ rows }) => rows.length > 0);
    this.#downloads.replaceChildren(
      button("Download this table", () =>
        this.#download(this.#choice.value, "csv", [edits.sheets[this.#choice.selectedIndex]]),
      ),
      button("Download all tables", () => this.#download(`${stock}-tables`, "zip", filled())),
      button("Download them as a workbook", () =>
        this.#download(`${stock}-tables`, "xlsx", filled()),
      ),
      button("Download a blank template", () => this.#download("otolith-template", "zip", blanks)),
    );
    this.#showTable();
    this.node.dataset.state = "final";
  }

  /**
   * @param {string} name
   * @param {string} format
   * @param {Sheet[]} sheets
   */
  #download(name, format, sheets) {
    const { study, actions } = this.#context;
    actions.reporting("The tables could not be written", async () =>
      download(
        `${name}.${format}`,
        await study.call("sheetsFile", sheets, format),
        "application/octet-stream",
      ),
    );
  }

  /** @param {number} [table] */
  #showTable(table = this.#choice.selectedIndex) {
    const edits = this.#edits;
    this.#choice.selectedIndex = table;
    /** @type {import("./sheet-editor.js").Keeper} */
    const keeper = {
      onChange: (sheet, told, at, run) =>
        this.#change(
          edits.sheets.map((other, place) => (place === table ? sheet : other)),
          told,
          at,
          run,
        ),
      onUndo: (isRedo) => this.#undo.step(isRedo),
    };
    this.#editor = new SheetEditor(
      edits.sheets[table],
      edits.originals[table],
      this.#isEditable ? keeper : null,
    );
    this.#holder.replaceChildren(this.#editor.node);
    this.#show("");
  }

  /** @param {string} told what has happened, if it may not be plain */
  #show(told) {
    const { sheets, edited, isKept } = this.#edits;
    const names = edited.map(({ name }) => `${name}.csv`);
    this.#editor?.show(sheets[this.#choice.selectedIndex]);
    this.#told.textContent = told;
    this.#discard.hidden = names.length === 0;
    this.#refit.hidden = names.length === 0 || !this.#isEditable;
    const warning = isKept
      ? ""
      : " This browser's storage is full or blocked, so a reload would lose them.";
    const state =
      names.length === 0
        ? ""
        : `Edits to ${names.join(", ")} are not in the results yet.${warning}`;
    if (this.#state.textContent !== state) this.#state.textContent = state;
  }

  /**
   * @param {Sheet[]} sheets
   * @param {string} told
   * @param {Position | null} at
   * @param {string} [run] names the keys that are typed in one cell
   */
  #change(sheets, told, at, run) {
    const before = this.#edits.sheets;
    if (this.#followOtherTabs()) return;
    if (sheets.some((sheet, place) => sheet !== before[place])) {
      this.#undo.remember({ sheets: before, table: this.#choice.selectedIndex, at }, run);
      this.#edits.set(sheets);
    }
    this.#show(told);
  }

  /**
   * @param {Step} step
   * @returns {Step} the one that undoes it
   */
  #restore({ sheets, table, at }) {
    const [replaced, isInCell] = [
      this.#edits.sheets,
      this.#holder.contains(document.activeElement),
    ];
    this.#edits.set(sheets);
    if (table === this.#choice.selectedIndex) this.#show("");
    else this.#showTable(table);
    if (at && isInCell) this.#editor?.visit(at);
    else if (at) this.#editor?.turnTo(at.row);
    return { sheets: replaced, table, at };
  }

  /** @returns {boolean} whether one had changed the tables */
  #followOtherTabs() {
    if (!this.#editor || !this.#edits.takeUpStored()) return false;
    // A step back from here would take the other tab's work with it.
    this.#undo.forget();
    this.#show(
      "Another tab has changed the edits of this stock, and they are shown as it left them.",
    );
    return true;
  }

  #addAnotherYear() {
    const next = withAnotherYear(this.#edits.sheets);
    if (!next) return this.#show("No year was added, as removals.csv has no years.");
    const table = next.sheets.findIndex(({ name }) => name === "removals");
    const removals = this.#edits.sheets[table];
    const at = { row: removals.rows.length, column: columnNamed(removals, "value") };
    this.#showTable(table);
    this.#change(next.sheets, next.told, at);
    this.#editor?.visit(at);
  }

  #discardEdits() {
    this.#change(this.#edits.originals, "The edits were discarded. Undo brings them back.", null);
    this.#choice.focus();
  }

  async #apply() {
    const [{ study, actions }, { edited }] = [this.#context, this.#edits];
    if (await actions.openEdited(study.call("withSheets", study.entry.source, edited)))
      this.#edits.release(edited);
  }
}
