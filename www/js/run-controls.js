// The choice of how many refits, with their progress.

/** @import { Actions } from "./stock-page.js" */
/** @import { Study } from "./study.js" */
import { button, element } from "./dom.js";
import { explained } from "./glossary.js";

const USUAL_COUNTS = [0, 500, 1000, 4000];
export const count = new Intl.NumberFormat("en").format;

/**
 * @param {Study} study
 * @param {Actions} actions
 * @returns {{ node: HTMLElement, update: () => void }}
 */
export function runControls(study, actions) {
  const trials = element("select", { id: "trials", "aria-label": "Refits" });
  trials.addEventListener("change", () => actions.go({ trials: Number(trials.value) }));
  const [bar, tally] = [
    element("progress", { "aria-label": "Refits done" }),
    element("span", { class: "quiet" }),
  ];
  const stop = button("Stop", () => {
    actions.go({ trials: study.done });
    trials.focus();
  });
  let outcome = "";
  const again = button(
    "Recompute them here",
    async () => {
      const statistics = () => JSON.stringify(study.view.pounds.uncertainty);
      trials.focus();
      try {
        await study.settled();
        const [before, asked] = [statistics(), study.trials];
        study.recompute();
        await study.settled();
        if (study.trials !== asked) return;
        outcome = `Recomputed in this tab, with ${statistics() === before ? "the same" : "a DIFFERENT"} result.`;
        update();
      } catch {
        // Another stock was opened meanwhile.
      }
    },
    { class: "link" },
  );
  const node = element(
    "div",
    { class: "run-progress", id: "run" },
    element("strong", {}, explained({ text: "Refits", term: "refits" })),
    trials,
    bar,
    tally,
    stop,
    again,
  );
  node.hidden = study.abilities.most_trials === 0;
  let listed = NaN;

  function update() {
    if (listed !== study.trials) {
      [listed, outcome] = [study.trials, ""];
      const counts = [...new Set([...USUAL_COUNTS, listed])].sort((a, b) => a - b);
      trials.replaceChildren(
        ...counts.map((value) =>
          element("option", { value: String(value) }, value === 0 ? "None" : count(value)),
        ),
      );
      trials.value = String(listed);
    }
    bar.hidden = stop.hidden = !study.isRefitting;
    again.hidden =
      !study.isAsCarried ||
      study.assumed !== "" ||
      study.trials === 0 ||
      study.trials > (study.entry.refits?.trials ?? 0);
    Object.assign(bar, { max: Math.max(study.trials, 1), value: study.done });
    const idle =
      study.trials === 0
        ? "Without refits, projections are only first estimates."
        : again.hidden
          ? outcome
          : "Run ahead of time.";
    tally.textContent = bar.hidden ? idle : `${count(study.done)} of ${count(study.trials)}`;
    node.dataset.settled = String(study.isSettled);
  }

  return { node, update };
}

/**
 * For an answer that cannot be given while no refits are asked for.
 * @param {Study} study
 * @param {Actions} actions
 * @returns {{ node: HTMLElement, update: (isUnanswered: boolean) => void }}
 */
export function refitsOffer(study, actions) {
  const run = button("Run the refits", () => actions.go({ trials: null }), { class: "primary" });
  const node = element("p", { class: "refits-offer", hidden: "" }, run);
  return {
    node,
    update(isUnanswered) {
      node.hidden = !isUnanswered || study.trials > 0 || study.abilities.most_trials === 0;
    },
  };
}
