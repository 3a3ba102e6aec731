// The built site in Chromium, with everything that it logs or requests on record.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { after, test } from "node:test";
import { launchChromium } from "../../scripts/chromium.js";
import { serveSite } from "../../scripts/static-server.js";

const [browser, site] = [await launchChromium(), await serveSite()];
const scratch = mkdtempSync(join(tmpdir(), "otolith-"));
after(async () => {
  await browser.close();
  site.close();
  rmSync(scratch, { recursive: true });
});

export const siteUrl = site.url;
export const singleFile = pathToFileURL("dist/otolith.html").href;
export const newFolder = () => mkdtempSync(join(scratch, "files-"));

/** The Rust tests have compiled it. */
const program = resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug", "otolith");
export const otolithIn = (cwd, ...words) =>
  execFileSync(program, words, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
export const otolith = (...words) => otolithIn(".", ...words);

export const tablesIn = (folder) =>
  readdirSync(folder).map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));

export const simulatedFolder = newFolder();
otolith("simulate", "--seed", "5", "--out", simulatedFolder);

/** A simulated stock that is not the page's own, with `[file, old, new]` changes. */
export function ownTables(...changes) {
  const tables = tablesIn(simulatedFolder);
  for (const [name, old, replacement] of [
    ["stock.csv", "Simulated reef fish", "Own stock"],
    ...changes,
  ]) {
    const table = tables.find((table) => table.name === name);
    assert.notEqual(table.text.replace(old, replacement), table.text);
    table.text = table.text.replace(old, replacement);
  }
  return tables;
}

/** The agency's tables lie beside the checkout. Without them the test is skipped, except in CI. */
export const agencyFolder = (context, stock) => agencyFile(context, `stocks/${stock}`);

export function agencyFile(context, path) {
  if (existsSync("../shared")) return `../shared/${path}`;
  assert.notEqual(process.env.CI, "true", "../shared is missing");
  context.skip("there is no ../shared");
  return null;
}

/** A page in a browser profile of its own. The test fails on any console error, dialog or request elsewhere. */
export async function newPage(context, { origin = site.url, expected, ...options } = {}) {
  const profile = await browser.newContext({
    viewport: { width: 1280, height: 900 },
    serviceWorkers: "block",
    ...options,
  });
  const faults = [];
  context.after(async () => {
    await profile.close();
    assert.deepEqual(
      faults.filter((fault) => !expected?.test(fault)),
      [],
    );
  });
  profile.setDefaultTimeout(40_000);
  profile.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  profile.on("weberror", (fault) => faults.push(String(fault.error())));
  profile.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  profile.on("request", (request) => {
    const url = request.url();
    if (![origin, "blob:", "data:", "file:"].some((start) => url.startsWith(start)))
      faults.push(url);
  });
  return profile.newPage();
}

/** A test of a freshly opened page. `opensOn` is its heading, or null not to wait for one. */
export function pageTest(
  name,
  run,
  { prepare, url = site.url, hash = "#trials=0", opensOn = "Simulated reef fish", ...options } = {},
) {
  test(name, async (context) => {
    const page = await newPage(context, options);
    await prepare?.(page);
    await page.goto(url + hash);
    if (opensOn) await shows(page, opensOn);
    await run(page, context);
  });
}

/** Waits until the named stock is on the page and drawn. */
export async function shows(page, name) {
  await page.locator("h1", { hasText: name }).waitFor();
  await page
    .locator(
      "#stock[aria-busy=false] :is(.ratio canvas[width], #chart-stocks canvas[width], #board[data-state=final])",
    )
    .first()
    .waitFor();
}

/** Waits until the refits and the projection that were asked for are all shown. */
export const settled = (page) =>
  page.locator("#run[data-settled=true]").waitFor({ timeout: 90_000 });

/** Waits until the view has its refined answer to the last move. */
export const answered = (page) =>
  page.locator("#board[data-state=final]").waitFor({ timeout: 120_000 });

export const text = (page, selector) => page.locator(selector).textContent();

export async function turnTo(page, view) {
  await page.getByRole("navigation").getByRole("link", { name: view }).click();
  await (view === "Status"
    ? page.locator(".ratio canvas[width]").first().waitFor()
    : answered(page));
}

/** Presses Tab until the element has the focus, as someone with no pointer would. */
export async function tabTo(page, locator, key = "Tab") {
  await locator.waitFor();
  for (let presses = 0; presses < 200; presses++) {
    if (await locator.evaluate((node) => node === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  assert.fail(`the keyboard does not reach ${locator}`);
}

export async function drop(page, tables) {
  const dataTransfer = await page.evaluateHandle((tables) => {
    const transfer = new DataTransfer();
    for (const { name, text } of tables) transfer.items.add(new File([text], name));
    return transfer;
  }, tables);
  for (const type of ["dragover", "drop"]) await page.dispatchEvent("h1", type, { dataTransfer });
}

export const ratios = (page) => page.locator(".gauge-value").allTextContents();

/** Opens the folds and the menu that the element is in. */
export async function reach(locator) {
  await locator.evaluate((node) => {
    for (let fold = node; (fold = fold.parentElement.closest("details"));) fold.open = true;
  });
  return locator;
}

/** Of a button's name, or of whatever a function does. */
export async function downloaded(page, cause) {
  const [download] = await Promise.all([
    page.waitForEvent("download", { timeout: 120_000 }),
    typeof cause === "string"
      ? reach(page.getByRole("button", { name: cause, includeHidden: true })).then((button) =>
          button.click(),
        )
      : cause(),
  ]);
  const path = join(newFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** For each column of a chart's canvas that has the colour, its mean height from 0 to 1. */
export async function trace(page, chart, colour) {
  await page.locator(`#chart-${chart} canvas`).scrollIntoViewIfNeeded();
  await page.locator(`#chart-${chart} canvas[width]:not([width="0"])`).waitFor();
  return page.locator(`#chart-${chart} canvas`).evaluate((canvas, colour) => {
    const { width, height, data } = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height);
    const columns = Array.from({ length: width }, () => []);
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (colour.every((level, channel) => Math.abs(data[4 * pixel + channel] - level) < 8)) {
        columns[pixel % width].push(1 - Math.floor(pixel / width) / height);
      }
    }
    const mean = (rows) => rows.reduce((sum, row) => sum + row) / rows.length;
    return columns.map((rows) => (rows.length > 0 ? mean(rows) : null));
  }, colour);
}

/** Pastes through the browser's own clipboard, in any of the three, into the element. */
export async function pasteInto(page, selector, text) {
  async function withControl(key) {
    await page.keyboard.down("Control");
    await page.keyboard.press(key);
    await page.keyboard.up("Control");
  }
  await page.evaluate((text) => {
    const source = Object.assign(document.createElement("textarea"), { id: "copied", value: text });
    document.body.append(source);
    source.focus({ preventScroll: true });
    source.select();
  }, text);
  await withControl("c");
  await page.evaluate((selector) => {
    document.querySelector(selector).focus();
    document.getElementById("copied").remove();
  }, selector);
  await withControl("v");
}

/** While `window.held` is a list, the workers hear nothing, and their messages wait in it. */
export const holdableWorkers = (page) =>
  page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (window.held) window.held.push(() => post.call(this, message));
      else post.call(this, message);
    };
  });
