// The ensemble and the projections on the page.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  downloaded,
  drop,
  newFolder,
  otolith,
  ownTables,
  pageTest,
  settled,
  shows,
  simulatedFolder,
  siteUrl,
  tablesIn,
  trace,
} from "./support.js";

const BLUE = [0x14, 0x60, 0x8f];
const text = (page, selector) => page.locator(selector).textContent();

async function visit(page, change) {
  const fields = new URLSearchParams({
    ...Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1))),
    ...change,
  });
  await page.evaluate(
    (hash) =>
      new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        location.hash = hash;
      }),
    String(fields),
  );
  await settled(page);
}

pageTest(
  "refits start unasked, fill in as they arrive, and can be stopped and extended",
  async (page) => {
    await page.locator("#run progress").waitFor();
    await page.selectOption("#trials", "4000");
    await page.locator(".sentence", { hasText: "chance" }).waitFor();
    const early = await text(page, ".caveat");
    await page.locator(".caveat", { hasNotText: early }).waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await page.waitForURL((url) => !url.hash.includes("trials=4000"));
    await settled(page);
    const done = Number(await page.inputValue("#trials"));
    assert.ok(done > 20 && done < 4000);
    assert.match(
      (await text(page, "#uncertainty")).replaceAll(",", ""),
      new RegExp(`refitted ${done} times`),
    );
    assert.match(await text(page, "#chart-phase figcaption"), /small dots/);
    await visit(page, { trials: done + 7 });
    assert.match(
      (await text(page, "#uncertainty")).replaceAll(",", ""),
      new RegExp(`refitted ${done + 7} times`),
    );
  },
  { hash: "" },
);

pageTest(
  "the workers' ensemble is the command line's, and either opens the other's file",
  async (page) => {
    const nativeFile = join(newFolder(), "native.json");
    otolith("ensemble", simulatedFolder, "--trials", "30", "--seed", "9", "--save", nativeFile);
    await drop(page, tablesIn(simulatedFolder));
    await page.locator(".badge", { hasText: "Your tables" }).waitFor();
    await visit(page, { trials: 12, seed: 9 });
    await visit(page, { trials: 30 });
    assert.equal(
      readFileSync(await downloaded(page, "Save these refits"), "utf8"),
      readFileSync(nativeFile, "utf8"),
    );
    const { scenarios } = JSON.parse(
      otolith("project", simulatedFolder, "--open", nativeFile, "--json"),
    );
    const chances = readFileSync(
      await downloaded(page, "Download CSV: Chance that the stock is rebuilt"),
      "utf8",
    )
      .trim()
      .split("\n")
      .slice(1);
    assert.deepEqual(
      chances.map((row) => Number(row.split(",")[1])),
      scenarios[0].p_rebuilt.map((share) => 100 * share),
    );

    const before = await text(page, "#uncertainty table");
    await visit(page, { trials: 0, seed: 1 });
    await page.setInputFiles("#refits-picker", nativeFile);
    await page.waitForURL(/trials=30&seed=9/);
    await settled(page);
    assert.equal(await text(page, "#uncertainty table"), before);

    writeFileSync(
      nativeFile,
      readFileSync(nativeFile, "utf8").replace('"version":1', '"version":2'),
    );
    await page.setInputFiles("#refits-picker", nativeFile);
    await page.locator("#problems", { hasText: "from a newer Otolith" }).waitFor();
    await settled(page);
    assert.equal(await text(page, "#uncertainty table"), before);
  },
);

pageTest(
  "a scenario continues the charts as a fan, and a link reproduces it",
  async (page) => {
    await settled(page);
    const lastHeight = async () =>
      (await trace(page, "spawning-stock", BLUE)).findLast((height) => height !== null);
    const current = await lastHeight();
    await page.selectOption("#scenario", "No fishing");
    await page.locator("#projection h2", { hasText: "What follows: No fishing" }).waitFor();
    await settled(page);
    assert.ok((await lastHeight()) > current + 0.2);
    await page.locator("#chart-spawning-stock canvas").press("End");
    assert.equal(await page.locator("#chart-spawning-stock dd").first().textContent(), "2044");
    const words = await text(page, "#projection .words");
    assert.match(words, /even chance of being rebuilt by 20\d\d/);

    await page.reload();
    await page.locator("#projection").waitFor();
    await settled(page);
    assert.equal(await text(page, "#projection .words"), words);
    await page.selectOption("#scenario", "No projection");
    await page.locator("#projection").waitFor({ state: "hidden" });
  },
  { hash: "#trials=40" },
);

pageTest(
  "a faulty or absent uncertainty table is said so, and the fit stands",
  async (page) => {
    await drop(page, ownTables(["uncertainty.csv", "uniform", "unifrom"]));
    await shows(page, "Own stock");
    assert.match(await text(page, "#notes"), /uncertainty.csv, row 2, column distribution/);
    assert.ok(await page.locator("#run").isHidden());
    await drop(
      page,
      ownTables(["stock.csv", "Own stock", "Other"]).filter(
        ({ name }) => name !== "uncertainty.csv",
      ),
    );
    await shows(page, "Other");
    await settled(page);
    assert.match(await text(page, "#uncertainty"), /only the data were bootstrapped/);
  },
  { hash: "#trials=25" },
);

pageTest("a job that crashes its worker costs only itself", async (page) => {
  const results = await page.evaluate(async (site) => {
    const [{ runJobs }, { compileEngine }] = await Promise.all(
      ["pool", "engine"].map((name) => import(`${site}js/${name}.js`)),
    );
    const results = [];
    await runJobs({
      module: await compileEngine(),
      // A stand-in for the worker's side, which like it answers in order and dies with a job.
      prepare: async (worker) => {
        let isDead = false;
        worker.call = async (_, index) => {
          isDead ||= index === 4;
          if (isDead) throw new Error("unreachable");
          return `job ${index}`;
        };
      },
      from: 0,
      until: 12,
      onResult: (index, result) => results.push([index, result]),
      signal: new AbortController().signal,
    });
    return results.sort(([a], [b]) => a - b);
  }, siteUrl);
  assert.deepEqual(
    results,
    Array.from({ length: 12 }, (_, index) => [index, index === 4 ? null : `job ${index}`]),
  );
});
