// The ensemble and the projections on the page.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { join } from "node:path";
import { runJobs } from "../../www/js/pool.js";
import {
  answered,
  downloaded,
  drop,
  newFolder,
  otolith,
  ownTables,
  pageTest,
  settled,
  shows,
  simulatedFolder,
  tablesIn,
  text,
  trace,
  turnTo,
} from "./support.js";

const BLUE = [0x14, 0x60, 0x8f];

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
  { hash: "#stock=simulated" },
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
      otolith("project", simulatedFolder, "--open", nativeFile, "--replicates", "2000", "--json"),
    );
    await turnTo(page, "What if");
    await page.getByLabel("Set scenarios").check();
    await answered(page);
    const chances = readFileSync(
      await downloaded(page, "Download CSV: Chance that the stock is rebuilt"),
      "utf8",
    )
      .trim()
      .split("\n")
      .slice(1);
    assert.deepEqual(
      chances.slice(0, scenarios[0].year.length).map((row) => Number(row.split(",")[1])),
      scenarios[0].p_rebuilt.map((share) => 100 * share),
    );

    await turnTo(page, "Status");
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
  "an address that names a scenario alone shows it, as a fan that continues the history",
  async (page) => {
    const lastHeight = async () =>
      (await trace(page, "spawning-stock", BLUE)).findLast((height) => height !== null);
    assert.match(await text(page, ".mark"), /No fishing/);
    assert.match(await text(page, ".headline"), /chance of being rebuilt by 20\d\d/);
    const unfished = await lastHeight();
    await page.getByLabel("Scenario", { exact: true }).selectOption({ index: 0 });
    await answered(page);
    assert.ok((await lastHeight()) < unfished - 0.2);
    await page.locator("#chart-spawning-stock canvas").press("Home");
    assert.equal(await page.locator("#chart-spawning-stock dd").first().textContent(), "1980");
    await page.locator("#chart-spawning-stock canvas").press("End");
    assert.equal(await page.locator("#chart-spawning-stock dd").first().textContent(), "2054");
  },
  { hash: "#stock=simulated&trials=40&scenario=No+fishing" },
);

pageTest(
  "a bundled stock comes with its refits, which the tab recomputes to the same result",
  async (page) => {
    assert.match(
      await text(page, "#stock .standing"),
      /SEDAR 71.*2019.*stand-in.*Not current advice/,
    );
    assert.match(
      await text(page, "#chapter-published"),
      /Long-run landings at the limit \(thousand lb, gutted\)1,4551,4\d\d/,
    );
    const first = await text(page, "#view");
    await settled(page);
    assert.equal(await text(page, "#view"), first);
    assert.match(first, /refitted 1,000 times/);
    await visit(page, { trials: 60 });
    const carried = await text(page, "#uncertainty table");
    await page.getByRole("button", { name: "Recompute them here" }).click();
    await page.locator("#run progress").waitFor();
    await page.locator("#run", { hasText: "with the same result" }).waitFor({ timeout: 90_000 });
    assert.equal(await text(page, "#uncertainty table"), carried);
  },
  { hash: "#stock=gag", opensOn: "Gag" },
);

pageTest(
  "a faulty or absent uncertainty table is said so, and the fit stands",
  async (page) => {
    await drop(page, ownTables(["uncertainty.csv", "uniform", "unifrom"]));
    await shows(page, "Own stock");
    assert.ok(await page.locator("#run").isHidden());
    await turnTo(page, "What if");
    assert.match(await text(page, "#board"), /uncertainty.csv, row 2, column distribution/);
    await drop(
      page,
      ownTables(["stock.csv", "Own stock", "Other"]).filter(
        ({ name }) => name !== "uncertainty.csv",
      ),
    );
    await shows(page, "Other");
    await visit(page, { trials: 25 });
    assert.match(await text(page, "#uncertainty"), /only the data were bootstrapped/);
  },
  { hash: "#trials=25" },
);

test("a job that crashes its worker costs only itself", async () => {
  // Like a worker, it answers in order and dies with a job.
  const hire = () => {
    let isDead = false;
    const call = async (_, index) => {
      isDead ||= index === 4;
      if (isDead) throw new Error("unreachable");
      return `job ${index}`;
    };
    return { call, end() {} };
  };
  const results = [];
  const onResult = (index, result) => results.push([index, result]);
  await runJobs({
    hire,
    prepare: async () => {},
    from: 0,
    until: 12,
    onResult,
    signal: new AbortController().signal,
  });
  assert.deepEqual(
    results.sort(([a], [b]) => a - b),
    Array.from({ length: 12 }, (_, index) => [index, index === 4 ? null : `job ${index}`]),
  );
});
