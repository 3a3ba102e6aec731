// The stocks that this browser has opened, kept as the files that they came in.

/** @import { TableFile } from "./types.js" */
import { askToPersist } from "./persistence.js";

/**
 * @typedef {object} StoredStock
 * @property {number} version
 * @property {string} id
 * @property {string} name
 * @property {number} opened in milliseconds since 1970
 * @property {TableFile[]} files
 * @property {boolean} [isEdited] made in the Data view
 */

export const FORMAT_VERSION = 1;
const DATABASE = "otolith";
const STORE = "stocks";

/**
 * @template Result
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<Result>} ask
 * @returns {Promise<Result>} once the change is safely written
 */
function transact(mode, ask) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      try {
        const transaction = opening.result.transaction(STORE, mode);
        const request = ask(transaction.objectStore(STORE));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
      } catch (error) {
        reject(error);
      } finally {
        opening.result.close();
      }
    };
  });
}

/**
 * The same tables get the same id in every browser, so a link works for anyone who has them.
 * @param {TableFile[]} files
 * @returns {string}
 */
export function idOf(files) {
  const sums = files.map(({ name, bytes }) => {
    let [first, second] = [0x811c9dc5, bytes.length];
    for (const part of [new TextEncoder().encode(name), bytes]) {
      for (const byte of part) {
        first = Math.imul(first ^ byte, 0x01000193);
        second = Math.imul(second ^ (second >>> 15) ^ byte, 0x5bd1e995);
      }
    }
    return (BigInt(first >>> 0) << 32n) | BigInt(second >>> 0);
  });
  return `own-${BigInt.asUintN(
    64,
    sums.reduce((total, sum) => total + sum, 0n),
  ).toString(36)}`;
}

/** Holds everything in memory too, so that the page works where storage is blocked or full. */
export class Library {
  /** @type {Map<string, StoredStock>} */
  #stocks = new Map();
  #tabs = new BroadcastChannel(DATABASE);

  /** @param {(id: string) => void} onRemovedElsewhere */
  constructor(onRemovedElsewhere) {
    this.#tabs.addEventListener("message", ({ data }) => onRemovedElsewhere(data.removed));
  }

  /** Takes up what is stored, which another tab may have added to. */
  async refresh() {
    /** @type {StoredStock[]} */
    const stored = await transact("readonly", (store) => store.getAll()).catch(() => []);
    for (const stock of stored) this.#stocks.set(stock.id, stock);
  }

  /** @returns {StoredStock[]} the newest first */
  list() {
    return [...this.#stocks.values()].sort((a, b) => b.opened - a.opened);
  }

  /**
   * @param {string} id
   * @returns {StoredStock | undefined}
   */
  get(id) {
    return this.#stocks.get(id);
  }

  /**
   * @param {Omit<StoredStock, "version" | "opened"> & { opened?: number }} given
   * @returns {Promise<boolean>} whether it will survive a reload
   */
  async add(given) {
    const stock = { version: FORMAT_VERSION, opened: Date.now(), ...given };
    if ((this.get(stock.id)?.version ?? 0) > FORMAT_VERSION) return true;
    this.#stocks.set(stock.id, stock);
    askToPersist();
    return transact("readwrite", (store) => store.put(stock)).then(
      () => true,
      () => false,
    );
  }

  /**
   * If storage refuses, the stock is listed again at the next refresh.
   * @param {string} id
   */
  async remove(id) {
    this.#stocks.delete(id);
    await transact("readwrite", (store) => store.delete(id)).catch(() => {});
    this.#tabs.postMessage({ removed: id });
  }
}
