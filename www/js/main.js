// Starts the page, and connects its controls to the explorer.

/** @import { Units } from "./types.js" */
import { EXAMPLE_SEED, currentPlace } from "./address.js";
import { assetJson } from "./assets.js";
import { byId, download } from "./dom.js";
import { loadEngine, startCharts } from "./engine.js";
import { Explorer } from "./explorer.js";
import { listenForTerms } from "./glossary.js";
import { listenForFiles } from "./intake.js";
import { listenToMessages, showProblems, showProgress } from "./messages.js";
import { keepForOffline } from "./offline.js";
import { storageNote } from "./persistence.js";
import { spareWorker } from "./remote.js";
import { whyNotStarted } from "./start-failure.js";

/** The single file's stocks as plain text, for where it cannot run. */
const plain = document.getElementById("plain");

async function start() {
  plain?.remove();
  byId("keeping").append(storageNote());
  showProgress("Loading");
  const [catalogue] = await Promise.all([assetJson("catalogue.json"), startCharts()]);
  const explorer = new Explorer(catalogue);
  addEventListener("hashchange", () => explorer.followAddress());
  explorer.start(byId("pack").textContent);
  spareWorker();
  loadEngine().then(keepForOffline, () => {});
  return explorer;
}

const started = start().catch(async (/** @type {Error} */ error) => {
  const { cause, remedy } = await whyNotStarted(error);
  showProgress(null);
  showProblems("Otolith could not start", [cause], remedy);
  plain?.classList.remove("waiting");
  if (plain) byId("problems").after(plain);
});

/**
 * Events are heard from the first moment, and acted on once the page has started.
 * @param {string} id
 * @param {string} type
 * @param {(explorer: Explorer, value: string) => void} act
 */
function listen(id, type, act) {
  byId(id).addEventListener(type, ({ target }) => {
    const { value } = /** @type {HTMLInputElement} */ (target);
    started.then((explorer) => explorer && act(explorer, value));
  });
}

/**
 * @param {string} name
 * @param {() => Promise<BlobPart>} make
 * @returns {(explorer: Explorer) => void}
 */
const offer = (name, make) => (explorer) =>
  explorer.reporting(`${name} could not be written`, async () =>
    download(name, await make(), "application/octet-stream"),
  );

listenForTerms();
listenForFiles(async (files) => (await started)?.openFiles(files));
listenToMessages(async () => (await started)?.cancel());
listen("stock-choice", "change", (explorer, stock) => explorer.go({ stock: stock || null }));
listen("units", "change", (explorer, units) =>
  explorer.go({ units: /** @type {Units} */ (units) }),
);
listen("present", "click", (explorer) =>
  explorer.go({ isPresenting: !currentPlace().isPresenting }),
);
listen(
  "example-tables",
  "click",
  offer("example-tables.zip", () => spareWorker().call("simulatedTables", EXAMPLE_SEED)),
);
byId("refits-picker").addEventListener("change", async (event) => {
  const picker = /** @type {HTMLInputElement} */ (event.target);
  const file = picker.files?.[0];
  picker.value = "";
  if (file) (await started)?.openRefits(file);
});
