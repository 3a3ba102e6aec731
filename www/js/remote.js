// The page's side of a worker: its methods, as promises.

/** @import { Methods } from "./worker.js" */

/** Why a stock or a file cannot be used. */
export class Refusal extends Error {
  /**
   * @param {string} title
   * @param {string[]} problems
   */
  constructor(title, problems) {
    super(title);
    this.problems = problems;
  }
}

export class Remote {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /**
   * A worker answers in the order asked.
   * @type {{ resolve: (result: any) => void, reject: (error: Error) => void }[]}
   */
  #waiting = [];
  /** @type {Error | null} */
  #ending = null;
  /** @type {(stage: string, evaluations: number) => void} */
  onProgress = () => {};

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.end(event.message || "a worker could not be started");
    });
    this.#worker.addEventListener("message", ({ data }) => {
      if (data.progress) this.onProgress(data.progress[0], data.progress[1]);
      else if (data.problems)
        this.#waiting.shift()?.reject(new Refusal("These tables could not be read", data.problems));
      else if ("failure" in data) this.#waiting.shift()?.reject(new Error(data.failure));
      else this.#waiting.shift()?.resolve(data.result);
    });
    this.#worker.postMessage({ module });
  }

  /**
   * @template {keyof Methods} Name
   * @param {Name} method
   * @param {Parameters<Methods[Name]>} values
   * @returns {Promise<ReturnType<Methods[Name]>>}
   */
  call(method, ...values) {
    return new Promise((resolve, reject) => {
      if (this.#ending) return reject(this.#ending);
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage({ method, values });
    });
  }

  /**
   * A busy worker reads no messages, so the only way to stop it is to end it.
   * @param {string} [cause]
   */
  end(cause = "the work was stopped") {
    this.#worker.terminate();
    this.#ending ??= new Error(cause);
    for (const { reject } of this.#waiting.splice(0)) reject(this.#ending);
  }
}
