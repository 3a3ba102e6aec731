// The Status view. Its parts change in place as refits arrive.

/** @import { Child } from "./dom.js" */
/** @import { Context } from "./stock-page.js" */
/** @import { Summary } from "./types.js" */
import { addressWith, currentPlace } from "./address.js";
import { chapterList, chapterPieces, foldedChapter } from "./chapters.js";
import { chart } from "./chart.js";
import { button, byId, element, listItems, refiller } from "./dom.js";
import { fold } from "./fold.js";
import { explained } from "./glossary.js";
import { runControls } from "./run-controls.js";
import { benchmarks, gauge } from "./status-parts.js";
import { isWhy, why } from "./why.js";
import { notice } from "./words.js";
import { linkToYearsSince } from "./years-since.js";

/** @type {Record<string, string>} */
const CHART_OF_GAUGE = { ssb: "spawning-stock", biomass: "biomass", f: "fishing-pressure" };

export class StatusView {
  #context;
  #controls;
  /** @type {((summary: Summary) => void)[]} */
  #updates = [];
  #toWhatIf = element("a", { class: "onward" }, "What if the catch changes?");
  #toLimits = element("a", { class: "onward second" }, "What may be caught?");
  #toYearsSince = linkToYearsSince("Give more catches or surveys");

  /** @param {Context} context */
  constructor(context) {
    const { study, actions, lifetime } = context;
    this.#context = context;
    this.#controls = runControls(study, actions);
    const first = study.view.pounds;
    const chapters = chapterList("rest", lifetime, foldedChapter);
    this.#updates.push((summary) =>
      chapters.update(
        summary.chapters.filter((chapter) => !isWhy(chapter)),
        study.isRefitting,
      ),
    );
    const hasStatus = first.gauges.length > 0;
    const hasLimits = study.abilities.views.includes("catch-limits");
    this.#toYearsSince.hidden = !hasLimits;
    this.node = element(
      "div",
      { class: "status" },
      element(
        "div",
        { class: "opening" },
        element("h2", { class: "headline" }, first.headline),
        this.#part(
          "p",
          { class: "sentence" },
          ({ sentence }) => sentence,
          (phrases) => phrases.map(explained),
        ),
        notice("Before you rely on this fit", first.warnings, { id: "warnings" }),
        element(
          "div",
          { class: "pair ratios" },
          ...first.gauges.map(({ id, label }, index) => this.#ratio(id, label.text, index)),
        ),
      ),
      this.#part(
        "p",
        { class: "caveat quiet" },
        ({ caveat }) => caveat,
        (caveat) => [caveat],
      ),
      this.#now(),
      element(
        "div",
        { class: "next" },
        first.converged &&
          hasStatus &&
          element("div", { class: "actions" }, this.#toWhatIf, hasLimits && this.#toLimits),
        this.#controls.node,
      ),
      this.#chartsFold("path", "Stock and fishing together", ["phase"]),
      chapters.node,
      study.abilities.most_trials > 0 && hasStatus && this.#uncertainty(),
      this.#chartsFold(
        "benchmarks",
        "Targets and limits",
        ["yield", "spawning-potential"],
        this.#part(
          "div",
          {},
          ({ benchmarks }) => (benchmarks.length > 0 ? benchmarks : null),
          (sections) => [benchmarks(sections)],
        ),
      ),
      first.fit !== "" && fold("about-fit", "About this fit", element("p", {}, first.fit)),
    );
  }

  follow() {
    this.#toWhatIf.href = addressWith({ view: "what-if" });
    this.#toLimits.href = this.#toYearsSince.href = addressWith({ view: "catch-limits" });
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
   * @param {"h3" | null} heading
   * @returns {HTMLElement}
   */
  #chart(id, heading) {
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

  /**
   * A verdict, with its reasons and its history.
   * @param {string} id of its gauge
   * @param {string} label
   * @param {number} index
   * @returns {HTMLElement}
   */
  #ratio(id, label, index) {
    const { study, lifetime } = this.#context;
    const chapter = id === "f" ? "why-fishing" : "why-stock";
    const reasons = why(chapter, label, lifetime);
    const reading = gauge(id, reasons.button);
    this.#updates.push(({ gauges, chapters }) => {
      reading.update(gauges[index]);
      reasons.update(
        chapters.filter(({ id }) => id.startsWith(chapter)),
        study.isRefitting,
      );
    });
    return element(
      "section",
      { class: "ratio" },
      reading.node,
      reasons.panel,
      this.#chart(CHART_OF_GAUGE[id], null),
    );
  }

  /**
   * @param {string} id
   * @param {string} title
   * @param {string[]} ids of its charts
   * @param {HTMLElement} [first] stands before them
   * @returns {HTMLElement}
   */
  #chartsFold(id, title, ids, first) {
    const charts = ids.map((id) => this.#chart(id, "h3"));
    const node = fold(id, title, first ?? null, element("div", { class: "figures" }, ...charts));
    this.#updates.push(
      () => (node.hidden = [...charts, first].every((part) => part?.hidden ?? true)),
    );
    return node;
  }

  /** @returns {HTMLElement} an update, which is kept apart from the assessment's verdict */
  #now() {
    const { study, lifetime } = this.#context;
    const { words, warnings, figures, tables, ...fill } = chapterPieces(lifetime);
    const title = element("h2");
    const more = element(
      "details",
      {},
      element("summary", {}, "Show the years since"),
      figures,
      tables,
    );
    const node = element(
      "section",
      { class: "now", id: "now" },
      title,
      words,
      warnings,
      more,
      element("p", {}, this.#toYearsSince),
    );
    this.#updates.push(({ now }) => {
      // It is never shown of other facts than those in the address.
      node.hidden = !now || !study.hasCurrentFacts;
      if (!now) return;
      [title.textContent, more.hidden] = [now.title, now.figures.length + now.tables.length === 0];
      fill.fillText(now);
      fill.fillTables(now.tables);
      fill.fillFigures(now.figures, study.isRefitting);
    });
    return node;
  }

  /** @returns {HTMLElement} */
  #uncertainty() {
    const { study, actions, lifetime } = this.#context;
    const { words, warnings, figures, tables, ...fill } = chapterPieces(lifetime);
    const summary = element(
      "summary",
      {},
      "The spread of the refits, and whether there were enough",
    );
    const details = element("details", { id: "distributions" }, summary, figures);
    const save = button("Save these refits", actions.saveRefits);
    this.#updates.push(({ uncertainty }) => {
      [save.hidden, details.hidden] = [uncertainty === null, !uncertainty?.figures.length];
      fill.fillText(uncertainty ?? { verdict: null, paragraphs: [], warnings: [] });
      fill.fillTables(uncertainty?.tables ?? []);
      fill.fillFigures(uncertainty?.figures ?? [], study.isRefitting);
    });
    const { notes } = study.abilities;
    const open = button("Open saved refits", () => byId("refits-picker").click());
    return element(
      "section",
      { id: "uncertainty" },
      fold(
        "fold-uncertainty",
        "How sure is this?",
        words,
        tables,
        details,
        notes.length > 0 && element("ul", { class: "quiet" }, ...listItems(notes)),
        element("div", { class: "actions" }, save, open),
      ),
      warnings,
    );
  }
}
