// The work that is done off the main thread. The first message brings the compiled module, and
// each later one calls a method.

/** @import { Engine, Job, Session, Source } from "./types.js" */
import start, * as glue from "otolith-engine";

const engine = /** @type {Engine} */ (/** @type {unknown} */ (glue));
/** @type {Promise<unknown>} */
let starting;
/** @type {Session} */
let session;
/** @type {(job: number) => string} */
let runJob;

const methods = {
  /** @param {Source} source */
  open(source) {
    session = new engine.Session(source, (...progress) => postMessage({ progress }));
    return session.abilities();
  },
  /** @param {string[]} names */
  areReadable: (names) => names.map((name) => engine.isReadable(name)),
  /**
   * @param {Source} source
   * @param {Job} job
   * @param {number[]} [indices] of the runs, if they are not all from 0 up
   */
  prepareJobs(source, job, indices) {
    const jobs = new engine.Jobs(source, job);
    runJob = (position) => jobs.run(indices?.[position] ?? position);
  },
  runJob: (/** @type {number} */ position) => runJob(position),
};

/** @typedef {typeof methods & Session & Omit<Engine, "Session" | "Jobs">} Methods */

addEventListener("message", async ({ data }) => {
  if (data.module) {
    starting = start({ module_or_path: data.module });
    return;
  }
  try {
    await starting;
    /** @type {any} */
    const owner = [methods, engine, session].find((owner) => data.method in owner);
    postMessage({ result: owner[data.method](...data.values) });
  } catch (error) {
    const failure = error instanceof Error ? error.message : String(error);
    // After a trap the module's memory cannot be trusted.
    const isFatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    postMessage(Array.isArray(error) ? { problems: error } : { failure, isFatal });
  }
});
