// Fits stocks off the main thread. The first message brings the compiled module.

/** @import { Engine, Job, OnProgress } from "./types.js" */
import { startEngine } from "./engine.js";

/** @type {Promise<Engine>} */
let starting;

/** @type {OnProgress} */
const report = (stage, evaluations) => postMessage({ progress: { stage, evaluations } });

addEventListener(
  "message",
  async (/** @type {MessageEvent<Job | { module: WebAssembly.Module }>} */ { data }) => {
    if ("module" in data) {
      starting = startEngine(data.module);
      return;
    }
    try {
      const engine = await starting;
      postMessage({
        outcome:
          "files" in data
            ? engine.fitFiles(data.files, report)
            : engine.fitSimulated(data.seed, report),
      });
    } catch (error) {
      postMessage({ failure: String(error) });
    }
  },
);
