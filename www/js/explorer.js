// Which stock is on screen, and what happens when the user asks for another.

/** @import { Place } from "./address.js" */
/** @import { Entry } from "./shelf.js" */
/** @import { Actions } from "./stock-page.js" */
/** @import { Catalogue, TableFile } from "./types.js" */
import {
  addressOf,
  addressWith,
  currentPlace,
  damagedFields,
  placeOf,
  simulatedStock,
} from "./address.js";
import { byId } from "./dom.js";
import { releaseEngine } from "./engine.js";
import { currentAddress, setAddress } from "./history.js";
import { homeView } from "./home-view.js";
import { readFiles } from "./intake.js";
import { forgetStock } from "./kept.js";
import { Library, idOf } from "./library.js";
import { showMasthead } from "./masthead.js";
import { announce, clearProblems, offerUndo, showProblems, showProgress } from "./messages.js";
import { Refusal, spareWorker, takeWorker } from "./remote.js";
import { Shelf, packIn } from "./shelf.js";
import { StockMemory } from "./stock-memory.js";
import { StockPage } from "./stock-page.js";
import { Study } from "./study.js";
import { TakeAway } from "./take-away.js";

const UNCHANGED = "What was on the page is unchanged.";

export class Explorer {
  #shelf;
  #memory;
  /** @type {{ study: Study, page: StockPage } | null} null at home, and before anything is shown */
  #open = null;
  /** @type {AbortController | null} the lifetime of the home view, while it is shown */
  #home = null;
  /** The opening of a stock, and the making of a file. Cancel ends both. */
  #request = new AbortController();
  #errand = new AbortController();
  /** Of the open stock. */
  #lastAddress = "";

  /** @param {Catalogue} catalogue */
  constructor(catalogue) {
    this.#shelf = new Shelf(catalogue, new Library((id) => this.#removedElsewhere(id)));
    this.#memory = new StockMemory(this.#shelf);
  }

  /** @param {string} pack the JSON of what this file holds */
  async start(pack) {
    const opened = await this.#shelf.addPack(pack).catch((/** @type {Refusal} */ error) => error);
    const start = opened && "start" in opened && this.#reopened(opened.start);
    if (start && currentAddress().length < 2) setAddress(start, true);
    await this.followAddress();
    if (opened instanceof Refusal)
      showProblems(opened.message, opened.problems, "The bundled stocks still work.");
    await this.#shelf.library.refresh();
    if (this.#home && this.#shelf.library.list().length > 0) this.#showHome();
    showMasthead(this.#shelf);
  }

  /**
   * @param {Partial<Place>} change
   * @param {boolean} [replaces] the last step of the history
   */
  go(change, replaces = false) {
    // Another stock has its own usual refits, unless none are wanted.
    const refits =
      "stock" in change && currentPlace().trials !== 0 ? { trials: null, seed: null } : {};
    const before = currentPlace();
    setAddress(addressWith({ ...refits, ...change }), replaces);
    if (before.stock !== null && !("stock" in change))
      this.#memory.change(before.stock, before, currentPlace());
    this.followAddress();
  }

  /** Brings the screen into line with the address. */
  async followAddress() {
    const [{ stock }, damaged] = [currentPlace(), damagedFields()];
    if (stock === null || stock === this.#open?.study.entry.id) {
      // Back may return to what is open while another stock is being fitted.
      this.#abandon(this.#request);
      if (stock === null) this.#showHome();
      this.#render();
    } else if (
      !(await this.#attempt(async (request) =>
        this.#show(await this.#fit(await this.#shelf.find(stock), request)),
      ))
    ) {
      return;
    }
    if (damaged.length === 0) return;
    const causes = damaged.map((field) => `“${field}” was not understood.`);
    showProblems("This link is damaged", causes, "The usual settings are shown in its place.");
  }

  /** @param {Promise<File[]>} chosen */
  async openFiles(chosen) {
    await this.#attempt(async (request) => {
      releaseEngine();
      const files = await chosen;
      if (files.length === 1 && /\.html?$/i.test(files[0].name))
        return this.#openPack(await files[0].text());
      await this.#openTables(await readFiles(files), false, request);
    });
  }

  /** @param {File} file a saved ensemble of the open stock */
  async openRefits(file) {
    const study = this.#open?.study;
    clearProblems();
    await this.reporting(`${file.name} could not be opened`, async () => {
      const held = await study?.restore(new Uint8Array(await file.arrayBuffer()));
      if (held && study === this.#open?.study) this.go(held);
    });
  }

  /**
   * @param {string} title of the message, should it fail while the same stock is open
   * @param {() => Promise<void>} work
   */
  async reporting(title, work) {
    const open = this.#open;
    await work().catch((/** @type {Error} */ error) => {
      if (open === this.#open && error.name !== "AbortError")
        showProblems(title, error instanceof Refusal ? error.problems : [error.message], UNCHANGED);
    });
  }

  cancel() {
    this.#abandon(this.#request);
    this.#abandon(this.#errand);
    announce("Cancelled.");
    this.#keepWhatIsOpen();
  }

  /** @param {AbortController} work */
  #abandon(work) {
    work.abort();
    showProgress(null);
  }

  /**
   * Runs one request in place of any other. If it fails, the stock that was open stays open.
   * @param {(request: AbortSignal) => Promise<void>} work
   * @returns {Promise<boolean>} whether it was carried out
   */
  async #attempt(work) {
    this.#request.abort();
    const request = (this.#request = new AbortController()).signal;
    clearProblems();
    showProgress("Reading the tables");
    try {
      await work(request);
      return true;
    } catch (error) {
      if (request.aborted) return false;
      this.#keepWhatIsOpen();
      const cause = error instanceof Error ? error.message : String(error);
      const refusal =
        error instanceof Refusal ? error : new Refusal("The stock could not be opened", [cause]);
      showProblems(
        refusal.message,
        refusal.problems,
        this.#open ? `Still showing ${this.#open.study.view.pounds.name}.` : "",
      );
      return false;
    } finally {
      if (!request.aborted) showProgress(null);
    }
  }

  #keepWhatIsOpen() {
    const stock = this.#open?.study.entry.id ?? null;
    if (stock !== currentPlace().stock)
      setAddress(this.#open ? this.#lastAddress : addressWith({ stock }), true);
    if (!this.#open) this.#showHome();
    showMasthead(this.#shelf);
  }

  /**
   * @param {string} start of a packed file
   * @returns {string} with the pins and facts that it was last left with
   */
  #reopened(start) {
    const place = placeOf(start);
    return addressOf({ ...place, ...this.#memory.reopened(place.stock ?? "", place) });
  }

  /** @param {string} page */
  async #openPack(page) {
    const pack = await this.#shelf.addPack(packIn(page));
    if (!pack)
      throw new Refusal("This page holds no packed stocks", [
        "Only a file that Otolith packed can be opened here.",
      ]);
    for (const { id, name } of this.#shelf.ownStocks().filter(({ id }) => pack.ids.includes(id))) {
      const { source } = await this.#shelf.find(id);
      if ("files" in source) await this.#shelf.library.add({ id, name, files: source.files });
    }
    setAddress(this.#reopened(pack.start), false);
    await this.followAddress();
  }

  /**
   * @param {TableFile[]} files
   * @param {boolean} isEdited from the open stock's
   * @param {AbortSignal} request
   */
  async #openTables(files, isEdited, request) {
    const [id, { library }] = [idOf(files), this.#shelf];
    const study = await this.#fit(
      { id, kind: isEdited ? "edited" : "own", source: { files, isEdited } },
      request,
    );
    await library.refresh();
    const isStored = await library.add({ id, name: study.view.pounds.name, files, isEdited });
    request.throwIfAborted();
    const { pins, settings, trials } = currentPlace();
    const address = addressWith({
      stock: id,
      view: "status",
      trials: trials === 0 ? 0 : null,
      seed: null,
      ...(isEdited ? { pins, settings } : {}),
    });
    setAddress(address, false);
    this.#show(study);
    scrollTo(0, 0);
    if (!isStored)
      showProblems(
        "These tables could not be saved",
        ["This browser's storage is full or blocked."],
        "They are open now, but will not survive a reload.",
      );
  }

  /**
   * @param {Entry} entry
   * @param {AbortSignal} request
   * @returns {Promise<Study>}
   */
  async #fit(entry, request) {
    request.throwIfAborted();
    const session = takeWorker();
    if (!entry.first) {
      releaseEngine();
      session.onProgress = (stage, evaluations) =>
        showProgress(`${stage} (${evaluations} evaluations)`);
    }
    // Once its stock is on the page, the worker outlives the request.
    request.addEventListener("abort", () => this.#open?.study.owns(session) || session.end());
    return Study.open(entry, session);
  }

  /** @param {HTMLElement[]} nodes */
  #replaceScreen(nodes) {
    const hadFocus = byId("stock").contains(document.activeElement);
    this.#open?.study.close();
    this.#home?.abort();
    this.#errand.abort();
    this.#open = this.#home = null;
    byId("stock").replaceChildren(...nodes);
    if (hadFocus) byId("stock").querySelector("h1")?.focus();
  }

  #showHome() {
    const life = new AbortController();
    this.#replaceScreen([homeView(this.#shelf, life.signal)]);
    this.#home = life;
    document.title = "Otolith";
    delete document.body.dataset.view;
  }

  /** @param {Study} study */
  #show(study) {
    const { id } = study.entry;
    const takeAway = new TakeAway(study, this.#shelf, this.#memory, (title, work) => {
      this.#errand.abort();
      const { signal } = (this.#errand = new AbortController());
      this.reporting(title, () => work(signal)).finally(() => signal.aborted || showProgress(null));
    });
    const page = new StockPage(study, this.#actions(id, takeAway));
    study.onFailure = (error) =>
      showProblems(
        "The calculation stopped",
        [error.message],
        "Your tables and pinned options are safe.",
        () => this.#attempt(async (request) => this.#show(await this.#fit(study.entry, request))),
      );
    this.#replaceScreen([...page.nodes, takeAway.node]);
    this.#open = { study, page };
    const [place, held] = [currentPlace(), this.#memory.filled(id, currentPlace())];
    if (addressWith(held) !== addressOf(place)) setAddress(addressWith(held), true);
    announce(`${study.view.pounds.name}: ${study.view.pounds.headline}.`);
    this.#render();
    // Only the base's Status can be drawn without the engine.
    if (currentPlace().view !== "status" || study.assumed) releaseEngine();
  }

  /**
   * @param {string} id
   * @param {TakeAway} takeAway
   * @returns {Actions}
   */
  #actions(id, takeAway) {
    return {
      go: (change, replaces) => this.go(change, replaces),
      setPins: (pins, replaces) => {
        if (currentPlace().stock === id) this.go({ pins }, replaces);
      },
      openEdited: (files) =>
        this.#attempt(async (request) => this.#openTables(await files, true, request)),
      reporting: (title, work) => this.reporting(title, work),
      simulateAnother: () =>
        this.reporting("No stock could be simulated", async () =>
          this.go({ stock: simulatedStock(await spareWorker().call("freshSeed")) }),
        ),
      forget: async () => {
        const [place, { library }] = [currentPlace(), this.#shelf];
        const stored = library.get(id);
        await library.remove(id);
        const restoreKept = forgetStock(id);
        this.#memory.forget(id);
        this.go({ stock: null });
        scrollTo(0, 0);
        if (!stored) return;
        offerUndo(`${stored.name} was removed from this browser.`, async () => {
          restoreKept();
          await library.add(stored);
          this.go(place);
        });
      },
      downloadHandout: (settings) => takeAway.downloadHandout(settings),
      saveRefits: () => takeAway.saveRefits(),
    };
  }

  #render() {
    showMasthead(this.#shelf);
    this.#lastAddress = currentAddress();
    if (this.#open) this.#memory.see(this.#open.study.entry.id, currentPlace());
    this.#open?.page.follow(currentPlace());
  }

  /** @param {string} id */
  #removedElsewhere(id) {
    if (id !== this.#open?.study.entry.id) return;
    const outcome =
      "It stays open here until this tab is closed. To keep it, download its tables from the Data view.";
    showProblems(
      "Another tab has removed this stock",
      ["It is no longer kept in this browser."],
      outcome,
    );
  }
}
