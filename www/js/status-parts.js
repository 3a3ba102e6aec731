// The parts of the Status view that are words and tables.

/** @import { Actions } from "./status-view.js" */
/** @import { Benchmark, Gauge, Section, Summary } from "./types.js" */
import { button, element, listItems, symbol } from "./dom.js";
import { explained } from "./glossary.js";

/**
 * @param {Summary} summary
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function introduction(summary, actions) {
  const label = actions.isSimulated
    ? [
        element("span", { class: "badge" }, "Simulated stock"),
        element("span", {}, "Invented data with a known truth, not a real fishery."),
        button("Simulate another", actions.simulateAnother, { class: "link" }),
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
      hasErrors && " ± is one standard error, which leaves out doubt about fixed inputs.",
    ),
    element("table", { "aria-labelledby": "benchmarks-title" }, ...groups),
  );
}

/**
 * @param {Summary} summary
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function about(summary, actions) {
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
      button("Download all results", actions.downloadResults),
      !actions.isSimulated && button("Remove from this browser", actions.forget),
    ),
  );
}
