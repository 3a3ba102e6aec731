// The parts of the Status view that are words and tables.

/** @import { Benchmark, Gauge, Section } from "./types.js" */
import { element, symbol } from "./dom.js";
import { explained } from "./glossary.js";

/**
 * @param {Gauge} reading
 * @returns {HTMLElement}
 */
export function gauge(reading) {
  const heading = element(
    "h2",
    {},
    explained(reading.label),
    " ",
    element("span", {}, reading.period),
  );
  const verdict = element(
    "p",
    { class: reading.is_adverse ? "verdict adverse" : "verdict" },
    explained(reading.verdict),
  );
  const range = reading.range
    ? [explained({ text: "Likely range", term: "range" }), ` ${reading.range}. `]
    : [];
  return element(
    "div",
    { class: "gauge", id: `gauge-${reading.id}` },
    heading,
    verdict,
    element("p", { class: "gauge-value" }, reading.value),
    element("p", { class: "gauge-meaning" }, `${reading.meaning} `, symbol(reading.symbol)),
    element(
      "p",
      { class: "gauge-range" },
      ...range,
      element("span", {}, reading.rule),
      " ",
      element("strong", {}, reading.chance),
    ),
  );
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
    element("h2", { id: "benchmarks-title" }, "Benchmarks"),
    element(
      "p",
      { class: "quiet" },
      "Long-run levels, if the fleets keep their recent shares and gear.",
      hasErrors && " ± is one standard error, which leaves out doubt about fixed inputs.",
    ),
    element("table", { "aria-labelledby": "benchmarks-title" }, ...groups),
  );
}
