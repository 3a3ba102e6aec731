// The answer first: on a phone, on a desktop, and in front of a room.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { PHONE, byBothHands, isInView, named } from "./hands.js";
import { answered, downloaded, pageTest, settled, turnTo } from "./support.js";

const STOCKS = readdirSync("stocks", { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
const ROOM = { viewport: { width: 1024, height: 768 } };
const CHANGES =
  "rule=catch&catch=200&start=2024&phase=3&share.commercial=0.3&size=700&release=0.2&discarded=0.5&low_recruitment=yes";

const extent = (page) =>
  page.evaluate(() => [
    document.documentElement.scrollWidth,
    document.documentElement.scrollHeight,
  ]);

/** Those that scroll inside themselves. */
const scrollers = (locator) =>
  locator.evaluate((root) =>
    [root, ...root.querySelectorAll("*")]
      .filter((node) => /auto|scroll/.test(getComputedStyle(node).overflow))
      .filter(
        (node) => node.scrollHeight > node.clientHeight + 1 || node.scrollWidth > node.clientWidth,
      )
      .map((node) => node.ariaLabel ?? node.className),
  );

for (const stock of STOCKS) {
  pageTest(
    `${stock} opens on a phone with its answer and its chart, in at most four screens`,
    async (page) => {
      const { width, height } = PHONE.viewport;
      for (const view of ["Status", "What if", "Catch limits"]) {
        await turnTo(page, view);
        await settled(page);
        const [across, down] = await extent(page);
        assert.ok(across === width && down <= 4 * height, `${view} is ${across} by ${down}`);
        assert.ok(await isInView(page.locator(".headline")), view);
        const { y } = await page.locator("#view :is(canvas, table)").first().boundingBox();
        assert.ok(y < height - 60, `${view}'s chart starts at ${y}`);
        assert.ok(await page.locator(".opener").isHidden());

        await page.evaluate(() =>
          document.querySelectorAll("#view .fold").forEach((fold) => (fold.open = true)),
        );
        await page.locator(".fold canvas").first().waitFor();
        assert.equal((await extent(page))[0], width, `${view}, opened`);
      }
    },
    { ...PHONE, hash: `#stock=${stock}`, opensOn: /\d{4}/ },
  );
}

for (const [view, fields] of [
  ["what-if", CHANGES],
  ["catch-limits", ""],
  ["assumptions", ""],
]) {
  byBothHands(
    `in ${view} on a phone, the answer and its chart are in view with every control`,
    async (page, hand) => {
      const controls = await page
        .locator(".panel :is(select, [type=range], [type=checkbox], :checked[type=radio])")
        .all();
      assert.ok(controls.length > 5);
      for (const control of controls) {
        await hand.unfold(control);
        if (hand.isTouch) await control.tap({ trial: true });
        else await hand.press(control, "Shift");
        for (const part of [
          control,
          page.locator(".headline"),
          page.locator(".stage :is(canvas, table)"),
        ])
          assert.ok(await isInView(part), `${part} with ${control}`);
      }
      const slider = page.getByRole("slider").last();
      await hand.press(slider, "ArrowRight");
      const before = await slider.boundingBox();
      await answered(page);
      assert.ok(Math.abs((await slider.boundingBox()).y - before.y) < 2, "the slider moved");
    },
    {
      viewport: PHONE.viewport,
      hash: `#stock=gag&view=${view}&trials=40&${fields}`,
      opensOn: "Gag",
    },
  );
}

pageTest(
  "on a desktop no control is below an inner scroll",
  async (page) => {
    for (const summary of await page.locator(".group > summary").all()) await summary.click();
    assert.deepEqual(await scrollers(page.locator(".controls")), []);
    const last = page.locator(".panel input").last();
    await last.scrollIntoViewIfNeeded();
    assert.ok((await isInView(last)) && (await isInView(page.locator(".stage canvas").first())));
  },
  { hash: `#stock=gag&view=what-if&trials=40&${CHANGES}`, opensOn: "Gag" },
);

byBothHands(
  "a chart's downloads are in one menu, and are named for the stock and the view",
  async (page, hand) => {
    const save = named(page, /^Download CSV: Spawning stock/).first();
    assert.ok(await save.isHidden());
    const file = () => downloaded(page, () => hand.press(save)).then(basename);
    assert.equal(await file(), "red-grouper-status-spawning-stock.csv");
    assert.ok(await save.isHidden());
    await turnTo(page, "What if");
    assert.equal(await file(), "red-grouper-what-if-spawning-stock.csv");
  },
  { hash: "#stock=red-grouper&trials=40", opensOn: "Red grouper" },
);

byBothHands(
  "each verdict and each answer opens into its reasons, beside it",
  async (page, hand) => {
    for (const [view, count] of [
      ["Status", 2],
      ["What if", 1],
    ]) {
      await turnTo(page, view);
      const buttons = await page.getByRole("button", { name: /^Why\?/ }).all();
      assert.equal(buttons.length, count);
      for (const button of buttons) {
        const panel = page.locator(`#${await button.getAttribute("aria-controls")}`);
        assert.ok(await panel.isHidden());
        await hand.press(button);
        assert.ok(await isInView(panel.locator("p").first()));
        await panel.locator("canvas[width]").first().waitFor();
        await hand.press(panel.getByRole("button", { name: "Close" }));
        assert.ok(await panel.isHidden());
      }
    }
  },
  { hash: "#stock=gag&trials=40", opensOn: "Gag" },
);

for (const stock of STOCKS) {
  pageTest(
    `presenting ${stock} at 1024 x 768, Status shows both charts whole`,
    async (page) => {
      await settled(page);
      const charts = await page.locator(".ratio canvas").all();
      assert.equal(charts.length, 2);
      for (const chart of charts)
        assert.ok((await isInView(chart)) && (await chart.boundingBox()).height > 200);
    },
    { ...ROOM, hash: `#stock=${stock}&present=yes`, opensOn: /\d{4}/ },
  );
}

pageTest(
  "presenting at 1024 x 768, many changes leave the year axis on the screen, and no pinned number is cut",
  async (page) => {
    await settled(page);
    await answered(page);
    for (const chart of await page.locator(".stage canvas").all())
      assert.ok((await isInView(chart)) && (await chart.boundingBox()).height > 200);
    const table = page.locator("#chapter-options .numbers").first();
    for (const viewport of [ROOM.viewport, { width: 860, height: 768 }, PHONE.viewport]) {
      await page.setViewportSize(viewport);
      await page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
      assert.deepEqual(await scrollers(table), []);
      assert.equal((await extent(page))[0], viewport.width);
    }
    // Safari before 17.4 drops a label that has an alternative text after it.
    const [label, column] = await table
      .locator("tbody td")
      .first()
      .evaluate((cell) => [getComputedStyle(cell, "::before").content, cell.dataset.column]);
    assert.equal(label, JSON.stringify(column));
  },
  {
    ...ROOM,
    hash: `#stock=gag&view=what-if&present=yes&trials=40&set.natural_mortality=0.2&${CHANGES}&pin=${encodeURIComponent(CHANGES)}&pin=rule%3Dclosure`,
    opensOn: "Gag",
  },
);
