// The first screen: the bundled stocks on one phase plot, each leading to its own views.

/** @import { Shelf } from "./shelf.js" */
/** @import { Listing } from "./types.js" */
import { EXAMPLE, addressWith } from "./address.js";
import { chart } from "./chart.js";
import { element } from "./dom.js";
import { explained } from "./glossary.js";

/**
 * @param {string} stock
 * @param {string} name
 * @returns {HTMLElement}
 */
const link = (stock, name) => element("a", { href: addressWith({ stock, view: "status" }) }, name);

/**
 * @param {Listing} stock
 * @returns {HTMLElement}
 */
function card({ id, name, source, headline, gauges }) {
  const readings = gauges.map(({ id, label, value, meaning }) =>
    element(
      "p",
      { class: `reading ${id}` },
      element("strong", {}, value),
      ` ${meaning}`,
      element("span", { class: "quiet" }, label.text),
    ),
  );
  return element(
    "li",
    { class: "card" },
    element("h2", {}, link(id, name)),
    element("p", { class: "quiet" }, `${source ?? "Assessed"}, with data to ${gauges[0]?.period}`),
    element("p", { class: "card-verdict" }, `${headline}.`),
    ...readings,
  );
}

/**
 * @param {Shelf} shelf
 * @param {AbortSignal} lifetime
 * @returns {HTMLElement}
 */
export function homeView(shelf, lifetime) {
  const { stocks, comparison } = shelf.catalogue;
  const plot = chart(comparison.id, lifetime, "h2");
  plot.update(comparison, false);
  const others = [...shelf.ownStocks(), { id: EXAMPLE, name: "A simulated stock, to learn on" }];
  return element(
    "div",
    { class: "home" },
    element("h1", { class: "headline", tabindex: "-1" }, "How are the fish doing?"),
    element(
      "p",
      { class: "sentence" },
      "Each stock was judged, when it was assessed, on two things: whether enough ",
      explained({ text: "spawning fish", term: "ssb" }),
      " were left, and whether ",
      explained({ text: "fishing pressure", term: "f" }),
      " was too high. Choose one to see how it stood, and to try your own catch limits on it.",
    ),
    element(
      "div",
      { class: "pair" },
      element("ul", { class: "cards" }, ...stocks.map(card)),
      plot.node,
    ),
    element(
      "p",
      { class: "caveat quiet" },
      "These are reconstructions of published assessments, with stand-ins for the samples that the reports do not print. Each ends in its report's last year, so none of this is current advice.",
    ),
    element(
      "section",
      { class: "chapter" },
      element("h2", {}, "Other stocks"),
      element(
        "ul",
        { class: "others" },
        ...others.map(({ id, name }) => element("li", {}, link(id, name))),
      ),
    ),
  );
}
