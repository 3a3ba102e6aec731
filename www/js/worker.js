// The work that is done off the main thread. The first message brings the compiled module, and
// each later one calls a method.

/** @import { Engine, Request, Session, Source } from "./types.js" */
import { startEngine } from "./engine.js";

/** @type {Promise<Engine>} */
let starting;
/** @type {Session} */
let session;
/** @type {{ run: (index: number) => string }} */
let jobs;

/** @param {Engine} engine */
const methodsOf = (engine) => ({
  /** @param {Source} source */
  open(source) {
    session = new engine.Session(source, (...progress) => postMessage({ progress }));
    return session.abilities();
  },
  base: () => session.base(),
  useSeed: (/** @type {string} */ seed) => session.useSeed(seed),
  accept: (/** @type {number} */ index, /** @type {string | null} */ trial) =>
    session.accept(index, trial),
  view: (/** @type {Request} */ request) => session.view(request),
  archive: (/** @type {Request} */ request) => session.archive(request),
  save: () => session.save(),
  restore: (/** @type {Uint8Array} */ bytes) => session.restore(bytes),
  /**
   * @param {Source} source
   * @param {Float64Array} base
   * @param {string} seed
   */
  prepareTrials(source, base, seed) {
    jobs = new engine.TrialJobs(source, base, seed);
  },
  runJob: (/** @type {number} */ index) => jobs.run(index),
});

/** @typedef {ReturnType<typeof methodsOf>} Methods */

addEventListener("message", async ({ data }) => {
  if (data.module) {
    starting = startEngine(data.module);
    return;
  }
  try {
    /** @type {Record<string, Function>} */
    const methods = methodsOf(await starting);
    postMessage({ result: methods[data.method](...data.values) });
  } catch (error) {
    postMessage(
      Array.isArray(error)
        ? { problems: error }
        : { failure: error instanceof Error ? error.message : String(error) },
    );
  }
});
