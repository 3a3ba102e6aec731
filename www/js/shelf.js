// Every stock that can be opened: bundled, simulated, packed into this file, or stored here.

/** @import { Library } from "./library.js" */
/** @import { Abilities, Catalogue, Pack, PackedFile, PackedStock, Source, StatusViews, TableFile } from "./types.js" */
import { EXAMPLE, seedOf } from "./address.js";
import { assetBytes, assetJson, fromBase64 } from "./assets.js";
import { FORMAT_VERSION, idOf } from "./library.js";
import { Refusal } from "./remote.js";

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {"bundled" | "simulated" | "packed" | "own" | "edited"} kind
 * @property {Source} source
 * @property {{ abilities: Abilities, view: StatusViews }} [first] shown until the engine has loaded
 * @property {{ trials: number, seed: string, load: () => Promise<Uint8Array> }} [refits] run ahead
 */

const PACK_VERSION = 1;
const SLOT = /<script id="pack" type="application\/json">([^<]*)</;

/**
 * @param {PackedFile[]} files
 * @returns {Promise<TableFile[]>}
 */
const unpacked = (files) =>
  Promise.all(files.map(async ({ name, base64 }) => ({ name, bytes: await fromBase64(base64) })));

/**
 * @param {string} page the text of a single-file page
 * @returns {string} the JSON of its pack
 */
export const packIn = (page) => SLOT.exec(page)?.[1] ?? "null";

export class Shelf {
  /** @type {Map<string, PackedStock & { tables: TableFile[] }>} */
  #packed = new Map();

  /**
   * @param {Catalogue} catalogue
   * @param {Library} library
   */
  constructor(catalogue, library) {
    this.catalogue = catalogue;
    this.library = library;
  }

  /**
   * @param {string} json
   * @returns {Promise<{ start: string, ids: string[] } | null>} null for an empty slot
   */
  async addPack(json) {
    try {
      /** @type {Pack | null} */
      const pack = JSON.parse(json);
      if (pack === null) return null;
      if (pack.version > PACK_VERSION)
        throw new Refusal("This file was packed by a newer Otolith", [
          "Open it by itself, in a tab of its own.",
        ]);
      const ids = [];
      for (const stock of pack.stocks) {
        const tables = await unpacked(stock.files);
        ids.push(stock.id ?? idOf(tables));
        this.#packed.set(ids[ids.length - 1], { ...stock, pins: stock.pins.map(String), tables });
      }
      // The command line cannot know a stock's id, so its address may lack one.
      const fields = new URLSearchParams(pack.start?.replace(/^#/, ""));
      if (!fields.has("stock")) fields.set("stock", ids[0] ?? EXAMPLE);
      return { start: `#${fields}`, ids };
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal("The stocks packed in this file are damaged", [
        "Get a fresh copy of the file.",
      ]);
    }
  }

  /** @returns {{ id: string, name: string }[]} those that are neither bundled nor simulated */
  ownStocks() {
    const time = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "medium" });
    const packed = [...this.#packed].filter(([, { tables }]) => tables.length > 0);
    const stored = this.library.list().filter(({ id }) => !packed.some(([other]) => other === id));
    const named = stored.map((stock) => ({
      ...stock,
      name: `${stock.name}${stock.isEdited ? ", edited" : ""}`,
    }));
    const names = [...this.catalogue.stocks, ...packed.map(([, stock]) => stock), ...named].map(
      ({ name }) => name,
    );
    return [
      ...packed.map(([id, { name }]) => ({ id, name })),
      ...named.map(({ id, name, opened }) => {
        const hasNamesake = names.indexOf(name) !== names.lastIndexOf(name);
        return { id, name: hasNamesake ? `${name}, ${time.format(opened)}` : name };
      }),
    ];
  }

  /**
   * @param {string} id
   * @returns {Promise<Entry>}
   */
  async find(id) {
    const [entry, refits] = [await this.#tables(id), this.#packed.get(id)?.refits];
    if (!refits) return entry;
    const { trials, seed, base64 } = refits;
    return { ...entry, first: undefined, refits: { trials, seed, load: () => fromBase64(base64) } };
  }

  /**
   * @param {string} id
   * @returns {Promise<Entry>}
   */
  async #tables(id) {
    const [seed, packed] = [seedOf(id), this.#packed.get(id)?.tables ?? []];
    if (seed !== null) return { id, kind: "simulated", source: { seed } };
    if (packed.length > 0) return { id, kind: "packed", source: { files: packed } };
    const bundled = this.catalogue.stocks.find((stock) => stock.id === id);
    if (bundled) {
      const { files, abilities, view } = await assetJson(`${id}.json`);
      const refits = { ...bundled, load: () => assetBytes(`${id}.refits`) };
      const source = { files: await unpacked(files) };
      return { id, kind: "bundled", source, first: { abilities, view }, refits };
    }
    await this.library.refresh();
    const stored = this.library.get(id);
    if (!stored) {
      const cause = id.startsWith("own-")
        ? "A link holds no data: tables stay in the browser that opened them. Open the same tables here to see them."
        : `There is no stock “${id}”. The link may have been cut short.`;
      throw new Refusal("This link's stock is not in this browser", [cause]);
    }
    if (stored.version > FORMAT_VERSION) {
      const advice = "It is left as it is. Reload the page to get the newer release.";
      throw new Refusal("This stock was saved by a newer Otolith", [advice]);
    }
    return {
      id,
      kind: stored.isEdited ? "edited" : "own",
      source: { files: stored.files, isEdited: stored.isEdited },
    };
  }

  /**
   * @param {string} id
   * @returns {string[]} those that a packed file brought
   */
  packedPins(id) {
    return this.#packed.get(id)?.pins ?? [];
  }
}
