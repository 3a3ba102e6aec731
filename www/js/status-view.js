// The Status view. Its parts change in place as refits arrive.

/** @import { Child } from "./dom.js" */
/** @import { Context } from "./stock-page.js" */
/** @import { Summary } from "./types.js" */
import { addressWith, currentPlace } from "./address.js";
import { chapterList, chartList } from "./chapters.js";
import { chart } from "./chart.js";
import { button, byId, element, listItems, refiller } from "./dom.js";
import { explained } from "./glossary.js";
import { chapterWords, notice, table } from "./words.js";
import { runControls } from "./run-controls.js";
import { benchmarks, gauge } from "./status-parts.js";

/** @type {Record<string, string>} */
const CHART_OF_GAUGE = { ssb: "spawning-stock", biomass: "biomass", f: "fishing-pressure" };

export class StatusView {
  #context;
  #controls;
  /** @type {((summary: Summary) => void)[]} */
  #updates = [];
  #onward = element("a", { class: "onward" }, "What if the catch changes?");

  /** @param {Context} context */
  constructor(context) {
    const { study, actions, lifetime } = context;
    this.#context = context;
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
        this.#chart(CHART_OF_GAUGE[id], null),
      ),
    );
    const chapters = chapterList("rest", lifetime);
    this.#updates.push((summary) => chapters.update(summary.chapters, study.isRefitting));
    const canRun = study.abilities.most_trials > 0 && first.gauges.length > 0;
    this.node = element(
      "div",
      { class: "status" },
      element("h2", { class: "headline" }, first.headline),
      this.#part(
        "p",
        { class: "sentence" },
        ({ sentence }) => sentence,
        (phrases) => phrases.map(explained),
      ),
      notice("Before you rely on this fit", first.warnings, { id: "warnings" }),
      element("div", { class: "pair ratios" }, ...ratios),
      this.#part(
        "p",
        { class: "caveat quiet" },
        ({ caveat }) => caveat,
        (caveat) => [caveat],
      ),
      element(
        "div",
        { class: "next" },
        first.converged && first.gauges.length > 0 && this.#onward,
        this.#controls.node,
      ),
      element(
        "div",
        { class: "pair" },
        this.#chart("phase"),
        this.#part(
          "div",
          {},
          ({ benchmarks }) => (benchmarks.length > 0 ? benchmarks : null),
          (sections) => [benchmarks(sections)],
        ),
      ),
      chapters.node,
      element("div", { class: "pair" }, this.#chart("yield"), this.#chart("spawning-potential")),
      canRun && this.#uncertainty(),
      first.fit !== "" &&
        element(
          "section",
          { class: "chapter" },
          element("h2", {}, "About this fit"),
          element("p", {}, first.fit),
        ),
    );
  }

  follow() {
    this.#onward.href = addressWith({ view: "what-if" });
    this.onStudyChange(true);
  }

  /** @param {boolean} hasNewView */
  onStudyChange(hasNewView) {
    const summary = this.#context.study.view[currentPlace().units];
    if (hasNewView) for (const update of this.#updates) update(summary);
    this.#controls.update();
  }

  /**
   * @template Content
   * @param {keyof HTMLElementTagNameMap} tag
   * @param {Record<string, string>} attributes
   * @param {(summary: Summary) => Content | null} pick null hides it
   * @param {(content: Content) => Child[]} build
   * @returns {HTMLElement}
   */
  #part(tag, attributes, pick, build) {
    const node = element(tag, attributes);
    const fill = refiller(node, build);
    this.#updates.push((summary) => fill(pick(summary)));
    return node;
  }

  /**
   * @param {string} id
   * @param {"h2" | "h3" | null} [heading]
   * @returns {HTMLElement}
   */
  #chart(id, heading = "h2") {
    const { study, lifetime } = this.#context;
    const { node, update } = chart(id, lifetime, heading);
    this.#updates.push(({ figures }) =>
      update(
        figures.find((figure) => figure.id === id),
        study.isRefitting,
      ),
    );
    return node;
  }

  /** @returns {HTMLElement} */
  #uncertainty() {
    /** @param {Summary} summary */
    const pick = ({ uncertainty }) => uncertainty && { ...uncertainty, figures: [] };
    const figures = element("div", { class: "figures" });
    const summary = element("summary", {}, "Distributions, and whether there were enough refits");
    const details = element("details", { id: "distributions" }, summary, figures);
    const { study, actions, lifetime } = this.#context;
    const [save, fillFigures] = [
      button("Save these refits", actions.saveRefits),
      chartList(figures, lifetime),
    ];
    this.#updates.push(({ uncertainty }) => {
      [save.hidden, details.hidden] = [uncertainty === null, !uncertainty?.figures.length];
      fillFigures(uncertainty?.figures ?? [], study.isRefitting);
    });
    const { notes } = study.abilities;
    return element(
      "section",
      { class: "chapter", id: "uncertainty" },
      element("h2", {}, "How sure is this?"),
      this.#part("div", { class: "words" }, pick, chapterWords),
      this.#part("div", { class: "tables" }, pick, ({ tables }) => tables.flatMap(table)),
      details,
      notes.length > 0 && element("ul", { class: "quiet" }, ...listItems(notes)),
      element(
        "div",
        { class: "actions" },
        save,
        button("Open saved refits", () => byId("refits-picker").click()),
      ),
    );
  }
}
