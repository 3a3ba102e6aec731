// The choice of scenario and of how many refits, with their progress.

/** @import { Actions } from "./status-view.js" */
/** @import { Study } from "./study.js" */
import { NO_SCENARIO } from "./address.js";
import { button, element } from "./dom.js";

const USUAL_COUNTS = [0, 500, 1000, 4000];
const count = new Intl.NumberFormat("en").format;

/**
 * @param {Study} study
 * @param {Actions} actions
 * @returns {{ node: HTMLElement, update: () => void }}
 */
export function runControls(study, actions) {
  const names = study.abilities.scenarios;
  const scenario = element(
    "select",
    { id: "scenario" },
    ...names.map((name) => element("option", { value: name }, name)),
    element("option", { value: NO_SCENARIO }, "No projection"),
  );
  const trials = element("select", { id: "trials" });
  scenario.addEventListener("change", () => actions.go({ scenario: scenario.value }));
  trials.addEventListener("change", () => actions.go({ trials: Number(trials.value) }));
  const [bar, tally] = [
    element("progress", { "aria-label": "Refits done" }),
    element("span", { class: "quiet" }),
  ];
  const stop = button("Stop", () => {
    actions.go({ trials: study.done });
    trials.focus();
  });
  const node = element(
    "div",
    { class: "run-controls", id: "run" },
    element(
      "div",
      { class: "field wide" },
      element("label", { for: "scenario" }, "Future fishing"),
      scenario,
    ),
    element("div", { class: "field" }, element("label", { for: "trials" }, "Refits"), trials),
    element("div", { class: "run-progress" }, bar, tally, stop),
  );
  node.hidden = study.abilities.most_trials === 0;
  let listed = NaN;

  function update() {
    if (listed !== study.trials) {
      listed = study.trials;
      const counts = [...new Set([...USUAL_COUNTS, listed])].sort((a, b) => a - b);
      trials.replaceChildren(
        ...counts.map((value) =>
          element("option", { value: String(value) }, value === 0 ? "None" : count(value)),
        ),
      );
      trials.value = String(listed);
    }
    const position = study.scenario ?? names.length;
    // Setting it again would close a list that the user has open.
    if (node.dataset.scenario !== String(position))
      node.dataset.scenario = String((scenario.selectedIndex = position));
    scenario.disabled = study.trials === 0;
    bar.hidden = stop.hidden = !study.isRunning || study.trials === 0;
    Object.assign(bar, { max: Math.max(study.trials, 1), value: study.done });
    const idle =
      study.trials === 0 ? "Projections need refits." : study.isSettled ? "" : "Projecting…";
    tally.textContent = bar.hidden ? idle : `${count(study.done)} of ${count(study.trials)}`;
    node.dataset.settled = String(study.isSettled);
  }

  return { node, update };
}
