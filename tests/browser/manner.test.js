// Charts, terms and access for every reader.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { downloaded, pageTest, ratios, trace } from "./support.js";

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
    await page.waitForFunction(() => {
      const canvas = document.querySelector("canvas");
      return canvas.width < 1200 && canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0] < 50;
    });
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
  assert.match(await page.locator("#announcement").textContent(), /^Year 2023, Times the target/);
  assert.match(await canvas.getAttribute("aria-label"), /times its target in 1980/);
});

pageTest(
  "every term explains itself on a tap",
  async (page) => {
    await page.getByText("Targets and limits").tap();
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
