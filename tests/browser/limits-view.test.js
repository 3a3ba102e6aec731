// The Catch limits view: its table on a phone, on paper and on the clipboard, its pins, and the facts.

import assert from "node:assert/strict";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { PHONE, byBothHands, fields, isInView, named } from "./hands.js";
import { answered, downloaded, pageTest, settled, shows, text, turnTo } from "./support.js";

const GAG = { hash: "#stock=gag&view=catch-limits&trials=40", opensOn: "Gag" };
const P_STAR = "Chance of overfishing (P*)";

const cellsOf = (table) =>
  table.evaluate(({ rows }) =>
    [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent)),
  );
const limits = (page) => cellsOf(page.locator("#lead-tables table").first());

pageTest(
  "on a phone every number of the limits is whole, under its year",
  async (page) => {
    assert.ok(await isInView(page.locator(".glance table")));
    await page.getByRole("button", { name: "See the whole table" }).tap();
    await page.locator("#lead-tables .turned").first().waitFor();
    for (const holder of await page.locator("#lead-tables .numbers").all()) {
      assert.ok(await holder.evaluate((node) => node.scrollWidth <= node.clientWidth));
      const whole = await cellsOf(holder.locator(".for-print"));
      const blocks = await Promise.all((await holder.locator(".turned").all()).map(cellsOf));
      const years = blocks.flatMap((block) =>
        block[0].slice(1).map((_, at) => block.map((row) => row[at + 1])),
      );
      assert.deepEqual(years, whole.slice(1));
      assert.equal(years.length, 8);
    }
    const [glanced, [, first]] = [await cellsOf(page.locator(".glance table")), await limits(page)];
    assert.deepEqual(
      glanced.map((row) => row[1]),
      first,
    );
  },
  { ...GAG, ...PHONE, hash: `${GAG.hash}&abc=p_star&abc.years=8&abc.buffer=0.1` },
);

byBothHands(
  "the limits are copied as cells and as a table, and handed out with no pin",
  async (page, hand) => {
    const table = await limits(page);
    await hand.press(named(page, /^Copy table: Gag: OFL/));
    await page.getByText("Copied", { exact: true }).waitFor();
    const [plain, html] = await page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      return Promise.all(
        ["text/plain", "text/html"].map(async (type) => (await item.getType(type)).text()),
      );
    });
    const lines = plain.split("\n");
    assert.deepEqual(
      lines.slice(1, -1).map((line) => line.split("\t")),
      table,
    );
    assert.match(lines[0], /thousand lb/);
    assert.match(lines.at(-1), /^Gag\..*Not current advice.*P\* of 40%/);
    assert.equal(html.match(/<tr/g).length, table.length);

    const file = await downloaded(page, () => hand.press(named(page, "Download a handout of it")));
    assert.equal(basename(file), "gag-catch-limits-handout.html");
    await page.goto(pathToFileURL(file).href);
    assert.deepEqual(await cellsOf(page.locator("table").first()), table);
  },
  { ...GAG, permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest(
  "the view prints on one page, with its table and whose it is, and no controls",
  async (page) => {
    await page.emulateMedia({ media: "print" });
    await page.locator("#lead-tables table").first().waitFor();
    for (const part of ["#lead-tables table", ".introduction .standing", ".mark"])
      assert.ok(await page.locator(part).first().isVisible(), part);
    assert.equal(await page.locator(":is(button, input, select, .turned):visible").count(), 0);
    for (const format of ["Letter", "A4"])
      assert.equal(String(await page.pdf({ format })).match(/\/Type \/Page\b/g).length, 1);
  },
  { ...GAG, ...PHONE, colorScheme: "dark" },
);

byBothHands(
  "the two kinds of pin share one list, and each is shown in its own view",
  async (page, hand) => {
    await hand.type(P_STAR, 30);
    await hand.press(named(page, "Pin this option"));
    await answered(page);
    const table = await limits(page);
    await hand.type(P_STAR, 45);
    await hand.press(page.getByRole("link", { name: "What if", exact: true }));
    await page.getByText("What if we set").waitFor();
    await hand.press(named(page, "Pin this option"));
    await answered(page);
    const pins = (await fields(page))
      .getAll("pin")
      .map((pin) => [...new URLSearchParams(pin).keys()]);
    assert.ok(
      pins[0].every((key) => key.startsWith("abc")),
      pins[0].join(),
    );
    assert.ok(pins[1].includes("plan") && !pins[1].some((key) => /^(abc|season)/.test(key)));
    assert.match(await text(page, "#pins"), /P\* of 30%.*\(in Catch limits\)/);

    await hand.press(named(page, "Show option A"));
    await page.locator(".mark", { hasText: "P* of 30%" }).waitFor();
    await answered(page);
    assert.deepEqual(await limits(page), table);
    assert.equal(await text(page, "#pin"), "Pinned as A");
  },
  { ...GAG, hash: `${GAG.hash}&season.days.recreational=200` },
);

pageTest(
  "a move from a released link keeps the link's meaning",
  async (page) => {
    const before = [await text(page, ".headline"), await text(page, ".mark")];
    const box = page.getByLabel("Yearly landings, exactly");
    for (const amount of ["200", "300"]) {
      await box.fill(amount);
      await box.press("Enter");
      await answered(page);
    }
    assert.deepEqual([await text(page, ".headline"), await text(page, ".mark")], before);
    assert.equal((await fields(page)).get("plan"), "catch");
  },
  { ...GAG, hash: "#stock=gag&view=what-if&trials=40&catch=300" },
);

// The amounts are made up.
const SINCE =
  "fleet,year,kind,value,unit,cv\n,2020,landings,400,1000 lb,\n,2021,landings,350,1000 lb,\n";

byBothHands(
  "the years since the assessment reach Status, and stay with their stock",
  async (page, hand) => {
    await settled(page);
    const now = await text(page, "#now");
    assert.match(now, /^Where the stock probably is now/);
    for (const [stock, name, isGiven] of [
      ["red-grouper", "Red grouper", false],
      ["gag", "Gag", true],
    ]) {
      await page.getByLabel("Stock", { exact: true }).selectOption(stock);
      await shows(page, name);
      assert.equal(await page.locator("#facts").isVisible(), isGiven);
    }
    await page.goto(page.url().replace(/#.*/, "#stock=gag&trials=40"));
    await page.reload();
    await settled(page);
    assert.equal(await text(page, "#now"), now);

    await hand.press(page.locator("#now").getByRole("link"));
    await page.locator("#years-since[open]", { hasText: "2 figures given" }).waitFor();
    await turnTo(page, "What if");
    await hand.press(named(page, "Recruitment stays low", "checkbox"), "Space");
    await hand.press(named(page, "Back to the base"));
    assert.equal((await fields(page)).get("since"), SINCE);
  },
  { ...GAG, hash: `#stock=gag&trials=40&since=${encodeURIComponent(SINCE)}` },
);
