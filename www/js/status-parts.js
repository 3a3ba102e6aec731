// The parts of the Status view that are words and tables.

/** @import { Benchmark, Gauge, Section } from "./types.js" */
import { element, refiller, symbol } from "./dom.js";
import { explained } from "./glossary.js";

/**
 * @param {string} id
 * @param {HTMLElement} why stands beside the verdict
 * @returns {{ node: HTMLElement, update: (reading: Gauge) => void }}
 */
export function gauge(id, why) {
  const [heading, verdict] = [element("h2"), element("p")];
  const [value, meaning, grounds] = ["value", "meaning", "range"].map((name) =>
    element("p", { class: `gauge-${name}` }),
  );
  const fills = [
    refiller(heading, (/** @type {Gauge} */ { label, period }) => [
      explained(label),
      " ",
      element("span", {}, period),
    ]),
    refiller(verdict, (/** @type {Gauge} */ reading) => [explained(reading.verdict)]),
    refiller(grounds, (/** @type {Gauge} */ { range, rule, chance }) => [
      ...(range ? [explained({ text: "Likely range", term: "range" }), ` ${range}. `] : []),
      element("span", {}, rule),
      " ",
      element("strong", {}, chance ?? null),
    ]),
  ];
  const judged = element("div", { class: "gauge-verdict" }, verdict, why);
  return {
    node: element(
      "div",
      { class: "gauge", id: `gauge-${id}` },
      heading,
      value,
      meaning,
      judged,
      grounds,
    ),
    update(reading) {
      for (const fill of fills) fill(reading);
      [value.textContent, meaning.textContent] = [reading.value, reading.meaning];
      verdict.className = reading.is_adverse ? "verdict adverse" : "verdict";
    },
  };
}

/**
 * @param {Section[]} sections
 * @returns {HTMLElement}
 */
export function benchmarks(sections) {
  /** @param {Benchmark} benchmark */
  const row = ({ label, symbol: name, value, error, unit }) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, explained(label), " ", symbol(name)),
      element("td", { class: "amount" }, value),
      element("td", { class: "error quiet" }, error !== null && `± ${error}`),
      element("td", { class: "unit quiet" }, unit),
    );
  const groups = sections.map(({ title, note, rows }) =>
    element(
      "tbody",
      {},
      element("tr", {}, element("th", { scope: "rowgroup", colspan: "4" }, title)),
      ...rows.map(row),
      note !== null && element("tr", {}, element("td", { class: "quiet", colspan: "4" }, note)),
    ),
  );
  const hasErrors = sections.some(({ rows }) => rows.some(({ error }) => error !== null));
  return element(
    "section",
    { class: "benchmarks" },
    element(
      "p",
      { class: "quiet" },
      "Long-run levels, if the fleets keep their recent shares and gear.",
      hasErrors &&
        " ± is one standard error: how firmly the data fix the number, if the inputs are right.",
    ),
    element("table", { "aria-label": "Targets and limits" }, ...groups),
  );
}
