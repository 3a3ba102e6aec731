// Finds and starts WebKit, Safari's engine, for the tests. Run alone, it prints its driver's path.
// Neither Playwright nor Puppeteer drives a system's own WebKit, so this speaks WebDriver to it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { findBrowser } from "./chromium.js";

const START_MS = 60_000;
/** WebDriver's key for an element's id. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";
const KEYS = { Tab: "\uE004", Enter: "\uE006", Control: "\uE009", ArrowLeft: "\uE012" };

/** It has no headless mode, so it needs a screen of its own. */
const findPrograms = () => [
  findBrowser("WEBKIT", ["WebKitWebDriver"], []),
  findBrowser("XVFB", ["Xvfb"], []),
];

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * @typedef {object} WebKit one window, with the few of Puppeteer's methods that the tests use
 * @property {(url: string) => Promise<void>} goto
 * @property {(run: Function, ...values: unknown[]) => Promise<any>} evaluate
 * @property {(selector: string) => Promise<void>} click
 * @property {Record<"down" | "up" | "press", (key: string) => Promise<void>>} keyboard
 * @property {() => Promise<void>} close
 */

/** @returns {Promise<WebKit>} */
export async function launchWebKit() {
  const [driverPath, screenPath] = findPrograms();
  const home = mkdtempSync(join(tmpdir(), "otolith-webkit-"));
  const screen = spawn(
    screenPath,
    ["-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp"],
    {
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  const children = [screen];
  async function stop() {
    for (const child of children
      .toReversed()
      .filter((one) => one.exitCode === null && !one.signalCode))
      await Promise.all([once(child, "exit"), child.kill()]);
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  }

  const port = await freePort();
  async function ask(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok)
      throw new Error(`WebKit, ${path.split("/").pop()}: ${value.error}. ${value.message}`);
    return value;
  }

  let session;
  try {
    const signal = AbortSignal.timeout(START_MS);
    const [display] = await once(screen.stdout, "data", { signal });
    const env = {
      ...process.env,
      DISPLAY: `:${String(display).trim()}`,
      GDK_BACKEND: "x11",
      NO_AT_BRIDGE: "1",
      // With no graphics card, plain painting is much the quicker.
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
      ...Object.fromEntries(["CACHE", "CONFIG", "DATA"].map((kind) => [`XDG_${kind}_HOME`, home])),
    };
    children.push(spawn(driverPath, [`--port=${port}`], { env, stdio: "ignore" }));
    while (!(await ask("GET", "/status").catch(() => null))) await sleep(100, null, { signal });
    const capabilities = { alwaysMatch: { timeouts: { script: 120_000 } } };
    session = `/session/${(await ask("POST", "/session", { capabilities })).sessionId}`;
  } catch (error) {
    await stop();
    throw error;
  }

  const tell = (path, body = {}) => ask("POST", `${session}/${path}`, body);
  function keys(strokes) {
    const actions = strokes.map(([type, key]) => ({ type, value: KEYS[key] ?? key }));
    return tell("actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  }
  return {
    goto: (url) => tell("url", { url }),
    evaluate: (run, ...args) =>
      tell("execute/sync", { script: `return (${run})(...arguments)`, args }),
    async click(selector) {
      const found = await tell("element", { using: "css selector", value: selector });
      await tell(`element/${found[ELEMENT]}/click`);
    },
    keyboard: {
      down: (key) => keys([["keyDown", key]]),
      up: (key) => keys([["keyUp", key]]),
      press: (key) =>
        keys([
          ["keyDown", key],
          ["keyUp", key],
        ]),
    },
    close: () => ask("DELETE", session).finally(stop),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findPrograms()[0]);
