// Which stock is on screen, and what happens when the user asks for another.

/** @import { Engine, Fitted, Job, Units } from "./types.js" */
/** @import { Fitter } from "./fitter.js" */
import { EXAMPLE, addressOf, currentPlace, seedOf, simulatedStock } from "./address.js";
import { byId, download, element } from "./dom.js";
import { readFiles } from "./intake.js";
import { FORMAT_VERSION, Library, idOf } from "./library.js";
import { announce, clearProblems, showProblems, showProgress } from "./messages.js";
import { statusView } from "./status-view.js";

/** Why a stock cannot be shown. */
class Refusal extends Error {
  /**
   * @param {string} title
   * @param {string[]} problems
   */
  constructor(title, problems) {
    super(title);
    this.problems = problems;
  }
}

export class Explorer {
  #engine;
  #fitter;
  #library = new Library();
  /** @type {{ stock: string, fitted: Fitted } | null} */
  #open = null;
  #view = new AbortController();
  #request = new AbortController();

  /**
   * @param {Engine} engine
   * @param {Fitter} fitter
   */
  constructor(engine, fitter) {
    this.#engine = engine;
    this.#fitter = fitter;
  }

  /** @param {{ stock?: string, units?: Units }} change */
  go(change) {
    location.hash = addressOf({ ...currentPlace(), ...change });
  }

  /** Brings the screen into line with the address. */
  async followAddress() {
    const { stock } = currentPlace();
    if (stock === this.#open?.stock) {
      // Back may return to the open stock while another is being fitted.
      this.#abandonRequest();
      return this.#render();
    }
    await this.#attempt(async (request) => {
      await this.#library.refresh();
      const fitted = await this.#fit(this.#jobFor(stock), request);
      this.#show(stock, fitted);
    });
  }

  /** @param {Promise<File[]>} chosen */
  async openFiles(chosen) {
    await this.#attempt(async (request) => {
      const files = await readFiles(await chosen, this.#engine.mostBytes());
      const fitted = await this.#fit({ files }, request);
      const stock = idOf(files);
      const isStored = await this.#library.add(stock, fitted.pounds.name, files);
      request.throwIfAborted();
      if (stock !== currentPlace().stock)
        history.pushState(null, "", addressOf({ ...currentPlace(), stock }));
      this.#show(stock, fitted);
      scrollTo(0, 0);
      if (!isStored) {
        const cause = "This browser's storage is full or blocked.";
        showProblems(
          "These tables could not be saved",
          [cause],
          "They are open now, but will not survive a reload.",
        );
      }
    });
  }

  cancel() {
    this.#abandonRequest();
    announce("Cancelled.");
    this.#keepOpenStock();
  }

  #abandonRequest() {
    this.#request.abort();
    showProgress(null);
  }

  /**
   * Runs one request in place of any other. If it fails, the stock that was open stays open.
   * @param {(request: AbortSignal) => Promise<void>} work
   */
  async #attempt(work) {
    this.#request.abort();
    const request = (this.#request = new AbortController()).signal;
    request.addEventListener("abort", () => this.#fitter.cancel());
    clearProblems();
    showProgress("Reading the tables");
    try {
      await work(request);
    } catch (error) {
      if (request.aborted) return;
      if (!this.#open && currentPlace().stock !== EXAMPLE) {
        history.replaceState(null, "", addressOf({ ...currentPlace(), stock: EXAMPLE }));
        await this.followAddress();
      }
      this.#keepOpenStock();
      const cause = error instanceof Error ? error.message : String(error);
      const refusal =
        error instanceof Refusal ? error : new Refusal("The stock could not be opened", [cause]);
      showProblems(
        refusal.message,
        refusal.problems,
        this.#open ? `Still showing ${this.#open.fitted.pounds.name}.` : "",
      );
    }
    if (!request.aborted) showProgress(null);
  }

  #keepOpenStock() {
    if (this.#open)
      history.replaceState(null, "", addressOf({ ...currentPlace(), stock: this.#open.stock }));
    this.#renderControls();
  }

  /**
   * @param {string} stock
   * @returns {Job}
   */
  #jobFor(stock) {
    const [seed, stored] = [seedOf(stock), this.#library.get(stock)];
    if (seed !== null) return { seed };
    if (!stored) {
      const cause =
        "A link holds no data: tables stay in the browser that opened them. Open the same tables here to see them.";
      throw new Refusal("This link's stock is not in this browser", [cause]);
    }
    if (stored.version > FORMAT_VERSION) {
      throw new Refusal("This stock was saved by a newer Otolith", [
        "It is left as it is. Reload the page to get the newer release.",
      ]);
    }
    return { files: stored.files };
  }

  /**
   * @param {Job} job
   * @param {AbortSignal} request
   * @returns {Promise<Fitted>}
   */
  async #fit(job, request) {
    request.throwIfAborted();
    const outcome = await this.#fitter.fit(job, (stage, evaluations) =>
      showProgress(`${stage} (${evaluations} evaluations)`),
    );
    if (outcome === null) throw request.reason;
    if (outcome.kind === "refused")
      throw new Refusal("These tables could not be read", outcome.problems);
    return outcome;
  }

  /**
   * @param {string} stock
   * @param {Fitted} fitted
   */
  #show(stock, fitted) {
    this.#open = { stock, fitted };
    this.#render();
    announce(`${fitted.pounds.name}: ${fitted.pounds.headline}.`);
  }

  #render() {
    if (!this.#open) return;
    const { stock, fitted } = this.#open;
    const summary = fitted[currentPlace().units];
    const standing = {
      isSimulated: seedOf(stock) !== null,
      simulateAnother: () => this.go({ stock: simulatedStock(this.#engine.freshSeed()) }),
      forget: () => this.#forget(stock),
      downloadResults: () =>
        download("otolith-results.zip", this.#engine.zipTexts(fitted.results), "application/zip"),
    };
    this.#view.abort();
    this.#view = new AbortController();
    byId("stock").replaceChildren(
      ...statusView(this.#engine, summary, standing, this.#view.signal),
    );
    document.title = `${summary.name} · Otolith`;
    this.#renderControls();
  }

  /** @param {string} stock */
  async #forget(stock) {
    await this.#library.remove(stock);
    this.go({ stock: EXAMPLE });
    scrollTo(0, 0);
  }

  #renderControls() {
    const { stock, units } = currentPlace();
    const time = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });
    const own = this.#library.list().map(({ id, name, opened }, _, all) => {
      const isNamesake = all.some((other) => other.name === name && other.id !== id);
      return element(
        "option",
        { value: id },
        isNamesake ? `${name}, ${time.format(opened)}` : name,
      );
    });
    const simulated = [
      EXAMPLE,
      ...(stock !== EXAMPLE && seedOf(stock) !== null ? [stock] : []),
    ].map((value) =>
      element(
        "option",
        { value },
        value === EXAMPLE ? "Simulated stock" : `Simulated stock, seed ${seedOf(value)}`,
      ),
    );
    const choice = /** @type {HTMLSelectElement} */ (byId("stock-choice"));
    choice.replaceChildren(...simulated, ...own);
    choice.value = stock;
    for (const radio of byId("units").querySelectorAll("input"))
      radio.checked = radio.value === units;
  }
}
