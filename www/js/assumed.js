// The line above every view that says which assumptions it is under, with one step back.

/** @import { Actions } from "./stock-page.js" */
/** @import { Study } from "./study.js" */
import { addressWith, currentPlace, splitSettings } from "./address.js";
import { button, byId, element } from "./dom.js";
import { count } from "./run-controls.js";

/**
 * @param {Study} study
 * @param {Actions} actions
 * @returns {{ node: HTMLElement, update: () => void }}
 */
export function assumedLine(study, actions) {
  const [told, progress] = [element("span"), element("span", { class: "quiet" })];
  const change = element("a", {}, "Change");
  function drop() {
    actions.go({ settings: splitSettings(currentPlace().settings).option });
    byId("stock").querySelector("h1")?.focus({ preventScroll: true });
  }
  const node = element(
    "p",
    { class: "standing assumed", id: "assumed", hidden: "" },
    element("span", { class: "badge own" }, "Your assumptions"),
    told,
    change,
    button("Drop them", drop, { class: "link" }),
    progress,
  );
  function update() {
    // The Assumptions view says the same beside its controls.
    node.hidden = study.assumed === "" || currentPlace().view === "assumptions";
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
