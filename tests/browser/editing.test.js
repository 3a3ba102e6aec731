// The Data view's editor.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  agencyFile,
  answered,
  downloaded,
  drop,
  ownTables,
  pageTest,
  pasteInto,
  ratios,
  shows,
  text,
  turnTo,
} from "./support.js";

const DATA = { hash: "#trials=0&view=data" };
const cell = (page, row, column) => page.getByLabel(`Row ${row}, ${column}`, { exact: true });
const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel);
const table = async (page) =>
  readFileSync(await downloaded(page, "Download this table"), "utf8")
    .trim()
    .split("\n");

async function refit(page) {
  const before = page.url();
  await click(page, "Refit with these edits");
  await page.waitForURL((url) => url.href !== before);
  await page.locator(".gauge-value").first().waitFor();
}

pageTest(
  "Tab, Enter and the arrows move as in a spreadsheet, and Escape lets Tab leave",
  async (page) => {
    await cell(page, 2, "year").focus();
    for (const [keys, reached] of [
      [["Tab", "Tab"], "Row 2, cv"],
      [["Enter"], "Row 3, year"],
      [["Shift+Enter", "Shift+Tab"], "Row 2, fleet"],
      [["ArrowUp", "ArrowDown", "ArrowRight"], "Row 3, year"],
    ]) {
      for (const key of keys) await page.keyboard.press(key);
      assert.equal(await focused(page), reached);
    }
    await cell(page, 41, "value").press("Enter");
    assert.equal(await focused(page), "Row 42, value");
    for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
    assert.equal(await text(page, ":focus"), "Earlier rows");
  },
  DATA,
);

pageTest(
  "pasted cells stay apart, and each change is undone and redone",
  async (page) => {
    const states = [await table(page)];
    const value = '[aria-label="Row 3, value"]';
    await pasteInto(page, value, "540\t0.1\r\n1,560\t0.2\r\n");
    states.push(await table(page));
    assert.match(
      states[1].slice(2, 4).join(" "),
      /^commercial,1981,540,0.1\S* commercial,1982,1560,0.2/,
    );
    await cell(page, 3, "value").press("End");
    await pasteInto(page, value, "560");
    assert.equal(await page.inputValue(value), "560");
    states.push(await table(page));
    await cell(page, 3, "value").press("End");
    await page.keyboard.type(".25");
    states.push(await table(page));
    await click(page, "Delete row 3");
    states.push(await table(page));
    assert.deepEqual(states[4], states[3].toSpliced(2, 1));
    assert.equal(await page.locator("input.edited").count(), 2);
    await cell(page, 2, "cv").focus();
    await click(page, "Delete the column “cv”");
    states.push(await table(page));
    assert.doesNotMatch(states[5][0], /,cv/);

    await cell(page, 2, "fleet").focus();
    for (const state of states.slice(0, -1).reverse()) {
      await cell(page, 2, "fleet").press("Control+z");
      assert.deepEqual(await table(page), state);
    }
    assert.ok(await page.getByRole("button", { name: "Refit with these edits" }).isHidden());
    for (const state of states.slice(1)) {
      await click(page, "Redo");
      assert.deepEqual(await table(page), state);
    }
    await click(page, "Discard the edits");
    await click(page, "Undo");
    assert.deepEqual(await table(page), states[5]);
    // A phone's keyboard hands over the clipboard as typing.
    await cell(page, 2, "value").focus();
    await page.keyboard.insertText("7\n8");
    assert.deepEqual(
      [await cell(page, 2, "value").inputValue(), await page.inputValue(value)],
      ["7", "8"],
    );
  },
  DATA,
);

pageTest(
  "a year is added to every table, and is not fitted until its catches are given",
  async (page) => {
    const [before, [, last]] = [await table(page), /(\d{4})$/.exec(await text(page, "h1"))];
    await click(page, "Add a year");
    const added = (await table(page)).slice(before.length);
    assert.ok(added.length > 1 && added.every((row) => row.includes(`,${+last + 1},?,`)), added);
    await click(page, "Refit with these edits");
    await page.locator("#problems", { hasText: '"?" is not a number' }).waitFor();
    await pasteInto(
      page,
      `[aria-label="Row ${before.length + 1}, value"]`,
      "50\n".repeat(added.length),
    );
    await refit(page);
    assert.match(await text(page, "h1"), new RegExp(`${+last + 1}$`));
  },
  DATA,
);

pageTest(
  "two tabs of one stock keep each other's edits",
  async (page) => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await answered(other);
    await cell(page, 2, "value").fill("111");
    await other.locator(".told", { hasText: "Another tab" }).waitFor();
    await cell(other, 3, "value").fill("222");
    await page.locator(".told", { hasText: "Another tab" }).waitFor();
    await cell(page, 2, "value").press("Control+z");
    await cell(page, 4, "value").fill("333");
    await other.reload();
    await answered(other);
    const values = (await table(other)).slice(1, 4).map((row) => row.split(",")[2]);
    assert.deepEqual(values, ["111", "222", "333"]);
  },
  DATA,
);

pageTest("each refit is a copy of its own, to which Back and its link return", async (page) => {
  const copies = [];
  for (const value of ["1500", "3000"]) {
    await turnTo(page, "Data");
    await cell(page, 30, "value").fill(value);
    await refit(page);
    copies.push([page.url(), await ratios(page)]);
  }
  assert.notDeepEqual(copies[0][1], copies[1][1]);
  await page.goBack();
  await answered(page);
  assert.equal(await cell(page, 30, "value").inputValue(), "1500");
  await page.goto("about:blank");
  await page.goto(copies[0][0]);
  await shows(page, "Simulated reef fish");
  assert.deepEqual(await ratios(page), copies[0][1]);
  const names = await page.locator("#stock-choice option", { hasText: "edited" }).allTextContents();
  assert.equal(new Set(names).size, 2);
});

pageTest("a removed stock comes back with its pins and its edits", async (page) => {
  await drop(page, ownTables());
  await shows(page, "Own stock");
  await page.evaluate(() => (location.hash += "&view=data&pin=rule%3Dclosure"));
  await cell(page, 2, "value").fill("111");
  const kept = () => page.evaluate(() => Object.entries(localStorage).sort());
  const before = await kept();
  await click(page, "Remove from this browser");
  await shows(page, "How are the fish doing?");
  assert.deepEqual(await kept(), []);
  await click(page, "Undo");
  await shows(page, "Own stock");
  await page.reload();
  await shows(page, "Own stock");
  assert.equal(await cell(page, 2, "value").inputValue(), "111");
  assert.deepEqual(await kept(), before);
  assert.match(page.url(), /pin=rule%3Dclosure/);
});

pageTest("stored results that cannot be refitted invite no edit", async (page, context) => {
  const file = agencyFile(context, "bam/more/gag-2014.rdat");
  if (!file) return;
  await page.setInputFiles("#file-picker", file);
  await page.waitForURL(/stock=own-/);
  await turnTo(page, "Data");
  assert.match(await text(page, ".sentence"), /cannot be refitted/);
  assert.equal(await page.locator(".sheet input:not([readonly])").count(), 0);
  assert.equal(await page.getByRole("button", { name: /^(Add|Delete|Refit|Undo)/ }).count(), 0);
  const before = await table(page);
  await pasteInto(page, ".sheet input", "1\t2");
  assert.deepEqual(await table(page), before);
});
