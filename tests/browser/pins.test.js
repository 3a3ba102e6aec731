// Pins that can be trusted.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { byBothHands, fields, isInView, named } from "./hands.js";
import { answered, downloaded, holdableWorkers, pageTest, shows, text, turnTo } from "./support.js";

const GAG = { hash: "#stock=gag&view=what-if&trials=40&rule=catch&catch=300", opensOn: "Gag" };
const LANDINGS = "Yearly landings";

async function pinned(page) {
  await answered(page);
  return page.locator("#pins li > :nth-child(2)").allTextContents();
}
const amounts = async (page) => (await pinned(page)).map((name) => name.match(/\d+/)[0]);

async function visit(page, stock, name) {
  await page.getByLabel("Stock", { exact: true }).selectOption(stock);
  await shows(page, name);
}

byBothHands(
  "a number that is typed without Enter is the one pinned, and the pin shows where it went",
  async (page, hand) => {
    for (const amount of [200, 250]) {
      await hand.type(LANDINGS, amount);
      await hand.press(named(page, "Pin this option"));
    }
    assert.deepEqual(await amounts(page), ["200", "250"]);
    await hand.press(named(page, "Pinned as B"));
    assert.ok(await isInView(page.locator("#pins li").last()));

    await hand.type(LANDINGS, 275);
    const packed = await downloaded(page, () => hand.press(named(page, "Pack into one file")));
    assert.match(readFileSync(packed, "utf8"), /"start":"[^"]*catch=275/);
    await hand.type(LANDINGS, 225);
    await hand.press(page.getByRole("link", { name: "Status" }));
    await page.locator(".status").waitFor();
    assert.equal((await fields(page)).get("catch"), "225");
  },
  GAG,
);

byBothHands(
  "a pin that is made before its answer has come is of what the controls show",
  async (page, hand) => {
    await page.evaluate(() => (window.held = []));
    await hand.type(LANDINGS, 200);
    await hand.press(named(page, "Pin this option"));
    await hand.type(LANDINGS, 100);
    await hand.press(named(page, "Pin this option"));
    assert.match(await text(page, ".mark"), /Land 300 /);
    assert.equal(await text(page, "#pin"), "Pinned as B");
    await page.evaluate(() => {
      const posts = window.held;
      window.held = null;
      for (const post of posts) post();
    });
    assert.deepEqual(await amounts(page), ["200", "100"]);
    assert.equal(await text(page, "#pin"), "Pinned as B");
  },
  {
    ...GAG,
    prepare: holdableWorkers,
  },
);

byBothHands(
  "a number out of range keeps the last good one, and says why",
  async (page, hand) => {
    const before = await text(page, ".headline");
    for (const [label, typed, rule] of [
      [LANDINGS, "-5", /^-5 was not used.*must be a number from 0 to .*stays at 300\.$/],
      [LANDINGS, "1e", /^That was not used/],
      ["Target year", "2040.5", /must be a whole number from 20\d\d to \d{4}/],
    ]) {
      const box = page.getByLabel(`${label}, exactly`);
      const good = await box.inputValue();
      await hand.type(label, typed);
      await (hand.isTouch ? hand.press(page.locator("#pin")) : page.keyboard.press("Enter"));
      assert.match(
        await page.locator(".control", { has: box }).getByRole("alert").textContent(),
        rule,
      );
      assert.equal(await box.inputValue(), good);
    }
    assert.deepEqual(await pinned(page), []);
    assert.equal((await fields(page)).get("catch"), "300");
    assert.equal(await text(page, ".headline"), before);
    // The slider's end is not the limit of what may be typed.
    await hand.type(LANDINGS, "9000\n");
    await page.locator(".mark", { hasText: "Land 9,000 " }).waitFor();
  },
  GAG,
);

byBothHands(
  "pins from a link, and one brought back by Back, survive a visit to another stock",
  async (page, hand) => {
    await visit(page, "red-grouper", "Red grouper");
    assert.deepEqual(await pinned(page), []);
    await visit(page, "gag", "Gag");
    assert.deepEqual(await amounts(page), ["100", "200"]);

    await hand.press(named(page, "Remove option A"));
    assert.deepEqual(await amounts(page), ["200"]);
    await page.goBack();
    await page.locator("#pins li").nth(1).waitFor();
    await visit(page, "red-grouper", "Red grouper");
    await page.reload();
    await visit(page, "gag", "Gag");
    assert.deepEqual(await amounts(page), ["100", "200"]);
  },
  { ...GAG, hash: "#stock=gag&view=what-if&trials=0&pin=catch%3D100&pin=catch%3D200" },
);

byBothHands(
  "a reopened packed file has the pins as the room left them",
  async (page, hand) => {
    const file = pathToFileURL(await downloaded(page, "Pack into one file")).href;
    await page.goto(file);
    await answered(page);
    await hand.type(LANDINGS, 250);
    await hand.press(named(page, "Pin this option"));
    await hand.press(named(page, "Remove option A"));
    await answered(page);
    await page.goto("about:blank");
    await page.goto(file);
    assert.deepEqual(await amounts(page), ["200", "250"]);
  },
  { ...GAG, hash: "#stock=gag&view=what-if&trials=0&catch=300&pin=catch%3D100&pin=catch%3D200" },
);

byBothHands(
  "with no refits asked for, an answer that needs them says so and offers them",
  async (page, hand) => {
    // A production model has no projection at all without refits.
    await page.setInputFiles("#file-picker", "stocks/red-grouper/production.inp");
    await shows(page, "Red grouper");
    await turnTo(page, "What if");
    assert.equal(await text(page, ".headline"), "This needs refits");
    await hand.press(named(page, "Run the refits"));
    await page.locator("#board[data-state=final] .stage canvas[width]").first().waitFor();
    assert.ok(await named(page, "Run the refits").isHidden());
  },
);

pageTest(
  "where the history takes only 100 changes in 10 seconds, the address and a slider agree after 120 steps",
  async (page) => {
    const slider = page.getByRole("slider", { name: LANDINGS });
    const [from, step] = await slider.evaluate(({ value, step }) => [Number(value), Number(step)]);
    await slider.focus();
    for (let presses = 0; presses < 120; presses++) await page.keyboard.press("ArrowRight");
    const last = String(from + 120 * step);
    await page.waitForURL((url) => new URLSearchParams(url.hash).get("catch") === last);
    await answered(page);
    assert.equal(await slider.inputValue(), last);
    assert.ok(await page.evaluate(() => window.changes.length < 100));
  },
  {
    ...GAG,
    prepare: (page) =>
      page.addInitScript(() => {
        window.changes = [];
        for (const method of ["pushState", "replaceState"])
          history[method] = (...values) => {
            window.changes = window.changes.filter((time) => Date.now() - time < 10_000);
            if (window.changes.push(Date.now()) > 100) throw new DOMException("", "SecurityError");
            History.prototype[method].apply(history, values);
          };
      }),
  },
);
