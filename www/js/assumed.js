// The lines above a view that say which assumptions and which added facts it is under.

/** @import { Actions } from "./stock-page.js" */
/** @import { Study } from "./study.js" */
import { addressWith, currentPlace } from "./address.js";
import { button, byId, element } from "./dom.js";
import { count } from "./run-controls.js";
import { without } from "./settings.js";
import { linkToYearsSince } from "./years-since.js";

/**
 * @param {Study} study
 * @param {Actions} actions
 * @returns {{ node: HTMLElement, update: () => void }}
 */
export function assumedLine(study, actions) {
  const [told, progress] = [element("span"), element("span", { class: "quiet" })];
  const change = element("a", {}, "Change");
  function drop() {
    actions.go({ settings: without(currentPlace().settings, "assumptions") });
    byId("stock").querySelector("h1")?.focus({ preventScroll: true });
  }
  const badge = element("span", { class: "badge own" }, "Your assumptions");
  const parts = [badge, told, change, button("Drop them", drop, { class: "link" }), progress];
  const node = element("p", { class: "assumed", id: "assumed", hidden: "" });
  function update() {
    // The Assumptions view says the same beside its controls.
    node.hidden = study.assumed === "" || currentPlace().view === "assumptions";
    if (node.hidden) return node.replaceChildren();
    if (!node.hasChildNodes()) node.append(...parts);
    const words = study.view.pounds.assumptions ?? "none that could be followed";
    told.textContent = study.isViewCurrent
      ? `${words[0].toUpperCase()}${words.slice(1)}.`
      : "Fitting…";
    change.href = addressWith({ view: "assumptions" });
    progress.textContent = study.isRefitting
      ? `Refit ${count(study.done)} of ${count(study.trials)}`
      : "";
  }
  return { node, update };
}

/**
 * Facts come back with their stock, so a view that rests on them must say so.
 * @returns {{ node: HTMLElement, update: () => void }}
 */
export function factsLine() {
  const change = linkToYearsSince("See them");
  const parts = [
    element("span", { class: "badge own" }, "Added figures"),
    element("span", {}, "Projections use catches or surveys given since the assessment."),
    change,
  ];
  const node = element("p", { class: "assumed", id: "facts", hidden: "" });
  function update() {
    const { view, settings } = currentPlace();
    node.hidden = !("since" in settings) || !["status", "what-if"].includes(view);
    if (node.hidden) return node.replaceChildren();
    if (!node.hasChildNodes()) node.append(...parts);
    change.href = addressWith({ view: "catch-limits" });
  }
  return { node, update };
}
