// An open stock: its fit, the refits that run behind it, and the view that follows them.

/** @import { Place } from "./address.js" */
/** @import { Remote } from "./remote.js" */
/** @import { Abilities, Request, Source, View } from "./types.js" */
import { NO_SCENARIO } from "./address.js";
import { runJobs } from "./pool.js";

const REPLICATES = 20_000;
/** While refits are still arriving, a rougher projection keeps up with them. */
const DRAFT_REPLICATES = 2000;
const REFRESH_MS = 700;

export class Study {
  #module;
  #source;
  #session;
  /** @type {Pick<Place, "trials" | "seed" | "scenario">} */
  #wanted = { trials: 0, seed: "", scenario: null };
  #run = new AbortController();
  #isRefreshing = false;
  #isStale = false;
  #refreshedAt = 0;
  /** The refits that are in. */
  done = 0;
  isRunning = false;
  /**
   * Called when `done` or `isRunning` changes, and with true when `view` does too.
   * @type {(hasNewView: boolean) => void}
   */
  onChange = () => {};
  /** @type {(error: Error) => void} */
  onFailure = () => {};

  /**
   * @param {WebAssembly.Module} module
   * @param {Source} source
   * @param {Remote} session a worker that has opened the source
   * @param {Abilities} abilities
   * @param {View} view
   */
  constructor(module, source, session, abilities, view) {
    this.#module = module;
    this.#source = source;
    this.#session = session;
    this.abilities = abilities;
    this.view = view;
  }

  /**
   * Fits a source on a worker, which the study then owns.
   * @param {WebAssembly.Module} module
   * @param {Source} source
   * @param {Remote} session
   * @returns {Promise<Study>}
   */
  static async open(module, source, session) {
    const abilities = await session.call("open", source);
    return new Study(
      module,
      source,
      session,
      abilities,
      await session.call("view", { trials: 0, scenario: null, replicates: 0 }),
    );
  }

  get trials() {
    return this.#wanted.trials;
  }

  /** The position of the scenario to show; the first, unless the address names another or none. */
  get scenario() {
    const { scenario } = this.#wanted;
    const position = this.abilities.scenarios.indexOf(scenario ?? "");
    if (position >= 0) return position;
    return scenario === NO_SCENARIO || this.abilities.scenarios.length === 0 ? null : 0;
  }

  /** Whether the view shows all that was asked for. */
  get isSettled() {
    return !this.isRunning && !this.#isRefreshing;
  }

  /** @param {Place} place */
  follow({ trials, seed, scenario }) {
    const before = this.#wanted;
    this.#wanted = { trials: Math.min(trials, this.abilities.most_trials), seed, scenario };
    if (this.trials !== before.trials || seed !== before.seed) this.#runTrials();
    else if (scenario !== before.scenario) this.#refresh();
  }

  /** @param {Remote} worker */
  owns(worker) {
    return worker === this.#session;
  }

  close() {
    this.onChange = this.onFailure = () => {};
    this.#run.abort();
    this.#session.end();
  }

  archive() {
    return this.#session.call("archive", this.#request(REPLICATES));
  }

  save() {
    return this.#session.call("save");
  }

  /**
   * @param {Uint8Array} bytes a saved ensemble
   * @returns {Promise<{ trials: number, seed: string }>} what it holds, for the address to follow
   */
  async restore(bytes) {
    this.#run.abort();
    const wanted = this.#wanted;
    try {
      const seed = await this.#session.call("restore", bytes);
      this.#wanted = { ...wanted, seed, trials: await this.#session.call("useSeed", seed) };
      return { seed, trials: this.trials };
    } finally {
      this.#runTrials();
    }
  }

  async #runTrials() {
    this.#run.abort();
    const run = (this.#run = new AbortController());
    const { signal } = run;
    const { trials, seed } = this.#wanted;
    this.isRunning = true;
    try {
      const [from, base] = await Promise.all([
        this.#session.call("useSeed", seed),
        this.#session.call("base"),
      ]);
      if (signal.aborted) return;
      this.done = from;
      this.onChange(false);
      await runJobs({
        module: this.#module,
        prepare: (worker) => worker.call("prepareTrials", this.#source, base, seed),
        from,
        until: trials,
        onResult: (index, trial) => this.#accept(index, trial, signal),
        signal,
      });
    } catch (error) {
      if (!signal.aborted) this.onFailure(/** @type {Error} */ (error));
      run.abort();
    }
    if (run !== this.#run) return;
    this.isRunning = false;
    this.#refresh();
  }

  /**
   * @param {number} index
   * @param {string | null} trial
   * @param {AbortSignal} signal
   */
  async #accept(index, trial, signal) {
    const done = await this.#session.call("accept", index, trial).catch(() => this.done);
    if (signal.aborted) return;
    this.done = done;
    this.onChange(false);
    if (this.isRunning && !this.#isRefreshing && performance.now() - this.#refreshedAt > REFRESH_MS)
      this.#refresh();
  }

  /**
   * @param {number} replicates
   * @returns {Request}
   */
  #request(replicates) {
    return { trials: this.trials, scenario: this.scenario, replicates };
  }

  /** A newer request replaces any that is still waiting. */
  async #refresh() {
    this.#isStale = true;
    if (this.#isRefreshing) return;
    this.#isRefreshing = true;
    this.onChange(false);
    try {
      while (this.#isStale) {
        this.#isStale = false;
        this.view = await this.#session.call(
          "view",
          this.#request(this.isRunning ? DRAFT_REPLICATES : REPLICATES),
        );
      }
    } catch (error) {
      this.onFailure(/** @type {Error} */ (error));
    }
    this.#isRefreshing = false;
    this.#refreshedAt = performance.now();
    this.onChange(true);
  }
}
