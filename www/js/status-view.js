// The Status view: a fitted stock in words, charts and benchmarks.

/** @import { Benchmark, Engine, Gauge, Section, Summary } from "./types.js" */
import { chart } from "./chart.js";
import { button, element, listItems, symbol } from "./dom.js";
import { explained } from "./glossary.js";

/**
 * @typedef {object} Standing whose numbers these are, and what can be done with them
 * @property {boolean} isSimulated
 * @property {() => void} simulateAnother
 * @property {() => void} forget
 * @property {() => void} downloadResults
 */

/**
 * @param {Engine} engine
 * @param {Summary} summary
 * @param {Standing} standing
 * @param {AbortSignal} lifetime ends when the view leaves the page
 * @returns {HTMLElement[]}
 */
export function statusView(engine, summary, standing, lifetime) {
  /**
   * @param {string} id
   * @param {boolean} [hasTitle]
   */
  const chartOf = (id, hasTitle = true) => {
    const figure = summary.figures.find((figure) => figure.id === id);
    return figure ? chart(engine, figure, lifetime, { hasTitle }) : null;
  };
  const ratios = summary.gauges.map((reading) =>
    element(
      "section",
      { class: "ratio" },
      gauge(reading),
      chartOf(reading.id === "ssb" ? "spawning-stock" : "fishing-pressure", false),
    ),
  );
  const parts = [
    introduction(summary, standing),
    warnings(summary.warnings),
    element("div", { class: "pair ratios" }, ...ratios),
    element("p", { class: "caveat quiet" }, summary.caveat),
    element("div", { class: "pair" }, chartOf("phase"), benchmarks(summary.benchmarks)),
    element("div", { class: "pair" }, chartOf("yield"), chartOf("spawning-potential")),
    about(summary, standing),
  ];
  return parts.filter((part) => part !== null).filter((part) => part.hasChildNodes());
}

/**
 * @param {Summary} summary
 * @param {Standing} standing
 * @returns {HTMLElement}
 */
function introduction(summary, standing) {
  const label = standing.isSimulated
    ? [
        element("span", { class: "badge" }, "Simulated stock"),
        element("span", {}, "Invented data with a known truth, not a real fishery."),
        button("Simulate another", standing.simulateAnother, { class: "link" }),
      ]
    : [
        element("span", { class: "badge" }, "Your tables"),
        element(
          "span",
          {},
          `Fitted in this browser, and not official advice.${summary.source ? ` Source: ${summary.source}.` : ""}`,
        ),
      ];
  const assumed = summary.defaults.length;
  if (assumed > 0)
    label.push(
      button(`${assumed} default${assumed === 1 ? "" : "s"} chosen`, () => reveal("defaults"), {
        class: "link",
      }),
    );
  const noted = summary.notes.length;
  if (noted > 0)
    label.push(
      button(`${noted} note${noted === 1 ? "" : "s"} on the tables`, () => reveal("notes"), {
        class: "link",
      }),
    );
  return element(
    "div",
    { class: "introduction" },
    element("p", { class: "standing quiet" }, ...label),
    element("h1", {}, `${summary.name} `, element("span", {}, summary.years)),
    element("h2", { class: "headline" }, summary.headline),
    element("p", { class: "sentence" }, ...summary.sentence.map(explained)),
  );
}

/** @param {string} id of a disclosure */
function reveal(id) {
  const details = document.getElementById(id);
  details?.setAttribute("open", "");
  details?.scrollIntoView();
  details?.querySelector("summary")?.focus();
}

/**
 * @param {string[]} items
 * @returns {HTMLElement | null}
 */
function warnings(items) {
  if (items.length === 0) return null;
  const title = element("p", { class: "notice-title" }, "Before you rely on this fit");
  return element(
    "div",
    { class: "notice", id: "warnings" },
    title,
    element("ul", {}, ...listItems(items)),
  );
}

/**
 * @param {Gauge} reading
 * @returns {HTMLElement}
 */
function gauge(reading) {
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
    element("p", { class: "gauge-range" }, ...range, element("span", {}, reading.rule)),
  );
}

/**
 * @param {Section[]} sections
 * @returns {HTMLElement}
 */
function benchmarks(sections) {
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
  const groups = sections.map(({ title, rows }) =>
    element(
      "tbody",
      {},
      element("tr", {}, element("th", { scope: "rowgroup", colspan: "4" }, title)),
      ...rows.map(row),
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
      hasErrors && " ± is one standard error.",
    ),
    element("table", { "aria-labelledby": "benchmarks-title" }, ...groups),
  );
}

/**
 * @param {Summary} summary
 * @param {Standing} standing
 * @returns {HTMLElement}
 */
function about(summary, standing) {
  /**
   * @param {string} id
   * @param {string} title
   * @param {HTMLElement[]} items
   */
  const disclosure = (id, title, items) =>
    items.length > 0 &&
    element(
      "details",
      { id, open: "" },
      element("summary", {}, `${title} (${items.length})`),
      element("ul", {}, ...items),
    );
  const defaults = summary.defaults.map(({ name, value, reason }) =>
    element(
      "li",
      {},
      element("code", {}, name),
      `: ${value} `,
      element("span", { class: "quiet" }, `(${reason})`),
    ),
  );
  return element(
    "section",
    { class: "about" },
    element("h2", {}, "About this fit"),
    element("p", {}, summary.fit),
    disclosure("notes", "Notes on the tables", listItems(summary.notes)),
    disclosure("defaults", "Defaults chosen where the tables were silent", defaults),
    element(
      "div",
      { class: "actions" },
      button("Download all results", standing.downloadResults),
      !standing.isSimulated && button("Remove from this browser", standing.forget),
    ),
  );
}
