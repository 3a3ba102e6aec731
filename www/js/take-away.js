// The files that can be made of an open stock: reports, results, and the packed page.

/** @import { Shelf } from "./shelf.js" */
/** @import { StockMemory } from "./stock-memory.js" */
/** @import { PackedStock, Request, Settings } from "./types.js" */
import { addressWith, currentPlace } from "./address.js";
import { singleFile, toBase64 } from "./assets.js";
import { button, download, element } from "./dom.js";
import { fold } from "./fold.js";
import { showProgress } from "./messages.js";
import { Remote } from "./remote.js";
import { count } from "./run-controls.js";
import { settingsOf } from "./settings.js";
import { Study } from "./study.js";

/** @typedef {(title: string, work: (request: AbortSignal) => Promise<void>) => void} Errand runs it, with progress and Cancel */

/**
 * @param {Study} study
 * @param {AbortSignal} request
 */
function refitsDone(study, request) {
  return study.settled(({ view, done, trials }) => {
    request.throwIfAborted();
    showProgress(`Refitting ${view.pounds.name} (${count(done)} of ${count(trials)})`);
  });
}

/**
 * @param {Study} study
 * @param {string[]} pins
 * @param {AbortSignal} request
 * @returns {Promise<PackedStock>}
 */
async function packed(study, pins, request) {
  await refitsDone(study, request);
  const { entry, trials, seed } = study;
  // Every page carries the bundled stocks' tables and their usual refits.
  const isUsual =
    entry.kind === "bundled" &&
    entry.first &&
    seed === entry.refits?.seed &&
    trials === entry.refits.trials;
  const tables = entry.kind !== "bundled" && "files" in entry.source ? entry.source.files : [];
  return {
    id: entry.id,
    name: study.view.pounds.name,
    files: await Promise.all(
      tables.map(async ({ name, bytes }) => ({ name, base64: await toBase64(bytes) })),
    ),
    refits:
      isUsual || trials === 0
        ? null
        : { trials, seed, base64: await toBase64(await study.call("save", trials)) },
    pins,
  };
}

export class TakeAway {
  #study;
  #shelf;
  #memory;
  #errand;
  /** @type {HTMLInputElement[]} */
  #others;

  /**
   * @param {Study} study
   * @param {Shelf} shelf
   * @param {StockMemory} memory
   * @param {Errand} errand
   */
  constructor(study, shelf, memory, errand) {
    this.#memory = memory;
    this.#study = study;
    this.#shelf = shelf;
    this.#errand = errand;
    const others = shelf.ownStocks().filter(({ id }) => id !== study.entry.id);
    this.#others = others.map(({ id }) => element("input", { type: "checkbox", value: id }));
    const choices = others.map(({ name }, at) =>
      element("label", { class: "tick" }, this.#others[at], name),
    );
    /**
     * @param {string} title
     * @param {string} text
     * @param {...(HTMLElement | false)} controls
     */
    const offer = (title, text, ...controls) =>
      element(
        "div",
        {},
        element("h3", {}, title),
        element("p", { class: "quiet" }, text),
        element("div", { class: "actions" }, ...controls),
      );
    this.node = fold(
      "take-away",
      "Take it with you",
      element(
        "div",
        { class: "offers" },
        offer(
          "Report",
          "One printable document, with every table and figure, your pinned options, and any checks that you have run.",
          button("Download the report", () => this.#document("report", "report")),
        ),
        offer(
          "For a workshop",
          "All of Otolith in one file that needs no network. It opens at this screen, with this stock, its refits and your pinned options inside.",
          choices.length > 0 &&
            element("fieldset", {}, element("legend", { class: "quiet" }, "Also pack"), ...choices),
          button("Pack into one file", () => this.#pack()),
        ),
        offer(
          "Numbers",
          "The fit, the refits, the scenarios and your options, as tables under the assumptions on screen.",
          button("Download all results", () => this.#results("zip")),
          button("As a workbook", () => this.#results("xlsx")),
        ),
      ),
    );
  }

  /** @param {Settings} [settings] in place of the address's */
  downloadHandout(settings) {
    this.#document("handout", `${currentPlace().view}-handout`, settings && { settings });
  }

  saveRefits() {
    this.#file("refits.json", () => this.#study.call("save", undefined, this.#study.assumptions));
  }

  /** @returns {Partial<Request>} */
  #request() {
    const { units, settings, pins } = currentPlace();
    return {
      units,
      trials: this.#study.trials,
      replicates: this.#study.replicates,
      settings,
      pins: pins.map(settingsOf),
    };
  }

  /**
   * @param {string} name after the stock's
   * @param {(request: AbortSignal) => Promise<BlobPart>} make
   */
  #file(name, make) {
    const whole = `${this.#study.fileName}-${name}`;
    this.#errand(`${whole} could not be written`, async (request) => {
      await refitsDone(this.#study, request);
      showProgress(`Writing ${whole}`);
      const content = await make(request);
      request.throwIfAborted();
      download(whole, content, "application/octet-stream");
    });
  }

  /**
   * @param {"report" | "handout"} kind
   * @param {string} name
   * @param {Partial<Request>} [change]
   */
  #document(kind, name, change) {
    this.#file(`${name}.html`, () => this.#study.call(kind, { ...this.#request(), ...change }));
  }

  /** @param {string} format */
  #results(format) {
    this.#file(`results.${format}`, () => this.#study.call("archive", this.#request(), format));
  }

  #pack() {
    const [study, shelf] = [this.#study, this.#shelf];
    this.#file("otolith.html", async (request) => {
      const start = addressWith(study.trials === 0 ? {} : { trials: null, seed: null });
      const stocks = [await packed(study, currentPlace().pins, request)];
      const sections = [await study.call("plainSection", this.#request())];
      const ticked = this.#others.filter(({ checked }) => checked).map(({ value }) => value);
      const bundled = shelf.catalogue.stocks.map(({ id }) => id);
      // A bundled stock with no pins is in the page already.
      const pinned = bundled.filter(
        (id) => id !== study.entry.id && this.#memory.pinsOf(id).length > 0,
      );
      for (const id of [...ticked, ...pinned]) {
        const [other, pins] = [
          await Study.open(await shelf.find(id), new Remote()),
          this.#memory.pinsOf(id),
        ];
        try {
          other.follow({ trials: null, seed: null, pins });
          stocks.push(await packed(other, pins, request));
          const own = { trials: other.trials, settings: {}, pins: pins.map(settingsOf) };
          sections.push(await other.call("plainSection", { ...this.#request(), ...own }));
        } finally {
          other.close();
        }
      }
      return study.call("packedPage", await singleFile(), start, stocks, sections);
    });
  }
}
