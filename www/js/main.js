// Starts the engine, and connects the page's controls to the explorer.

/** @import { Units } from "./types.js" */
import { EXAMPLE_SEED } from "./address.js";
import { byId, download } from "./dom.js";
import { compileEngine, startEngine } from "./engine.js";
import { Explorer } from "./explorer.js";
import { listenForTerms } from "./glossary.js";
import { listenForFiles } from "./intake.js";
import { listenToMessages, showProblems, showProgress } from "./messages.js";

async function start() {
  showProgress("Loading");
  const module = await compileEngine();
  const engine = await startEngine(module);
  const explorer = new Explorer(engine, module);
  byId("example-tables").addEventListener("click", () =>
    download("example-tables.zip", engine.simulatedTables(EXAMPLE_SEED), "application/zip"),
  );
  addEventListener("hashchange", () => explorer.followAddress());
  explorer.followAddress();
  return explorer;
}

const started = start().catch((/** @type {Error} */ error) => {
  showProgress(null);
  const needs =
    "It needs WebAssembly with vector instructions, which browsers have had since 2023.";
  showProblems("Otolith could not start", [error.message], needs);
});

/** @param {Event} event */
const valueOf = (event) => /** @type {HTMLInputElement | HTMLSelectElement} */ (event.target).value;

// These are heard from the first moment, and acted on once the engine has started.
listenForTerms();
listenForFiles(async (files) => (await started)?.openFiles(files));
listenToMessages(async () => (await started)?.cancel());
byId("stock-choice").addEventListener("change", (event) => {
  const stock = valueOf(event);
  started.then((explorer) => explorer?.go({ stock }));
});
byId("units").addEventListener("change", (event) => {
  const units = /** @type {Units} */ (valueOf(event));
  started.then((explorer) => explorer?.go({ units }));
});
byId("refits-picker").addEventListener("change", async (event) => {
  const picker = /** @type {HTMLInputElement} */ (event.target);
  const file = picker.files?.[0];
  picker.value = "";
  if (file) (await started)?.openRefits(file);
});
