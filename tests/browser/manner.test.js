// Charts, terms and access for every reader.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { downloaded, drop, ownTables, pageTest, ratios, settled, shows, trace } from "./support.js";

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
]) {
  pageTest(
    `no accessibility violation or sideways scroll, ${colorScheme} at ${width} px`,
    async (page) => {
      const longName = `Own stock ${"x".repeat(80)}`;
      await drop(
        page,
        ownTables(
          ["stock.csv", "Own stock", longName],
          ["stock.csv", "recent_years,3\n", ""],
          ["parameters.csv", "survey.a50,3,yes,0.5", "survey.a50,3,yes,2.5"],
        ),
      );
      await shows(page, longName);
      await page.selectOption("#trials", "500");
      await page.locator("#projection").waitFor();
      await page.getByRole("button", { name: "Stop" }).click();
      await settled(page);
      await page
        .locator("details")
        .evaluateAll((all) => all.forEach((details) => (details.open = true)));
      await drop(page, [{ name: "removals.csv", text: "" }]);
      await page.getByRole("alert").waitFor();
      await page.locator(".term").first().focus();
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`),
        [],
      );
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}

pageTest(
  "charts have a pixel for each of a dense screen's, and follow size and scheme",
  async (page) => {
    const density = () =>
      page
        .locator("canvas")
        .first()
        .evaluate((canvas) => canvas.width / canvas.parentElement.clientWidth);
    assert.equal(await density(), 3);
    await page.setViewportSize({ width: 400, height: 800 });
    await page.emulateMedia({ colorScheme: "dark" });
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
    assert.equal(await density(), 3);
    assert.ok(
      (await trace(page, "spawning-stock", [0x6d, 0xb8, 0xe8])).filter(Boolean).length > 700,
    );
  },
  { deviceScaleFactor: 3 },
);

pageTest("a chart gives its values to the pointer and the keyboard", async (page) => {
  const [canvas, values] = [
    page.locator("#chart-spawning-stock canvas"),
    page.locator("#chart-spawning-stock dd"),
  ];
  await canvas.hover({ position: { x: 2, y: 100 } });
  assert.equal(await values.first().textContent(), "1980");
  await canvas.press("End");
  const [year, ratio] = await values.allTextContents();
  assert.equal(year, "2024");
  assert.ok(Math.abs(ratio - (await ratios(page))[0]) <= 0.0055);
  await canvas.press("ArrowLeft");
  assert.match(await page.getByRole("status").textContent(), /^Year 2023, SSB\/SSB_MSY/);
  assert.match(await canvas.getAttribute("aria-label"), /times its target in 1980/);
});

pageTest(
  "every term explains itself on a tap",
  async (page) => {
    const terms = await page.locator(".term").all();
    assert.ok(terms.length > 15);
    for (const term of terms) {
      await term.tap();
      assert.ok((await page.getByRole("tooltip").textContent()).length > 40);
      await page.keyboard.press("Escape");
      await page.getByRole("tooltip").waitFor({ state: "hidden" });
    }
  },
  { hasTouch: true },
);

pageTest("a chart downloads as PNG, SVG and CSV", async (page) => {
  const file = async (format) =>
    readFileSync(await downloaded(page, `Download ${format}: Fishing pressure over time`));
  const png = await file("PNG");
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 1760]);
  assert.match(String(await file("SVG")), /^<svg[^]*not a real stock/);
  const rows = String(await file("CSV"))
    .trim()
    .split("\n");
  assert.ok(
    rows.length === 46 && rows[0].startsWith("Year,F/F_MSY") && rows[1].startsWith("1980,"),
  );
});
