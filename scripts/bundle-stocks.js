// Fits the bundled stocks and runs their ensembles in the page's own engine, each on a thread.
// Refits are kept from one build to the next until the engine or the tables change.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";

const CACHE = "target/bundled-stocks";
/** The folders of `src` that cannot change a trial. Any other may, a new one included. */
const NOT_ENGINE = ["chart", "presentation", "cli", "web"];

/** @typedef {{ glue: string, module: WebAssembly.Module }} Engine */

/** @param {Engine} engine */
async function start({ glue, module }) {
  const exports = await import(`data:text/javascript,${encodeURIComponent(glue)}`);
  exports.initSync({ module });
  return exports;
}

/** @returns {string} */
function engineHash() {
  const sources = readdirSync("src", { recursive: true })
    .filter((path) => path.endsWith(".rs") && !NOT_ENGINE.includes(path.split(sep)[0]))
    .map((path) => join("src", path));
  const hash = createHash("sha256");
  for (const path of ["Cargo.lock", ...sources.sort()]) hash.update(readFileSync(path));
  return hash.digest("hex");
}

/** @param {string} id */
function tables(id) {
  const names = readdirSync(join("stocks", id)).filter((name) => /\.(csv|inp)$/.test(name));
  const file = (name) => ({ name, bytes: readFileSync(join("stocks", id, name)) });
  return { files: names.sort().map(file) };
}

/**
 * Writes one stock's files in the cache.
 * @param {{ engine: Engine, id: string }} job
 * @returns {Promise<string>} its listing, as JSON
 */
async function bundleStock({ engine, id }) {
  const refits = join(CACHE, `${id}.refits`);
  const earlier = existsSync(refits) ? readFileSync(refits) : new Uint8Array();
  const [listing, ...files] = (await start(engine)).bundleStock(id, tables(id), earlier);
  for (const { name, bytes } of files) writeFileSync(join(CACHE, name), bytes);
  return Buffer.from(listing.bytes).toString();
}

/**
 * @param {Engine} engine
 * @param {{ keepsRefits: boolean }} options
 * @returns {Promise<Map<string, Buffer>>} the files that the page loads, by name
 */
export async function bundleStocks(engine, { keepsRefits }) {
  const [stamp, hash] = [join(CACHE, "engine"), engineHash()];
  // Kept refits keep their old stamp, so that the next full build runs them again.
  if (!existsSync(stamp) || (!keepsRefits && readFileSync(stamp, "utf8") !== hash)) {
    console.log("Running the bundled stocks' ensembles; this takes a minute or two");
    rmSync(CACHE, { recursive: true, force: true });
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(stamp, hash);
  }
  const ids = readdirSync("stocks", { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
  const workers = ids.map(
    (id) => new Worker(new URL(import.meta.url), { workerData: { engine, id } }),
  );
  const listings = await Promise.all(workers.map((worker) => once(worker, "message")));
  const catalogue = (await start(engine)).bundleCatalogue(`[${listings}]`, ids.map(tables));
  writeFileSync(join(CACHE, "catalogue.json"), catalogue);
  const names = ["catalogue.json", ...ids.flatMap((id) => [`${id}.json`, `${id}.refits`])];
  return new Map(names.map((name) => [name, readFileSync(join(CACHE, name))]));
}

if (!isMainThread) parentPort.postMessage(await bundleStock(workerData));
