// The grid of the years since the assessment, in Catch limits.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { PHONE, byBothHands, fields, named } from "./hands.js";
import {
  answered,
  downloaded,
  drop,
  ownTables,
  holdableWorkers,
  pageTest,
  pasteInto,
  shows,
  text,
  turnTo,
} from "./support.js";

const GAG = { hash: "#stock=gag&view=catch-limits&trials=40", opensOn: "Gag" };
const HEADER = "fleet,year,kind,value,unit,cv";
const FIRST = "#updates-cells input";
const cell = (page, name) => page.getByRole("textbox", { name });
const click = (page, name) =>
  page.locator(".updates").getByRole("button", { name, exact: true }).click();
const unfold = (page) => page.locator("#years-since > summary").click();
const note = (page, year) =>
  page
    .locator("#updates-cells tr", { hasText: new RegExp(`^${year}`) })
    .locator(".note")
    .textContent();

/** The rows that the answer on the screen is of. */
async function given(page) {
  await answered(page);
  return (await fields(page)).get("since")?.trim().split("\n").slice(1);
}

byBothHands(
  "a catch counts without Enter, and its year is no longer assumed",
  async (page, hand) => {
    const limits = await text(page, "#lead-tables table >> nth=0");
    await hand.press(page.locator("#years-since > summary"));
    assert.match(await text(page, "#updates-cells thead"), /All landings2019: \d+/);
    assert.match(await note(page, 2020), /^Assumed: \d+ thousand lb/);
    await hand.press(cell(page, "2020, All landings"), "End");
    await page.keyboard.type("1,100");
    await page.waitForURL(/since=/);
    assert.deepEqual(await given(page), [",2020,landings,1100,1000 lb gutted,"]);
    assert.equal(await page.inputValue(FIRST), "1,100");
    assert.equal(await note(page, 2020), "");
    assert.match(await note(page, 2021), /^Assumed/);
    assert.notEqual(await text(page, "#lead-tables table >> nth=0"), limits);

    await page.keyboard.press("Enter");
    await page.keyboard.type("90");
    await hand.press(page.getByRole("navigation").getByRole("link", { name: "Status" }));
    await page.getByText("Where the stock probably is now").first().waitFor();
    assert.match((await fields(page)).get("since"), /,2021,landings,90,/);
  },
  GAG,
);

pageTest(
  "an answer that arrives leaves alone the cell that is being typed in",
  async (page) => {
    await unfold(page);
    await cell(page, "2020, All landings").fill("300");
    await page.evaluate(() => (window.held = []));
    await page.keyboard.press("Enter");
    await page.keyboard.type("25");
    await page.keyboard.press("ArrowLeft");
    const typing = await page.evaluateHandle(() => document.activeElement);
    const state = () =>
      typing.evaluate((box) => [
        box === document.activeElement,
        box.value,
        box.selectionStart,
        Math.round(box.getBoundingClientRect().top),
      ]);
    const before = await state();
    await page.evaluate(() => {
      const posts = window.held;
      window.held = null;
      for (const post of posts) post();
    });
    await page.waitForURL(/2021/);
    assert.equal((await given(page)).length, 2);
    assert.deepEqual(await state(), before);
    assert.deepEqual(before.slice(0, 3), [true, "25", 1]);
  },
  {
    ...GAG,
    prepare: holdableWorkers,
  },
);

pageTest(
  "a spreadsheet's block is pasted on a phone, a slip is marked in its cell, and all is in reach",
  async (page) => {
    await unfold(page);
    await pasteInto(
      page,
      FIRST,
      "Year\tRec (fish)\tCommercial\tVideo\tCV\r\n2019\t1\t1\t1\t\r\n2021\t12,500\t2O5\t0.4\t0.3\r\n2020\t14,000\t230\t\t\r\n",
    );
    await page
      .locator("#updates-problems", { hasText: '2021, Commercial landings: "2O5" is not a number' })
      .waitFor();
    assert.match(await text(page, ".updates .told"), /Left out.*2019/);
    const slip = page.locator("[aria-invalid=true]");
    assert.equal(
      await slip.getAttribute("aria-label"),
      "2021, Commercial landings, in 1000 lb gutted",
    );
    assert.match(await text(page, `#${await slip.getAttribute("aria-describedby")}`), /2O5/);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() =>
      window.axe.run("#years-since", { preload: false }),
    );
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`),
      [],
    );
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

    await slip.fill("205");
    await page.keyboard.press("Tab");
    const rows = [
      "sector:commercial,2020,landings,230,1000 lb gutted,",
      "sector:commercial,2021,landings,205,1000 lb gutted,",
      "sector:recreational,2020,landings,14000,fish,",
      "sector:recreational,2021,landings,12500,fish,",
      "video_survey,2021,index,0.4,,0.3",
    ];
    assert.deepEqual(await given(page), rows);
    assert.equal(await slip.count(), 0);
    const file = await downloaded(page, "Download updates.csv");
    assert.equal(readFileSync(file, "utf8"), [HEADER, ...rows, ""].join("\n"));

    await page.reload();
    await answered(page);
    await unfold(page);
    assert.equal(await page.getByLabel("Catches", { exact: true }).inputValue(), "sector");
    assert.equal(await cell(page, "2021, Recreational landings, in fish").inputValue(), "12500");
    assert.equal(await cell(page, "2021, CV of Video").inputValue(), "0.3");
  },
  { ...GAG, ...PHONE },
);

pageTest(
  "another level or unit, a removed column and Clear lose nothing unsaid",
  async (page) => {
    await unfold(page);
    await pasteInto(page, FIRST, "300");
    await page.getByLabel("Unit of All landings").selectOption("tonnes");
    assert.match(await text(page, ".updates .told"), /not converted: they now count in tonnes/);
    await page.getByLabel("Catches", { exact: true }).selectOption("sector");
    assert.match(await text(page, ".updates .told"), /All landings stays, and still counts/);
    assert.deepEqual(await given(page), [",2020,landings,300,tonnes,"]);
    await pasteInto(page, FIRST, "200");
    await page.locator("#updates-problems", { hasText: "already gives" }).waitFor();
    await click(page, "Remove All landings");
    const rows = ["sector:commercial,2020,landings,200,1000 lb gutted,"];
    assert.deepEqual(await given(page), rows);
    assert.match(await note(page, 2020), /rest is assumed/);

    await page.getByLabel("A column to add").selectOption({ label: "All dead discards" });
    await click(page, "Add the column");
    await page.keyboard.type("7");
    const years = await page.locator("#updates-cells tbody tr").count();
    await click(page, "Add a year");
    assert.equal(await page.locator("#updates-cells tbody tr").count(), years + 1);
    rows.push(",2020,discards,7,1000 lb gutted,");
    assert.deepEqual(await given(page), rows);
    await click(page, "Clear");
    assert.equal(await given(page), undefined);
    await click(page, "Undo");
    assert.deepEqual(await given(page), rows);
  },
  GAG,
);

pageTest(
  "Back brings back the cells, and a link's row that fits none is listed",
  async (page) => {
    await page.locator("#updates-problems", { hasText: "trawl, 2020, landings, 5" }).waitFor();
    await click(page, "Remove this row");
    assert.deepEqual(await given(page), ["headboat,2020,landings,2,1000 fish,"]);
    await page.goBack();
    await named(page, "Remove this row").waitFor();
    assert.equal(await cell(page, "2020, Headboats").inputValue(), "2");
  },
  {
    ...GAG,
    hash: `${GAG.hash}&since=${encodeURIComponent(`${HEADER}\ntrawl,2020,landings,5,,\nheadboat,2020,landings,2,,`)}`,
  },
);

pageTest("Clear returns to a stock's own updates.csv, and then sets that aside", async (page) => {
  const year = Number(/(\d{4})$/.exec(await text(page, "h1"))[1]) + 1;
  await drop(page, [
    ...ownTables(),
    { name: "updates.csv", text: `${HEADER}\n,${year},landings,77,,\n` },
  ]);
  await shows(page, "Own stock");
  await turnTo(page, "Catch limits");
  await unfold(page);
  await pasteInto(page, FIRST, "88");
  assert.match((await given(page))[0], /,88,/);
  await click(page, "Clear");
  assert.equal(await given(page), undefined);
  assert.equal(await page.inputValue(FIRST), "77");
  await click(page, "Clear");
  assert.deepEqual(await given(page), []);
  assert.equal(await page.inputValue(FIRST), "");
});
