// Running a stock's checks, and the controls for that.

/** @import { Study } from "./study.js" */
import { button, element } from "./dom.js";
import { announce } from "./messages.js";
import { runJobs } from "./pool.js";
import { Remote } from "./remote.js";
import { REFRESH_MS } from "./study.js";

/** They go on while another view is shown. */
export class Checks {
  #study;
  /** @type {AbortController | null} */
  #run = null;
  /** The assumptions of the last run. */
  #assumed = "";
  #bar = element("progress", { "aria-label": "Runs done", hidden: "" });
  #tally = element("span", { class: "quiet" });
  #button = button("Run all checks", () => (this.#run ? this.#run.abort() : this.#runAll()), {
    class: "primary",
  });
  node = element(
    "div",
    { class: "run-progress", id: "checks-run" },
    this.#button,
    this.#bar,
    this.#tally,
  );
  /** Called when there is more to show. */
  onFindings = () => {};

  /** @param {Study} study */
  constructor(study) {
    this.#study = study;
    study.lifetime.addEventListener("abort", () => this.#run?.abort());
  }

  /** Other assumptions have checks of their own. */
  follow() {
    if (this.#study.assumed === this.#assumed) return;
    this.#run?.abort();
    this.#tally.textContent = "";
  }

  async #runAll() {
    const [study, { signal }] = [this.#study, (this.#run = new AbortController())];
    const { assumed, assumptions } = study;
    this.#assumed = assumed;
    Object.assign(this.#bar, { hidden: false, value: 0 });
    [this.#button.textContent, this.node.dataset.state] = ["Cancel", "running"];
    let [done, shownAt, outcome] = [0, performance.now(), "All the checks have been run."];
    try {
      const [job, indices = []] = (await study.call("pending", "checks", 0, assumptions)) ?? [];
      if (!job) throw new Error("these assumptions give no fit to check");
      await runJobs({
        hire: () => new Remote(),
        prepare: (worker) => worker.call("prepareJobs", study.entry.source, job, indices),
        from: 0,
        until: indices.length,
        onResult: (position, result) => {
          study.call("acceptCheck", indices[position], result, assumptions).catch(() => {});
          Object.assign(this.#bar, { max: indices.length, value: ++done });
          this.#tally.textContent = `${done} of ${indices.length} runs`;
          if (performance.now() - shownAt < 2 * REFRESH_MS) return;
          shownAt = performance.now();
          this.onFindings();
        },
        signal,
      });
      if (signal.aborted) outcome = "Cancelled. The runs that were done are kept.";
    } catch (error) {
      outcome = `The checks stopped: ${/** @type {Error} */ (error).message}.`;
    }
    if (assumed !== study.assumed) outcome = "";
    [this.#run, this.#bar.hidden, this.#tally.textContent] = [null, true, outcome];
    [this.#button.textContent, this.node.dataset.state] = ["Run all checks", "stopped"];
    announce(outcome);
    this.onFindings();
  }
}
