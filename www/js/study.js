// An open stock under the address's assumptions: the refits that run behind it and behind its pinned
// options, and the Status view that follows them.

/** @import { Place } from "./address.js" */
/** @import { Entry } from "./shelf.js" */
/** @import { Abilities, Settings, StatusViews } from "./types.js" */
/** @import { Methods } from "./worker.js" */
import { fileName } from "./dom.js";
import { runJobs } from "./pool.js";
import { Remote } from "./remote.js";
import { only, queryOf, settingsOf } from "./settings.js";

/** With few refits their own luck outweighs that of the replicates, so more of those would only delay. */
const REPLICATES = { full: 20_000, few: 2_000, fullFromTrials: 200 };
const USUAL = { trials: 500, seed: "1" };
export const REFRESH_MS = 700;
/** A few more refits change nothing that can be seen, and each new view takes time from the rest. */
const GROWTH_WORTH_SHOWING = 1.25;
const PROGRESS_MS = 250;
/** Refits would slow the next move of an assumption's slider, and be thrown away by it. */
const SLIDER_REST_MS = 1500;

export class Study {
  #session;
  /** Resolves once the worker holds the fit, and any refits that were run ahead. */
  #ready;
  #wanted = { trials: 0, seed: "" };
  #run = new AbortController();
  #lifetime = new AbortController();
  #isRefreshing = false;
  #isStale = false;
  #refreshed = { at: 0, done: 0 };
  #progressAt = 0;
  /** The assumptions of each study that needs refits, as queries. The first is on screen. */
  #needed = [""];
  /** The facts in the address, as a query. They need no refits. */
  #facts = "";
  #viewOf = { assumed: "", facts: "" };
  #isMissingRefits = false;
  /** The refits that are in: of the study that is being refitted, or else of the one on screen. */
  done = 0;
  isRunning = false;
  /** Whether the refits are those that came with the stock. */
  isAsCarried = false;
  /**
   * Called as `done` grows and when `isRunning` changes, and with true when `view` does too.
   * @type {(hasNewView: boolean) => void}
   */
  onChange = () => {};
  /** @type {(error: Error) => void} */
  onFailure = () => {};

  /**
   * @param {Entry} entry
   * @param {Remote} session
   * @param {Promise<unknown>} ready
   * @param {{ abilities: Abilities, view: StatusViews }} first
   */
  constructor(entry, session, ready, { abilities, view }) {
    this.entry = entry;
    this.abilities = abilities;
    this.view = view;
    this.#session = session;
    this.#ready = ready;
    this.done = entry.refits?.trials ?? 0;
    this.isAsCarried = entry.refits !== undefined;
    session.onDeath = (error) => this.onFailure(error);
  }

  /**
   * Fits a stock on a worker, which the study then owns. One with a first view does not wait.
   * @param {Entry} entry
   * @param {Remote} session
   * @returns {Promise<Study>}
   */
  static async open(entry, session) {
    const ready = session.call("open", entry.source).then(async (abilities) => {
      if (entry.refits) await session.call("restore", await entry.refits.load());
      return abilities;
    });
    // Whatever next needs the worker reports the failure.
    ready.catch(() => {});
    const first = entry.first ?? {
      abilities: await ready,
      view: await session.call("status", { trials: entry.refits?.trials ?? 0 }),
    };
    return new Study(entry, session, ready, first);
  }

  get trials() {
    return this.#wanted.trials;
  }

  /** Of each projection. Stored results have no refits to wait for. */
  get replicates() {
    const isFew = this.abilities.most_trials > 0 && this.trials < REPLICATES.fullFromTrials;
    return isFew ? REPLICATES.few : REPLICATES.full;
  }

  get seed() {
    return this.#wanted.seed;
  }

  /** Those on screen, as a query; empty for the base. */
  get assumed() {
    return this.#needed[0];
  }

  get assumptions() {
    return settingsOf(this.assumed);
  }

  /** Whether `view` is of those assumptions, and not still of earlier ones. */
  get isViewCurrent() {
    return this.#viewOf.assumed === this.assumed;
  }

  /** Likewise of the facts, which `view` follows only while Status is shown. */
  get hasCurrentFacts() {
    return this.#viewOf.facts === this.#facts;
  }

  /** What the names of its downloads start with. */
  get fileName() {
    const { name, edits } = this.view.pounds;
    return `${fileName(name)}${edits ? "-edited" : ""}${this.assumed ? "-your-assumptions" : ""}`;
  }

  /** Ends when the study is closed. */
  get lifetime() {
    return this.#lifetime.signal;
  }

  /** Whether the view shows all that was asked for. */
  get isSettled() {
    return !this.isRunning && !this.#isRefreshing;
  }

  /** Whether trials are being run, and not only fetched. */
  get isRefitting() {
    return this.isRunning && this.#isMissingRefits;
  }

  /**
   * @template {keyof Methods} Name
   * @param {Name} method
   * @param {Parameters<Methods[Name]>} values
   * @returns {Promise<ReturnType<Methods[Name]>>}
   */
  async call(method, ...values) {
    await this.#ready;
    return this.#session.call(method, ...values);
  }

  /** @param {Pick<Place, "trials" | "seed"> & Partial<Place>} place */
  follow({ trials: asked, seed, settings = {}, pins = [], view }) {
    const [before, usual] = [
      JSON.stringify([this.#wanted, this.#needed]),
      this.entry.refits ?? USUAL,
    ];
    const trials = Math.min(asked ?? usual.trials, this.abilities.most_trials);
    const all = [settings, ...pins.map(settingsOf), {}];
    this.#needed = [...new Set(all.map((each) => queryOf(only(each, "assumptions"))))];
    this.#wanted = { trials, seed: seed ?? usual.seed };
    this.isAsCarried &&= this.seed === usual.seed;
    this.#facts = queryOf(only(settings, "facts"));
    const isNew = JSON.stringify([this.#wanted, this.#needed]) !== before;
    if (isNew) this.#runTrials(view === "assumptions" && this.assumed ? SLIDER_REST_MS : 0);
    if ((isNew && !this.isViewCurrent) || (view === "status" && !this.hasCurrentFacts))
      this.#refresh();
  }

  /** @param {Remote} worker */
  owns(worker) {
    return worker === this.#session;
  }

  close() {
    this.onChange = this.onFailure = () => {};
    this.#lifetime.abort();
    this.#run.abort();
    this.#session.end();
  }

  /**
   * @param {(study: Study) => void} [onWait] called now and then until then
   * @returns {Promise<void>} once the refits that were asked for are in; rejects if closed first
   */
  async settled(onWait) {
    while (!this.isSettled) {
      onWait?.(this);
      await new Promise((resolve) => setTimeout(resolve, 100));
      this.lifetime.throwIfAborted();
    }
  }

  /** Runs the refits again, here. */
  recompute() {
    this.#run.abort();
    [this.isAsCarried, this.done] = [false, 0];
    this.call("forgetTrials").catch(() => {});
    this.#runTrials();
  }

  /**
   * @param {Uint8Array} bytes a saved ensemble
   * @returns {Promise<{ trials: number, seed: string }>} what it holds, for the address to follow
   */
  async restore(bytes) {
    this.#run.abort();
    try {
      const seed = await this.call("restore", bytes, this.assumptions);
      this.isAsCarried = false;
      return (this.#wanted = { trials: await this.call("trials", this.assumptions), seed });
    } finally {
      this.#runTrials();
    }
  }

  /** @param {number} [restMs] how long to wait before the first refit */
  async #runTrials(restMs = 0) {
    this.#run.abort();
    const run = (this.#run = new AbortController());
    const { signal } = run;
    const [{ trials, seed }, needed] = [this.#wanted, this.#needed.map(settingsOf)];
    [this.isRunning, this.#isMissingRefits] = [true, this.done < trials || needed.length > 1];
    try {
      await this.call("useSeed", seed);
      for (const assumptions of needed) {
        const [job, [from] = []] =
          (await this.call("pending", "trials", trials, assumptions)) ?? [];
        if (signal.aborted) return;
        if (!job || from === undefined) continue;
        [this.done, this.#refreshed.done, this.#isMissingRefits] = [from, from, true];
        this.onChange(false);
        await new Promise((resolve) => setTimeout(resolve, restMs));
        await runJobs({
          hire: () => new Remote(),
          prepare: (worker) => worker.call("prepareJobs", this.entry.source, job),
          from,
          until: trials,
          onResult: (index, trial) => this.#accept(index, trial, assumptions, signal),
          signal,
        });
        if (assumptions !== needed.at(-1)) this.#refresh();
      }
      const done = await this.call("trials", needed[0]);
      if (!signal.aborted) this.done = done;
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
   * @param {Settings} assumptions
   * @param {AbortSignal} signal
   */
  async #accept(index, trial, assumptions, signal) {
    const done = await this.call("accept", index, trial, assumptions).catch(() => this.done);
    if (signal.aborted) return;
    this.done = done;
    const now = performance.now();
    if (now - this.#progressAt < PROGRESS_MS) return;
    this.#progressAt = now;
    this.onChange(false);
    const isDue =
      now - this.#refreshed.at > REFRESH_MS && done > GROWTH_WORTH_SHOWING * this.#refreshed.done;
    if (this.isRunning && !this.#isRefreshing && isDue) this.#refresh();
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
        const [{ assumed, assumptions, trials }, facts] = [this, this.#facts];
        const settings = { ...assumptions, ...settingsOf(facts) };
        this.view = await this.call("status", { trials, replicates: this.replicates, settings });
        this.#viewOf = { assumed, facts };
      }
    } catch (error) {
      this.onFailure(/** @type {Error} */ (error));
    }
    this.#isRefreshing = false;
    this.#refreshed = { at: performance.now(), done: this.done };
    this.onChange(true);
  }
}
