// An open stock on the page: whose numbers these are, its views, and the one that is shown.

/** @import { Place } from "./address.js" */
/** @import { Study } from "./study.js" */
/** @import { Settings, TableFile, View } from "./types.js" */
import { VIEWS, addressWith, currentPlace } from "./address.js";
import { AnswerView } from "./answer-view.js";
import { Answers } from "./answers.js";
import { assumedLine, factsLine } from "./assumed.js";
import { Checks } from "./checks.js";
import { DataView } from "./data-view.js";
import { button, element, refiller } from "./dom.js";
import { explained } from "./glossary.js";
import { ReadingView } from "./reading-view.js";
import { StatusView } from "./status-view.js";
import { notice } from "./words.js";

/**
 * @typedef {object} Actions what a view can ask of the explorer
 * @property {(change: Partial<Place>, replaces?: boolean) => void} go
 * @property {(pins: string[], replaces: boolean) => void} setPins
 * @property {(files: Promise<TableFile[]>) => Promise<boolean>} openEdited
 * @property {(title: string, work: () => Promise<void>) => void} reporting shows a failure under this title
 * @property {() => void} simulateAnother
 * @property {() => void} forget
 * @property {(settings?: Settings) => void} downloadHandout of the address's, unless others are given
 * @property {() => void} saveRefits
 */

/**
 * @typedef {object} Context
 * @property {Study} study
 * @property {Actions} actions
 * @property {Answers} answers
 * @property {Checks} checks
 * @property {AbortSignal} lifetime of the view
 */

const BADGES = {
  bundled: "Not official",
  simulated: "Simulated stock",
  packed: "Your host's tables",
  own: "Your tables",
  edited: "Your edited tables",
};

/** The views for an analyst, whose tabs are quieter. */
const BACKGROUND = ["assumptions", "fit", "checks", "data"];

export class StockPage {
  #context;
  #holder = element("div", { id: "view" });
  /** @type {Map<View, HTMLAnchorElement>} */
  #tabs;
  /** @type {HTMLAnchorElement[]} */
  #toData;
  #assumed;
  #facts = factsLine();
  #warnings = element("div");
  #fillWarnings = refiller(this.#warnings, (/** @type {string[]} */ all) => [
    notice("Before you rely on this fit", all),
  ]);
  #baseWarnings;
  /** @type {{ key: string, view: StatusView | AnswerView | ReadingView | DataView | null, life: AbortController } | null} */
  #shown = null;

  /**
   * @param {Study} study
   * @param {Actions} actions
   */
  constructor(study, actions) {
    this.#context = { study, actions, answers: new Answers(study), checks: new Checks(study) };
    study.lifetime.addEventListener("abort", () => this.#shown?.life.abort());
    study.onChange = (hasNewView) => {
      if (this.#showView()) this.#shown?.view?.follow(currentPlace());
      this.#shown?.view?.onStudyChange(hasNewView);
    };
    this.#assumed = assumedLine(study, actions);
    this.#baseWarnings = study.view.pounds.warnings;
    const [summary, { kind }] = [study.view.pounds, study.entry];
    /** @type {[number, string, string][]} */
    const counts = [
      [summary.defaults.length, "default", "chosen"],
      [summary.notes.length, "note", "on the tables"],
    ];
    this.#toData = counts
      .filter(([number]) => number > 0 && kind !== "bundled")
      .map(([number, noun, rest]) =>
        element("a", {}, `${number} ${noun}${number === 1 ? "" : "s"} ${rest}`),
      );
    const badge = summary.has_stand_ins
      ? explained({ text: BADGES[kind], term: "stand-in" })
      : BADGES[kind];
    const standing = element(
      "p",
      { class: "standing quiet" },
      element("span", { class: kind === "edited" ? "badge own" : "badge" }, badge),
      element("span", {}, summary.standing),
      summary.edits !== null && element("span", {}, `${summary.edits}.`),
      kind === "simulated" &&
        button("Simulate another", actions.simulateAnother, { class: "link" }),
      ...this.#toData,
    );
    this.#tabs = new Map(
      study.abilities.views.map((name) => [name, element("a", {}, VIEWS[name])]),
    );
    /** @param {boolean} isBackground */
    const tabs = (isBackground) =>
      element(
        "div",
        { class: isBackground ? "background" : "foreground" },
        ...[...this.#tabs].flatMap(([name, tab]) =>
          BACKGROUND.includes(name) === isBackground ? [tab] : [],
        ),
      );
    const head = element(
      "div",
      { class: "stock-head" },
      element(
        "div",
        { class: "introduction" },
        element("h1", { tabindex: "-1" }, `${summary.name} `, element("span", {}, summary.years)),
        standing,
      ),
      element("nav", { class: "tabs", "aria-label": "Views" }, tabs(false), tabs(true)),
      this.#assumed.node,
      this.#facts.node,
      this.#warnings,
    );
    this.nodes = [head, this.#holder];
    // A view's opening is fitted to what is left of the first screen.
    const heights = new ResizeObserver(() => {
      const above = Math.ceil(this.#holder.getBoundingClientRect().top + scrollY);
      this.#holder.style.setProperty("--above", `${above}px`);
    });
    heights.observe(head);
    study.lifetime.addEventListener("abort", () => heights.disconnect());
  }

  get #name() {
    const { view } = currentPlace();
    return this.#tabs.has(view) ? view : "status";
  }

  /** @param {Place} place */
  follow(place) {
    const [{ study, checks }, name] = [this.#context, this.#name];
    study.follow({ ...place, view: name });
    checks.follow();
    for (const [view, tab] of this.#tabs) {
      tab.href = addressWith({ view });
      tab.setAttribute("aria-current", view === name ? "page" : "false");
    }
    for (const link of this.#toData) link.href = addressWith({ view: "data" });
    this.#showView();
    this.#shown?.view?.follow(place);
    document.title = `${study.view.pounds.name}: ${VIEWS[name]} · Otolith`;
  }

  /** @returns {boolean} whether another view has taken the place of the one that was shown */
  #showView() {
    const [{ study }, name] = [this.#context, this.#name];
    const isOfBase = name === "assumptions" || name === "data";
    const current = study.isViewCurrent ? study.view.pounds.warnings : [];
    // A fit's warnings stand beside whatever is made of it.
    this.#fillWarnings(name === "status" ? null : isOfBase ? this.#baseWarnings : current);
    this.#assumed.update();
    this.#facts.update();
    const { name: stock, standing, edits, assumptions } = study.view.pounds;
    const changes = [edits, assumptions && `Your assumptions: ${assumptions}`].filter(Boolean);
    this.#holder.dataset.credit = [
      `${stock}.`,
      standing,
      ...changes.map((told) => `${told}.`),
    ].join(" ");
    document.body.dataset.view = name;
    this.#holder.dataset.fileName = `${study.fileName}-${name}`;
    // Status is never shown of other assumptions than those named above it.
    const key = name === "status" ? `status ${study.isViewCurrent && study.assumed}` : name;
    if (this.#shown?.key === key) return false;
    this.#shown?.life.abort();
    const life = new AbortController();
    const view = this.#viewOf(name, { ...this.#context, lifetime: life.signal });
    this.#shown = { key, view, life };
    this.#holder.replaceChildren(
      view?.node ?? element("h2", { class: "headline" }, "Working it out…"),
    );
    if (this.#holder.getBoundingClientRect().top < 0) scrollTo(0, 0);
    return true;
  }

  /**
   * @param {View} name
   * @param {Context} context
   */
  #viewOf(name, context) {
    if (name === "status") return context.study.isViewCurrent ? new StatusView(context) : null;
    if (name === "fit" || name === "checks") return new ReadingView(name, context);
    return name === "data" ? new DataView(context) : new AnswerView(name, context);
  }
}
