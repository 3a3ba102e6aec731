// The built site in Chromium, with everything that it logs or requests on record.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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
export const newFolder = () => mkdtempSync(join(scratch, "files-"));

export const otolith = (...words) =>
  execFileSync("cargo", ["run", "--quiet", "--", ...words], { encoding: "utf8" });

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
export function agencyFolder(context, stock) {
  if (existsSync("../shared")) return `../shared/stocks/${stock}`;
  assert.notEqual(process.env.CI, "true", "../shared is missing");
  context.skip("there is no ../shared");
  return null;
}

/** A test of a freshly opened page, which fails on any console error or request off the site. */
export function pageTest(name, run, { prepare, hash = "#trials=0", ...options } = {}) {
  test(name, async (context) => {
    const profile = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      ...options,
    });
    context.after(() => profile.close());
    const faults = [];
    profile.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    profile.on("weberror", (fault) => faults.push(String(fault.error())));
    profile.on(
      "request",
      (request) => !request.url().startsWith(site.url) && faults.push(request.url()),
    );
    const page = await profile.newPage();
    page.setDefaultTimeout(20_000);
    await prepare?.(page);
    await page.goto(site.url + hash);
    await shows(page, "Simulated reef fish");
    await run(page, context);
    assert.deepEqual(faults, []);
  });
}

/** Waits until the named stock is on the page and drawn. */
export async function shows(page, name) {
  await page.locator("h1", { hasText: name }).waitFor();
  await page.locator("#stock[aria-busy=false] #chart-phase canvas[width]").waitFor();
}

/** Waits until the refits and the projection that were asked for are all shown. */
export const settled = (page) =>
  page.locator("#run[data-settled=true]").waitFor({ timeout: 90_000 });

export async function drop(page, tables) {
  const dataTransfer = await page.evaluateHandle((tables) => {
    const transfer = new DataTransfer();
    for (const { name, text } of tables) transfer.items.add(new File([text], name));
    return transfer;
  }, tables);
  for (const type of ["dragover", "drop"]) await page.dispatchEvent("h1", type, { dataTransfer });
}

export const ratios = (page) => page.locator(".gauge-value").allTextContents();

export async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).click(),
  ]);
  const path = join(newFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** For each column of a chart's canvas that has the colour, its mean height from 0 to 1. */
export function trace(page, chart, colour) {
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
