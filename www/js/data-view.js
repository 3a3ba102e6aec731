// The Data view: the tables, to read, edit and take away, and all that was assumed about them.

/** @import { Context } from "./stock-page.js" */
/** @import { Sheet } from "./types.js" */
import { chapterList } from "./chapters.js";
import { button, download, element, fileName } from "./dom.js";
import { keep, recall } from "./kept.js";
import { sheetEditor } from "./sheet-editor.js";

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

export class DataView {
  #context;
  #key;
  /** @type {Sheet[]} the stock's tables, and then a blank for each that it lacks */
  #originals = [];
  /** @type {Sheet[]} */
  #sheets = [];
  #choice = element("select", { id: "table" });
  #editor = element("div");
  #state = element("span", { class: "quiet", role: "status" });
  #refit = button("Refit with these edits", () => this.#apply(), { class: "primary" });
  #discard = button("Discard the edits", () => this.#discardEdits());
  #downloads = element("div", { class: "actions" });

  /** @param {Context} context */
  constructor(context) {
    const { study, actions, lifetime, answers } = context;
    this.#context = context;
    this.#key = `edits.${study.entry.id}`;
    const chapters = chapterList("rest", lifetime);
    const isStored = ["own", "edited"].includes(study.entry.kind);
    this.node = element(
      "div",
      { class: "board", id: "board", "data-state": "waiting" },
      element("h2", { class: "headline" }, "What went in"),
      element(
        "p",
        { class: "sentence" },
        "Change any cell and refit. The edited tables are kept in this browser as a copy, and the originals stay as they are.",
      ),
      element(
        "div",
        { class: "actions toolbar" },
        element("label", { for: "table" }, "Table"),
        this.#choice,
        this.#refit,
        this.#discard,
        this.#state,
      ),
      this.#editor,
      this.#downloads,
      chapters.node,
      isStored &&
        element(
          "div",
          { class: "actions toolbar" },
          button("Remove from this browser", actions.forget),
        ),
    );
    this.#refit.hidden = this.#discard.hidden = true;
    this.#choice.addEventListener("change", () => this.#showTable());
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
    const absent = blanks.filter((blank) => !present.some(({ name }) => name === blank.name));
    this.#originals = [...present, ...absent];
    const drafts = (recall(this.#key) ?? []).filter(isSheet);
    this.#sheets = this.#originals.map((sheet) =>
      structuredClone(drafts.find(({ name }) => name === sheet.name) ?? sheet),
    );
    this.#choice.replaceChildren(
      ...this.#originals.map(({ name }, at) =>
        element(
          "option",
          { value: name },
          `${name}.csv${at < present.length ? "" : " (none yet)"}`,
        ),
      ),
    );
    const shown = drafts[0]?.name ?? "removals";
    this.#choice.selectedIndex = Math.max(
      0,
      this.#originals.findIndex(({ name }) => name === shown),
    );
    const stock = fileName(study.view.pounds.name);
    const filled = () => this.#sheets.filter(({ rows }) => rows.length > 0);
    this.#downloads.replaceChildren(
      button("Download this table", () =>
        this.#download(this.#choice.value, "csv", [this.#sheets[this.#choice.selectedIndex]]),
      ),
      button("Download all tables", () => this.#download(`${stock}-tables`, "zip", filled())),
      button("Download them as a workbook", () =>
        this.#download(`${stock}-tables`, "xlsx", filled()),
      ),
      button("Download a blank template", () => this.#download("otolith-template", "zip", blanks)),
    );
    this.#showTable();
    this.#showState(true);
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

  #edited() {
    /** @param {Sheet} sheet */
    const text = ({ header, rows }) =>
      JSON.stringify([header, rows.filter((cells) => cells.some(Boolean))]);
    return this.#sheets.filter((sheet, at) => text(sheet) !== text(this.#originals[at]));
  }

  #showTable() {
    const at = this.#choice.selectedIndex;
    const onEdit = () => this.#showState(keep(this.#key, this.#edited()));
    this.#editor.replaceChildren(sheetEditor(this.#sheets[at], this.#originals[at], onEdit));
  }

  /** @param {boolean} isKept */
  #showState(isKept) {
    const names = this.#edited().map(({ name }) => `${name}.csv`);
    this.#refit.hidden = this.#discard.hidden = names.length === 0;
    const warning = isKept
      ? ""
      : " This browser's storage is full or blocked, so a reload would lose them.";
    this.#state.textContent =
      names.length === 0
        ? ""
        : `Edits to ${names.join(", ")} are not in the results yet.${warning}`;
  }

  #discardEdits() {
    this.#sheets = structuredClone(this.#originals);
    keep(this.#key, null);
    this.#showTable();
    this.#showState(true);
    this.#choice.focus();
  }

  async #apply() {
    const { study, actions } = this.#context;
    if (await actions.openEdited(study.call("withSheets", study.entry.source, this.#edited())))
      keep(this.#key, null);
  }
}
