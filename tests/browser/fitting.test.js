// Opening tables, and what the page then says.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  agencyFolder,
  answered,
  downloaded,
  drop,
  otolith,
  ownTables,
  pageTest,
  ratios,
  settled,
  shows,
  simulatedFolder,
  tablesIn,
  text,
  trace,
  turnTo,
} from "./support.js";

const [BLUE, ORANGE] = [
  [0x14, 0x60, 0x8f],
  [0xb8, 0x4a, 0x0c],
];

function correlation(a, b) {
  const centred = (values) =>
    values.map((value) => value - values.reduce((sum, each) => sum + each) / values.length);
  const dot = (x, y) => x.reduce((sum, value, index) => sum + value * y[index], 0);
  const [x, y] = [centred(a), centred(b)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** The line in this colour crosses the canvas unbroken, and has the shape of the series. */
async function assertCurve(page, chart, colour, series) {
  const heights = await trace(page, chart, colour);
  const canvas = page.locator(`#chart-${chart} canvas`);
  const scale = heights.length / (await canvas.boundingBox()).width;
  const columnAt = async (key) => {
    await canvas.press(key);
    return (
      scale *
      (await page.locator(`#chart-${chart} .spot`).evaluate((spot) => parseFloat(spot.style.left)))
    );
  };
  const [first, last] = [await columnAt("Home"), await columnAt("End")];
  // The line's ends are left out: one is clipped, and the other is under a dot.
  const inner = series.slice(1, -2);
  const column = (index) =>
    Math.round(first + ((index + 1) * (last - first)) / (series.length - 1));
  assert.ok(last - first > 0.7 * heights.length);
  assert.ok(
    !heights.slice(column(0), column(inner.length - 1)).includes(null),
    `${chart} is broken`,
  );
  assert.ok(
    correlation(
      inner.map((_, index) => heights[column(index)]),
      inner,
    ) > 0.99,
    `${chart} has another shape`,
  );
}

pageTest("the teaching example is labelled as simulated", async (page) => {
  assert.equal(await page.locator(".badge").textContent(), "Simulated stock");
  assert.match(
    await page.locator(".sentence").textContent(),
    /^In 2024 the spawning stock was \d+% of its target/,
  );
  assert.equal(await page.locator("canvas:visible").count(), 2);
  const before = await page.locator(".sentence").textContent();
  await page.getByRole("button", { name: "Simulate another" }).click();
  await page.waitForURL(/stock=simulated-\d+/);
  await page.locator(".sentence", { hasNotText: before }).waitFor();
});

pageTest("gag's dropped tables give 0.15 and 2.15, with both curves", async (page, context) => {
  const folder = agencyFolder(context, "gag");
  if (!folder) return;
  await drop(page, tablesIn(folder));
  await shows(page, "South Atlantic gag");
  assert.deepEqual(await ratios(page), ["0.15", "2.15"]);
  assert.equal(
    await page.locator(".headline").textContent(),
    "In 2019 the stock was overfished, and overfishing was occurring",
  );
  assert.match(await page.locator(".benchmarks").textContent(), /MSY1,455± 35thousand lb, gutted/);
  const { series } = JSON.parse(readFileSync(`${folder}/../../expected/gag.json`));
  await assertCurve(page, "spawning-stock", BLUE, series.ssb);
  await assertCurve(page, "fishing-pressure", ORANGE, series.f);
});

pageTest("the browser's fit is the command line's, to the last bit", async (page) => {
  const native = otolith("fit", simulatedFolder, "--json");
  const inBrowser = await page.evaluate(async (tables) => {
    const engine = await import(new URL("otolith.js", location.href).href);
    await engine.default();
    const files = tables.map(({ name, text }) => ({ name, bytes: new TextEncoder().encode(text) }));
    return new engine.Session({ files }, () => {}).json();
  }, tablesIn(simulatedFolder));
  assert.equal(inBrowser, native);

  await page.setInputFiles("#folder-picker", simulatedFolder);
  await page.locator(".badge", { hasText: "Your tables" }).waitFor();
  await shows(page, "Simulated reef fish");
  const { series, status } = JSON.parse(native);
  assert.deepEqual(await ratios(page), [status.ssb_ratio.toFixed(2), status.f_ratio.toFixed(2)]);
  await assertCurve(page, "spawning-stock", BLUE, series.ssb);
  await assertCurve(page, "fishing-pressure", ORANGE, series.f);
});

pageTest("a bad cell is located, and the open stock stays open", async (page) => {
  await drop(page, ownTables());
  await shows(page, "Own stock");
  const [before, address] = [await ratios(page), page.url()];
  await drop(
    page,
    ownTables(
      ["removals.csv", /(commercial,1992),[\d.]+/, '$1,"1,2O3"'],
      ["fleets.csv", "1000 lb", "stone"],
    ),
  );
  await page.getByRole("alert").waitFor();
  const problems = await page.locator("#problem-list li").allTextContents();
  assert.equal(problems.length, 2);
  assert.ok(problems.includes('removals.csv, row 14, column value: "1,2O3" is not a number'));
  await shows(page, "Own stock");
  assert.deepEqual([await ratios(page), page.url()], [before, address]);
});

pageTest("the example tables download as a zip that opens to the same fit", async (page) => {
  const before = await ratios(page);
  await turnTo(page, "Data");
  await page.setInputFiles("#file-picker", await downloaded(page, "Download example tables"));
  await page.locator(".badge", { hasText: "Your tables" }).waitFor();
  assert.deepEqual(await ratios(page), before);
  const results = readFileSync(await downloaded(page, "Download all results"), "latin1");
  assert.ok(results.startsWith("PK") && results.includes("time_series.csv"));
});

pageTest("defaults are listed, and a fit that did not converge says so", async (page) => {
  await drop(
    page,
    ownTables().filter(({ name }) => name !== "series.csv"),
  );
  await shows(page, "Own stock");
  await page.getByRole("link", { name: /defaults? chosen/ }).click();
  assert.match(await text(page, "#chapter-defaults"), /index\.survey: measurenumbers/);

  await drop(
    page,
    ownTables(
      ["age_compositions.csv", /^survey.*\n/gm, ""],
      ["selectivity.csv", "survey,logistic,,", "survey,logistic,1,"],
      ["parameters.csv", /(selectivity\.survey\.a50).*/, "$1,1,yes,-3,5,,,"],
    ),
  );
  await page.locator(".headline", { hasText: "The fit did not converge" }).waitFor();
  assert.match(
    await page.locator("#warnings").textContent(),
    /cannot determine .*selectivity\.survey\.a50/,
  );
  assert.deepEqual(await page.locator(".verdict").allTextContents(), [
    "Not converged",
    "Not converged",
  ]);
});

pageTest(
  "a long fit shows progress, leaves the page usable, and can be cancelled",
  async (page) => {
    const folder = `${simulatedFolder}-long`;
    otolith("simulate", "--seed", "1", "--years", "600", "--fleets", "6", "--out", folder);
    const before = await ratios(page);
    await drop(page, tablesIn(folder));
    await page.locator("#progress", { hasText: /Fitting.*evaluations/ }).waitFor();
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.locator("#progress").waitFor({ state: "hidden" });
    assert.deepEqual(await ratios(page), before);
    await drop(page, ownTables());
    await shows(page, "Own stock");
  },
);

pageTest("a fit that crashes gives a message, and the next fit works", async (page) => {
  await settled(page);
  // The newest worker is the one that waits for the next fit.
  await page
    .workers()
    .at(-1)
    .evaluate(() => {
      const post = self.postMessage;
      self.postMessage = () => post({ failure: "out of memory", isFatal: true });
    });
  await drop(page, ownTables());
  await page.locator("#problems", { hasText: "out of memory" }).waitFor();
  await shows(page, "Simulated reef fish");
  await drop(page, ownTables());
  await shows(page, "Own stock");
});

pageTest("a worker that dies gives a message, and the stock can be started again", async (page) => {
  await settled(page);
  await page.workers()[0].evaluate(() => {
    const post = self.postMessage;
    self.postMessage = () => post({ failure: "unreachable", isFatal: true });
  });
  await page.getByRole("link", { name: "Assumptions" }).click();
  await page.locator("#problems", { hasText: "The calculation stopped" }).waitFor();
  await page.getByRole("button", { name: "Start it again" }).click();
  await answered(page);
  assert.match(await text(page, ".sentence"), /^The spawning stock was 0\.\d+ times its target/);
});

pageTest("an ASPIC file opens as a stock, with its warning beside its status", async (page) => {
  await page.setInputFiles("#file-picker", "stocks/red-grouper/production.inp");
  await shows(page, "Red grouper");
  assert.deepEqual(await ratios(page), ["0.78", "1.90"]);
  assert.match(await text(page, "#stock"), /Some indices contradict each other/);
  await page.selectOption("#trials", "500");
  await settled(page);
  await turnTo(page, "What if");
  assert.match(await text(page, ".headline"), /ebuilt by 20\d\d/);
  await turnTo(page, "Fit");
  assert.match(await text(page, ".sentence"), /fit by least squares converged/);
});

pageTest("BAM's own output opens as a live stock, with the proof", async (page, context) => {
  if (!agencyFolder(context, "gag")) return;
  await page.setInputFiles("#file-picker", "../shared/bam/gag.rdat");
  await shows(page, "SA Gag Grouper");
  assert.deepEqual(await ratios(page), ["0.15", "2.15"]);
  assert.match(await text(page, "#stock"), /Is this BAM's model\?Passed/);
  await page.reload();
  await shows(page, "SA Gag Grouper");
});
