// Loading the Rust module: compiled once, and started in the page and in each worker.

/** @import { Engine } from "./types.js" */

/** @returns {Promise<WebAssembly.Module>} */
export async function compileEngine() {
  const response = await fetch(new URL("../otolith_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`its engine could not be loaded (${response.status})`);
  // Streaming would need the host to send a content type that not all know.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Engine>}
 */
export async function startEngine(module) {
  const engine = await import(new URL("../otolith.js", import.meta.url).href);
  await engine.default({ module_or_path: module });
  return engine;
}
