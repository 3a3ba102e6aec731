// The Status view. It is built once for a stock, and its parts change in place as refits arrive.

/** @import { Place } from "./address.js" */
/** @import { Study } from "./study.js" */
/** @import { Engine, Summary } from "./types.js" */
import { chart } from "./chart.js";
import { button, element, listItems } from "./dom.js";
import { explained } from "./glossary.js";
import { notice, passageTable, passageWords } from "./passage.js";
import { runControls } from "./run-controls.js";
import { about, benchmarks, gauge, introduction } from "./status-parts.js";

/**
 * @typedef {object} Actions whose numbers these are, and what can be done with them
 * @property {boolean} isSimulated
 * @property {(change: Partial<Place>) => void} go
 * @property {() => void} simulateAnother
 * @property {() => void} forget
 * @property {() => void} downloadResults
 * @property {() => void} saveRefits
 */

const DISTRIBUTIONS = [
  "ssb-ratio",
  "f-ratio",
  "f-reference",
  "ssb-reference",
  "yield-reference",
  "b-reference",
];

export class StatusView {
  #engine;
  #study;
  #lifetime = new AbortController();
  #controls;
  /** @type {((summary: Summary) => void)[]} */
  #updates = [];

  /**
   * @param {Engine} engine
   * @param {Study} study
   * @param {Actions} actions
   */
  constructor(engine, study, actions) {
    this.#engine = engine;
    this.#study = study;
    this.#controls = runControls(study, actions);
    const first = study.view.pounds;
    const ratios = first.gauges.map(({ id }, index) =>
      element(
        "section",
        { class: "ratio" },
        this.#part(
          "div",
          {},
          ({ gauges }) => gauges[index],
          (reading) => [gauge(reading)],
        ),
        this.#chart(id === "ssb" ? "spawning-stock" : "fishing-pressure", false),
      ),
    );
    const parts = [
      introduction(first, actions),
      this.#part(
        "p",
        { class: "sentence" },
        ({ sentence }) => sentence,
        (phrases) => phrases.map(explained),
      ),
      notice("Before you rely on this fit", first.warnings, { id: "warnings" }),
      this.#controls.node,
      element("div", { class: "pair ratios" }, ...ratios),
      this.#part(
        "p",
        { class: "caveat quiet" },
        ({ caveat }) => caveat,
        (caveat) => [caveat],
      ),
      this.#projection(),
      element(
        "div",
        { class: "pair" },
        this.#chart("phase"),
        this.#part(
          "div",
          {},
          (summary) => summary.benchmarks,
          (sections) => [benchmarks(sections)],
        ),
      ),
      element("div", { class: "pair" }, this.#chart("yield"), this.#chart("spawning-potential")),
      study.abilities.most_trials > 0 ? this.#uncertainty(actions) : null,
      about(first, actions),
    ];
    this.nodes = parts.filter((part) => part !== null);
  }

  /** @param {Summary} summary */
  update(summary) {
    for (const update of this.#updates) update(summary);
    this.updateProgress();
  }

  updateProgress() {
    this.#controls.update();
  }

  close() {
    this.#lifetime.abort();
  }

  /**
   * An element that is refilled only when its content changes, so that focus stays where it can.
   * @template Content
   * @param {keyof HTMLElementTagNameMap} tag
   * @param {Record<string, string>} attributes
   * @param {(summary: Summary) => Content | null} pick null hides it
   * @param {(content: Content) => (Node | string)[]} build
   * @returns {HTMLElement}
   */
  #part(tag, attributes, pick, build) {
    const node = element(tag, attributes);
    let shown = "";
    this.#updates.push((summary) => {
      const content = pick(summary);
      if (JSON.stringify(content) === shown) return;
      shown = JSON.stringify(content);
      node.hidden = content === null;
      node.replaceChildren(...(content === null ? [] : build(content)));
    });
    return node;
  }

  /**
   * @param {string} id
   * @param {boolean} [hasTitle]
   * @returns {HTMLElement}
   */
  #chart(id, hasTitle = true) {
    const { node, update } = chart(this.#engine, id, this.#lifetime.signal, { hasTitle });
    this.#updates.push(({ figures }) =>
      update(
        figures.find((figure) => figure.id === id),
        this.#study.isRunning,
      ),
    );
    return node;
  }

  /** @returns {HTMLElement} */
  #projection() {
    /** @param {Summary} summary */
    const pick = ({ projection }) => projection;
    const section = element("section", { class: "subject", id: "projection" });
    this.#updates.push((summary) => (section.hidden = pick(summary) === null));
    section.append(
      this.#part("div", { class: "words" }, pick, (passage) => [
        element("h2", {}, `What follows: ${passage.title}`),
        ...passageWords(passage),
      ]),
      element("div", { class: "pair" }, this.#chart("rebuilt"), this.#chart("landings")),
      element(
        "details",
        {},
        element("summary", {}, "Year by year"),
        this.#part("div", { class: "wide" }, pick, passageTable),
      ),
    );
    return section;
  }

  /**
   * @param {Actions} actions
   * @returns {HTMLElement}
   */
  #uncertainty(actions) {
    /** @param {Summary} summary */
    const pick = ({ uncertainty }) => uncertainty;
    const ids = [
      ...DISTRIBUTIONS.map((name) => `density-${name}`),
      "settling-chances",
      "settling-spread",
    ];
    const details = element(
      "details",
      { id: "distributions" },
      element("summary", {}, "Distributions, and whether there were enough refits"),
      element("div", { class: "pair wide" }, ...ids.map((id) => this.#chart(id))),
    );
    const save = button("Save these refits", actions.saveRefits);
    this.#updates.push((summary) => (details.hidden = save.hidden = pick(summary) === null));
    const { notes } = this.#study.abilities;
    return element(
      "section",
      { class: "subject", id: "uncertainty" },
      element("h2", {}, "How sure is this?"),
      this.#part("div", { class: "words" }, pick, passageWords),
      this.#part("div", {}, pick, passageTable),
      details,
      notes.length > 0 && element("ul", { class: "quiet" }, ...listItems(notes)),
      element(
        "div",
        { class: "actions" },
        save,
        button("Open saved refits", () => document.getElementById("refits-picker")?.click()),
      ),
    );
  }
}
