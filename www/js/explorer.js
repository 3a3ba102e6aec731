// Which stock is on screen, and what happens when the user asks for another.

/** @import { Place } from "./address.js" */
/** @import { Engine, Source } from "./types.js" */
import { EXAMPLE, addressOf, currentPlace, seedOf, simulatedStock } from "./address.js";
import { byId, download, element } from "./dom.js";
import { readFiles } from "./intake.js";
import { FORMAT_VERSION, Library, idOf } from "./library.js";
import { announce, clearProblems, showProblems, showProgress } from "./messages.js";
import { Refusal, Remote } from "./remote.js";
import { StatusView } from "./status-view.js";
import { Study } from "./study.js";

export class Explorer {
  #engine;
  #module;
  /** Started ahead of need, so that a fit does not wait for its worker. */
  #spare;
  #library = new Library();
  /** @type {{ stock: string, study: Study, view: StatusView } | null} */
  #open = null;
  #request = new AbortController();

  /**
   * @param {Engine} engine
   * @param {WebAssembly.Module} module
   */
  constructor(engine, module) {
    this.#engine = engine;
    this.#module = module;
    this.#spare = new Remote(module);
  }

  /** @param {Partial<Place>} change */
  go(change) {
    location.hash = addressOf({
      ...currentPlace(),
      ...(change.stock ? { scenario: null } : {}),
      ...change,
    });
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
      const study = await this.#fit(this.#sourceOf(stock), request);
      this.#show(stock, study);
    });
  }

  /** @param {Promise<File[]>} chosen */
  async openFiles(chosen) {
    await this.#attempt(async (request) => {
      const files = await readFiles(await chosen, this.#engine.mostBytes());
      const study = await this.#fit({ files }, request);
      const stock = idOf(files);
      const isStored = await this.#library.add(stock, study.view.pounds.name, files);
      request.throwIfAborted();
      if (stock !== currentPlace().stock)
        history.pushState(null, "", addressOf({ ...currentPlace(), stock, scenario: null }));
      this.#show(stock, study);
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

  /** @param {File} file a saved ensemble of the open stock */
  async openRefits(file) {
    clearProblems();
    await this.#reporting(`${file.name} could not be opened`, async (study) => {
      const held = await study.restore(new Uint8Array(await file.arrayBuffer()));
      if (study === this.#open?.study) this.go(held);
    });
  }

  /**
   * @param {string} title of the message, should it fail
   * @param {(study: Study) => Promise<void>} work on the open stock
   */
  async #reporting(title, work) {
    const study = this.#open?.study;
    if (!study) return;
    await work(study).catch((/** @type {Error} */ error) => {
      if (study === this.#open?.study)
        showProblems(title, [error.message], "What was on the page is unchanged.");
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
        this.#open ? `Still showing ${this.#open.study.view.pounds.name}.` : "",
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
   * @returns {Source}
   */
  #sourceOf(stock) {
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
   * @param {Source} source
   * @param {AbortSignal} request
   * @returns {Promise<Study>}
   */
  async #fit(source, request) {
    request.throwIfAborted();
    const session = this.#spare;
    this.#spare = new Remote(this.#module);
    session.onProgress = (stage, evaluations) =>
      showProgress(`${stage} (${evaluations} evaluations)`);
    // Once its stock is on the page, the worker outlives the request.
    request.addEventListener("abort", () => this.#open?.study.owns(session) || session.end());
    return Study.open(this.#module, source, session);
  }

  /**
   * @param {string} stock
   * @param {Study} study
   */
  #show(stock, study) {
    this.#open?.study.close();
    this.#open?.view.close();
    const view = new StatusView(this.#engine, study, {
      isSimulated: seedOf(stock) !== null,
      go: (change) => this.go(change),
      simulateAnother: () => this.go({ stock: simulatedStock(this.#engine.freshSeed()) }),
      forget: () => this.#forget(stock),
      downloadResults: () =>
        this.#reporting("The results could not be gathered", async () =>
          download("otolith-results.zip", await study.archive(), "application/zip"),
        ),
      saveRefits: () =>
        this.#reporting("The refits could not be saved", async () =>
          download("otolith-refits.json", await study.save(), "application/json"),
        ),
    });
    this.#open = { stock, study, view };
    study.onChange = (hasNewView) =>
      hasNewView ? view.update(study.view[currentPlace().units]) : view.updateProgress();
    study.onFailure = (error) =>
      showProblems("The refits stopped", [error.message], "Those that were done are still shown.");
    byId("stock").replaceChildren(...view.nodes);
    const { name, headline } = study.view.pounds;
    document.title = `${name} · Otolith`;
    announce(`${name}: ${headline}.`);
    this.#render();
  }

  #render() {
    if (!this.#open) return;
    const { study, view } = this.#open;
    study.follow(currentPlace());
    view.update(study.view[currentPlace().units]);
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
