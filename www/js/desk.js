// An answer and the controls that move it, on the screen together. On a wide screen they stand side
// by side. On a narrow one the stage, which holds the answer and its first chart or table, stays at the top
// while the controls pass under it.

/** @import { Chapter, Table } from "./types.js" */
import { chapterPieces, chartNodes } from "./chapters.js";
import { arrange, button, element, refiller } from "./dom.js";
import { fold, reveal } from "./fold.js";
import { fitTablesIn, glance } from "./table.js";

/** As in desk.css. */
const NARROW =
  "screen and (max-width: 52rem) and (min-height: 30rem), screen and (max-width: 35rem)";

/**
 * @typedef {object} Pieces
 * @property {HTMLElement} kicker what was asked
 * @property {HTMLElement} answer
 * @property {HTMLElement} sentence
 * @property {HTMLElement} why
 * @property {HTMLElement} actions
 * @property {HTMLElement} controls
 * @property {HTMLElement | null} refits
 * @property {HTMLElement | null} sheet a control that needs the page's whole width
 */

/** @type {Chapter} */
const NO_LEAD = {
  id: "",
  title: "",
  verdict: null,
  paragraphs: [],
  warnings: [],
  figures: [],
  tables: [],
  is_folded: false,
};

export class Desk {
  #pieces;
  #lead;
  #chartsOf;
  /** @type {HTMLElement[]} */
  #charts = [];
  #narrow = matchMedia(NARROW);
  #stage = element("div", { class: "stage" });
  #staged = element("div", { class: "figures lead" });
  /** Takes the first chart's place on a narrow stage, where the answer is a table. */
  #glance = element("div", { class: "glance", hidden: "" });
  #fillGlance = refiller(this.#glance, (/** @type {Table} */ table) => [glance(table)]);
  #wholeTables = fold("whole-tables", "The whole table");
  #key = element("p", { class: "quiet stage-key" });
  #toTables = button("See the whole table", () => reveal(this.#wholeTables), {
    class: "link down",
  });
  #toWarnings = button("Take care", () => reveal(this.#lead.warnings), {
    class: "link down grave",
  });
  #underStage = element("div", { class: "under-stage" });
  #outcome = element("div", { class: "outcome" });
  #side = element("div", { class: "controls" });
  #after = element("div", { class: "after-desk" });
  /** @type {Element | null} the control that was last used */
  #held = null;
  node = element(
    "div",
    {},
    element("div", { class: "desk" }, this.#outcome, this.#side),
    this.#after,
  );

  /**
   * @param {Pieces} pieces
   * @param {AbortSignal} lifetime
   */
  constructor(pieces, lifetime) {
    this.#pieces = pieces;
    this.#lead = chapterPieces(lifetime);
    this.#lead.tables.id = "lead-tables";
    this.#chartsOf = chartNodes(lifetime);
    this.#narrow.addEventListener("change", () => this.#arrange(), { signal: lifetime });
    addEventListener("beforeprint", () => (this.#wholeTables.open = true), { signal: lifetime });
    this.#side.addEventListener("focusin", ({ target }) => this.#uncover(target));
    for (const type of ["input", "change"])
      this.node.addEventListener(
        type,
        ({ target }) => (this.#held = /** @type {Element} */ (target)),
      );
    pieces.sheet?.addEventListener("focusin", () => (this.#held = document.activeElement));
    const heights = new ResizeObserver(() =>
      this.node.style.setProperty("--stage", `${this.#stage.offsetHeight}px`),
    );
    heights.observe(this.#stage);
    lifetime.addEventListener("abort", () => heights.disconnect());
    this.show(undefined, false);
  }

  /**
   * @param {Chapter | undefined} lead
   * @param {boolean} isDraft
   */
  show(lead = NO_LEAD, isDraft) {
    this.#lead.fillText(lead);
    this.#lead.fillTables(lead.tables);
    this.#charts = this.#chartsOf(lead.figures, isDraft);
    this.#key.textContent = lead.figures[0]?.key ?? lead.tables[0]?.caption.concat(".") ?? "";
    this.#fillGlance((lead.figures.length === 0 && lead.tables[0]) || null);
    this.#toTables.hidden = lead.tables.length === 0;
    this.#toWarnings.hidden = lead.warnings.length === 0;
    this.#arrange();
  }

  /**
   * Keeps the control that is in use under the finger, whatever changes above it.
   * @param {() => void} change
   */
  steadily(change) {
    const before = this.#held?.getBoundingClientRect();
    change();
    if (!before || before.bottom <= 0 || before.top > innerHeight) return;
    const after = this.#held?.getBoundingClientRect();
    if (after?.height && Math.abs(after.top - before.top) >= 1) scrollBy(0, after.top - before.top);
  }

  #arrange() {
    const { kicker, answer, sentence, why, actions, controls, refits, sheet } = this.#pieces;
    const { words, warnings, tables, figures: others } = this.#lead;
    const isNarrow = this.#narrow.matches;
    const staged = this.#charts.slice(0, isNarrow ? 1 : tables.hidden ? 2 : 0);
    arrange(this.#staged, staged);
    arrange(others, this.#charts.slice(staged.length));
    [this.#staged.hidden, others.hidden] = [staged.length === 0, others.childElementCount === 0];
    if (isNarrow) {
      // Where there is nothing to show, the sentence says why.
      const isBare = this.#staged.hidden && tables.hidden;
      arrange(this.#stage, [kicker, answer, isBare && sentence, this.#staged, this.#glance]);
      arrange(this.#underStage, [this.#key, this.#toTables, this.#toWarnings]);
      arrange(this.#outcome, [this.#stage, why, this.#underStage]);
      arrange(this.#side, [controls, sheet, refits]);
      arrange(/** @type {HTMLElement} */ (this.#wholeTables.lastElementChild), [tables]);
      const whole = !tables.hidden && this.#wholeTables;
      arrange(this.#after, [!isBare && sentence, warnings, words, whole, actions, others]);
    } else {
      arrange(this.#stage, [kicker, answer, sentence, this.#toWarnings, this.#staged]);
      arrange(this.#outcome, [this.#stage, why, tables, actions, warnings, words, others]);
      arrange(this.#side, [controls, refits]);
      arrange(this.#after, [sheet]);
    }
    fitTablesIn(this.node);
  }

  /** @param {EventTarget | null} target has the focus, and must not be under the stage */
  #uncover(target) {
    if (!this.#narrow.matches || !(target instanceof Element && target.matches(":focus-visible")))
      return;
    const { top } = (target.closest(".control") ?? target).getBoundingClientRect();
    const covered = this.#stage.getBoundingClientRect().bottom - top;
    if (covered > 0) scrollBy(0, -covered - 8);
  }
}
