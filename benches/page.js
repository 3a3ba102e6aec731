// Times the page as a reader meets it, in Chromium, and weighs what it loads.
// Usage: node benches/page.js [BUNDLED-STOCK]…

import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { launchChromium } from "../scripts/chromium.js";
import { serveSite } from "../scripts/static-server.js";
import { timeChecks } from "./in-chromium.js";
import { describe } from "./measures.js";

const OPENINGS = 5;
const BAM_OUTPUTS = "../shared/bam";
/** Where each slider is put, as shares of its length. */
const POSITIONS = [0.3, 0.5, 0.2, 0.4, 0.6];
const [browser, site] = [await launchChromium(), await serveSite()];

/**
 * @param {string} label
 * @param {string} value
 */
const print = (label, value) => console.log(`  ${label.padEnd(56)}${value}`);

/**
 * In a new profile, so with nothing cached.
 * @param {string} url
 */
async function opened(url) {
  const profile = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  profile.setDefaultTimeout(0);
  const page = await profile.newPage();
  await page.addInitScript(() => {
    window.firstChart = new Promise((resolve) =>
      addEventListener(
        "drawn",
        () => {
          const loaded = performance.getEntriesByType("resource").map(({ name }) => name);
          requestAnimationFrame(() => resolve({ time: performance.now(), loaded }));
        },
        { once: true },
      ),
    );
  });
  await page.goto(url);
  return { page, ...(await page.evaluate(() => window.firstChart)) };
}

/**
 * @param {string} label
 * @param {string} url
 */
async function firstChart(label, url) {
  const times = [];
  let bytes = 0;
  for (let round = 0; round < OPENINGS; round++) {
    const { page, time, loaded } = await opened(url);
    const names = loaded
      .filter((name) => name.startsWith(site.url))
      .map((name) => name.slice(site.url.length));
    bytes = ["index.html", ...names].reduce(
      (sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length,
      0,
    );
    times.push(time);
    await page.context().close();
  }
  print(
    label,
    `${describe(times)}${url.startsWith("file:") ? "" : `, ${Math.round(bytes / 1000)} kB gzipped`}`,
  );
}

/**
 * Runs in the page: from a slider's event to the first chart's drawing, and to the refined view.
 * @param {HTMLInputElement} slider
 * @param {number} position
 */
async function move(slider, position) {
  const board = document.getElementById("board");
  const chart = board.querySelector(".stage canvas");
  // Catch limits leads with a table, which is in place when the view calls itself a draft.
  const drawn = new Promise((resolve) =>
    chart
      ? chart.addEventListener("drawn", resolve, { once: true })
      : new MutationObserver(
          () => board.dataset.state !== "asked" && requestAnimationFrame(resolve),
        ).observe(board, { attributeFilter: ["data-state"] }),
  );
  const start = performance.now();
  slider.value = Number(slider.min) + position * (slider.max - slider.min);
  slider.dispatchEvent(new Event("input"));
  await drawn;
  const draft = performance.now() - start;
  while (board.dataset.state !== "final") await new Promise((resolve) => setTimeout(resolve, 10));
  return [draft, performance.now() - start];
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} hash
 * @param {string[]} labels of sliders, each moved from the view's base
 */
async function sliders(page, hash, labels) {
  for (const label of labels) {
    await page.evaluate((hash) => (location.hash = hash), `${hash}&round=${labels.indexOf(label)}`);
    await page.waitForTimeout(300);
    await page.waitForSelector("#board[data-state=final][data-ready=true]");
    await page.evaluate(() =>
      document.querySelectorAll("details.group").forEach((group) => (group.open = true)),
    );
    const [slider, times] = [
      page.getByRole("slider", { name: label, exact: true, includeHidden: true }),
      [],
    ];
    if ((await slider.count()) === 0) continue;
    for (const position of POSITIONS) times.push(await slider.evaluate(move, position));
    const [draft, refined] = [0, 1].map((stage) => describe(times.map((pair) => pair[stage])));
    print(
      `${label}${hash.includes("rebuild") ? ", rebuilding on time" : ""}`,
      `${draft}; refined ${refined}`,
    );
  }
}

/**
 * Seven invented years: each fleet lands half of its last catch, and one index repeats its last value.
 * @param {string} stock
 * @returns {string} as fields of the address, with the limits' start
 */
function updates(stock) {
  /** @param {string} table */
  const rows = (table) =>
    readFileSync(`stocks/${stock}/${table}.csv`, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
  const last = Number(rows("stock").find(([setting]) => setting === "last_year")[1]);
  const landing = rows("fleets").flatMap(([fleet, , kind]) => (kind === "landings" ? [fleet] : []));
  const catches = rows("removals")
    .filter(([fleet, year]) => landing.includes(fleet) && Number(year) === last)
    .flatMap(([fleet, , value]) =>
      Array.from({ length: 7 }, (_, step) => `${fleet},${last + 1 + step},landings,${value / 2}`),
    );
  const [index, , value] = rows("indices").at(-1);
  const since = ["fleet,year,kind,value", ...catches, `${index},${last + 2},index,${value}`];
  return String(new URLSearchParams({ since: since.join("\n"), "abc.start": String(last + 8) }));
}

/** @param {import("playwright-core").Page} page */
async function longestTask(page) {
  await page.waitForSelector("#run[data-settled=true]");
  await page.evaluate(() => {
    window.longTasks = [];
    new PerformanceObserver((list) => window.longTasks.push(...list.getEntries())).observe({
      type: "longtask",
    });
  });
  const start = performance.now();
  await page.getByRole("button", { name: "Recompute them here" }).click();
  const outcome = await page.locator("#run span", { hasText: "Recomputed" }).textContent();
  const tasks = await page.evaluate(() => window.longTasks.map(({ duration }) => duration));
  print(
    "recomputing the refits",
    `${((performance.now() - start) / 1000).toFixed(0)} s. ${outcome}`,
  );
  print(
    "main-thread tasks over 50 ms meanwhile",
    tasks.length === 0 ? "none" : `${tasks.length}: ${describe(tasks)}`,
  );
}

/** @param {string} path of an ASPIC input file */
async function bootstrap(path) {
  const times = [];
  for (let round = 0; round < OPENINGS; round++) {
    const { page } = await opened(`${site.url}#trials=0`);
    await page.setInputFiles("#file-picker", path);
    await page.waitForFunction(() => location.hash.includes("stock="));
    await page.waitForSelector("#stock[aria-busy=false] #run[data-settled=true]");
    const start = performance.now();
    await page.selectOption("#trials", "1000");
    await page.waitForSelector("#run[data-settled=true]");
    times.push(performance.now() - start);
    await page.context().close();
  }
  print("1,000 bootstrap fits of its production model", describe(times));
}

/** @param {string} path of an `.rdat` */
async function reading(path) {
  const times = [];
  for (let round = 0; round < OPENINGS; round++) {
    const { page } = await opened(site.url);
    await page.waitForTimeout(1000);
    const time = await page.evaluate(
      async (text) => {
        const engine = await import(new URL("otolith.js", location.href).href);
        await engine.default();
        const files = [{ name: "run.rdat", bytes: new TextEncoder().encode(text) }];
        return [() => engine.isDput(files[0].bytes), () => engine.sheets({ files })].map((work) => {
          const start = performance.now();
          if (!work()) throw new Error("the file was refused");
          return performance.now() - start;
        });
      },
      readFileSync(path, "utf8"),
    );
    times.push(time);
    await page.context().close();
  }
  const [read, proved] = [0, 1].map((stage) => describe(times.map((pair) => pair[stage])));
  const megabytes = (statSync(path).size / 1e6).toFixed(1);
  print(`reading ${basename(path)}, ${megabytes} MB`, `${read}; as proven tables ${proved}`);
}

try {
  const single = "dist/otolith.html";
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Chromium ${browser.version()}; median (range)`,
  );
  print("the single file", `${(statSync(single).size / 1e6).toFixed(2)} MB`);
  await firstChart("first chart: all stocks", site.url);
  await firstChart("first chart: all stocks, from the single file", pathToFileURL(single).href);
  for (const stock of process.argv.length > 2 ? process.argv.slice(2) : readdirSync("stocks")) {
    console.log(stock);
    await firstChart("first chart", `${site.url}#stock=${stock}`);
    const { page } = await opened(`${site.url}#stock=${stock}`);
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    if (!process.env.QUICK) await longestTask(page);
    await sliders(page, `stock=${stock}&view=what-if&plan=catch`, [
      "Yearly landings",
      "Commercial share",
      "Minimum size",
    ]);
    await sliders(page, `stock=${stock}&view=what-if&plan=rebuild`, ["Chance wanted"]);
    await sliders(page, `stock=${stock}&view=what-if&plan=trade`, ["Cut dead discards by"]);
    const limits = `stock=${stock}&view=catch-limits&${updates(stock)}`;
    await sliders(page, `${limits}&abc=p_star`, ["Chance of overfishing (P*)", "Buffer"]);
    await sliders(page, `${limits}&abc=rebuild`, ["Chance wanted"]);
    await sliders(page, `stock=${stock}&view=assumptions`, ["Natural mortality", "Steepness"]);
    if (!process.env.QUICK)
      print("all checks", `${((await timeChecks(page)) / 1000).toFixed(1)} s`);
    await page.context().close();
    const production = `stocks/${stock}/production.inp`;
    if (existsSync(production)) await bootstrap(production);
  }
  const outputs = existsSync(BAM_OUTPUTS) ? readdirSync(BAM_OUTPUTS) : [];
  for (const name of outputs.filter((name) => name.endsWith(".rdat")))
    await reading(`${BAM_OUTPUTS}/${name}`);
} finally {
  await browser.close();
  site.close();
}
