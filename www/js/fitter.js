// The page's side of the worker: one fit at a time, and a newer one replaces an older.

/** @import { Job, OnProgress, Outcome } from "./types.js" */

/**
 * @typedef {object} Pending
 * @property {(outcome: Outcome | null) => void} resolve
 * @property {(error: Error) => void} reject
 * @property {OnProgress} onProgress
 */

export class Fitter {
  #module;
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Pending | null} */
  #pending = null;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /**
   * @param {Job} job
   * @param {OnProgress} onProgress
   * @returns {Promise<Outcome | null>} null if cancelled or replaced
   */
  fit(job, onProgress) {
    this.cancel();
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject, onProgress };
      this.#worker ??= this.#spawn();
      this.#worker.postMessage(job);
    });
  }

  /** A busy worker reads no messages, so the only way to stop it is to end it. */
  cancel() {
    if (this.#pending) this.#abandon()?.resolve(null);
  }

  /** @returns {Pending | null} the fit that was under way */
  #abandon() {
    const pending = this.#pending;
    this.#worker?.terminate();
    this.#worker = this.#pending = null;
    return pending;
  }

  /** @returns {Worker} */
  #spawn() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    /** @param {string} cause */
    const fail = (cause) => worker === this.#worker && this.#abandon()?.reject(new Error(cause));
    worker.addEventListener("error", (event) =>
      fail(event.message || "the worker could not be started"),
    );
    worker.addEventListener("message", ({ data }) => {
      if (worker !== this.#worker) return;
      if (data.progress) {
        this.#pending?.onProgress(data.progress.stage, data.progress.evaluations);
      } else if (data.outcome) {
        this.#pending?.resolve(data.outcome);
        this.#pending = null;
      } else {
        fail(data.failure);
      }
    });
    worker.postMessage({ module: this.#module });
    return worker;
  }
}
