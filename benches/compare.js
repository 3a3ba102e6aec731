// Times gradients and fits natively and in Chromium, in alternating rounds of one run.
// Usage: node benches/compare.js [STOCK-FOLDER]…

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "../scripts/chromium.js";
import { serveSite } from "../scripts/static-server.js";

const ROUNDS = 5;
const WORK = {
  gradient: "one gradient",
  fit: "fit, no Hessian",
  assess: "fit with standard errors",
};
const SHARED_STOCKS = "../shared/stocks";

/** @param {string[]} words */
const cargo = (...words) =>
  execFileSync("cargo", words, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** @param {string} folder */
const tablePaths = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".csv"))
    .map((name) => join(folder, name));

/**
 * Runs in the page, and mirrors benches/native.rs.
 * @param {{ name: string, bytes: number[] }[]} files
 */
async function timeInPage(files) {
  const engine = await import(new URL("otolith.js", location.href).href);
  const { memory } = await engine.default();
  const workload = new engine.Workload(files);
  /**
   * @param {number} repeats
   * @param {() => number} work
   */
  const time = (repeats, work) => ({
    objective: work(),
    times: Array.from({ length: 5 }, () => {
      const start = performance.now();
      work();
      return (performance.now() - start) / repeats;
    }),
  });
  return {
    gradient: time(500, () => workload.gradients(500)),
    fit: time(1, () => workload.fit()),
    assess: time(1, () => workload.assess()),
    megabytes: (memory.buffer.byteLength + performance.memory.totalJSHeapSize) / 2 ** 20,
  };
}

/**
 * Milliseconds from choosing the files to the charts being drawn, on a page just opened.
 * @param {import("playwright-core").Page} page
 * @param {string} folder
 */
async function timeToCharts(page, folder) {
  await page.evaluate(() => {
    let start = 0;
    addEventListener("change", () => (start = performance.now()), { capture: true });
    window.drawn = new Promise((resolve) => {
      const afterPaint = () =>
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      new MutationObserver(afterPaint).observe(document.getElementById("stock"), {
        childList: true,
      });
    });
  });
  await page.setInputFiles("#file-picker", tablePaths(folder));
  return page.evaluate(() => window.drawn);
}

/** @param {number[]} times */
function quartiles(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
}

/** @param {number[]} times */
function describe(times) {
  const [low, middle, high] = quartiles(times).map((time) => time.toPrecision(3));
  return `${middle} ms (${low} to ${high})`.padEnd(32);
}

/**
 * @param {string} folder
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 */
async function compare(folder, browser, url) {
  const files = tablePaths(folder).map((name) => ({ name, bytes: [...readFileSync(name)] }));
  const [native, chromium, toCharts] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    native.push(JSON.parse(cargo("bench", "--quiet", "--bench", "native", "--", folder)));
    const page = await browser.newPage();
    await page.goto(url);
    await page.waitForSelector("canvas[width]");
    toCharts.push(await timeToCharts(page, folder));
    chromium.push(await page.evaluate(timeInPage, files));
    await page.close();
  }
  console.log(
    `\n${native[0].name}: objective ${native[0].fit.objective.toFixed(3)} after ${native[0].evaluations} evaluations`,
  );
  console.log(`${"".padEnd(28)}${"native".padEnd(32)}${"Chromium".padEnd(32)}ratio`);
  for (const [work, label] of Object.entries(WORK)) {
    const [ours, theirs] = [native, chromium].map((rounds) =>
      rounds.flatMap((round) => round[work].times),
    );
    if (Math.abs(native[0][work].objective - chromium[0][work].objective) > 1e-6) {
      throw new Error(`${label}: native and Chromium reach different objectives`);
    }
    console.log(
      `${label.padEnd(28)}${describe(ours)}${describe(theirs)}${(quartiles(theirs)[1] / quartiles(ours)[1]).toFixed(2)}`,
    );
  }
  console.log(`${"files to charts".padEnd(60)}${describe(toCharts)}`);
  const [process, heaps] = [native, chromium].map((rounds) =>
    Math.max(...rounds.map((round) => round.megabytes ?? NaN)).toFixed(0),
  );
  console.log(
    `${"memory".padEnd(28)}${`${process} MB, peak resident`.padEnd(32)}${heaps} MB, WebAssembly and JS heaps`,
  );
}

const scratch = mkdtempSync(join(tmpdir(), "otolith-"));
let folders = process.argv.slice(2);
if (folders.length === 0 && existsSync(SHARED_STOCKS)) {
  folders = readdirSync(SHARED_STOCKS).map((name) => join(SHARED_STOCKS, name));
} else if (folders.length === 0) {
  cargo("run", "--quiet", "--release", "--", "simulate", "--seed", "1", "--out", scratch);
  folders = [scratch];
}
const [browser, site] = [await launchChromium(), await serveSite()];
try {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Chromium ${browser.version()}; one thread; median (quartiles)`,
  );
  for (const folder of folders) await compare(folder, browser, site.url);
} finally {
  await browser.close();
  site.close();
  rmSync(scratch, { recursive: true });
}
