// The handout and the report as Chromium prints them, read back from the PDF.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { newFolder, newPage, otolith } from "./support.js";

const FONTS = {
  wide: '"DejaVu Sans", Verdana',
  narrow: '"Liberation Sans Narrow", "Arial Narrow", "Liberation Sans", Arial',
};
const MEASURES = "start=2023&phase=3&release=0.1&low_recruitment=yes&discarded=0.5&size=660.4";
const LONG_PINS = [150, 250, 350, 450, 550, 650].map(
  (amount, at) =>
    `rule=catch&catch=${amount}&${MEASURES}&set.natural_mortality=0.1${3 + (at % 2)}` +
    "&use.index.headboat=no&set.removals.sector:recreational=0.7",
);

/** The folder of a stock's report and handout. */
function papers(stock, pins, ...flags) {
  const folder = newFolder();
  const few = ["--trials", "24", "--replicates", "200", "--no-checks", "--out", folder];
  otolith("report", stock, ...few, ...pins.flatMap((pin) => ["--pin", pin]), ...flags);
  return folder;
}

const crowded = papers("gag", LONG_PINS);
const squeezed = (text) => text.replace(/\s+/g, "");

/** Calls `check` with each sheet's text, for each paper in each font. */
async function inEachPrint(context, file, check) {
  const page = await newPage(context);
  const widths = [];
  for (const [name, font] of Object.entries(FONTS)) {
    await page.goto(pathToFileURL(file).href);
    await page.addStyleTag({ content: `* { font-family: ${font} !important }` });
    widths.push((await page.locator(".footer span").first().boundingBox()).width);
    const faults = await page
      .locator(".page, th, td")
      .evaluateAll((nodes) =>
        nodes
          .filter((node) => node.scrollWidth > node.clientWidth + 1)
          .map((node) => node.textContent.slice(0, 60)),
      );
    assert.deepEqual(faults, [], `these run out of their boxes in the ${name} font`);
    for (const format of ["Letter", "A4"]) {
      const path = join(newFolder(), "printed.pdf");
      await page.pdf({ format, path });
      const text = execFileSync("pdftotext", ["-raw", path, "-"], { encoding: "utf8" });
      await check(text.split("\f").slice(0, -1).map(squeezed), page, `${format}, ${name} font`);
    }
  }
  assert.ok(widths[0] > 1.1 * widths[1], "a wide and a narrow font must both be installed");
}

/** That it is one sheet, which has every word of the document. */
async function assertWhole(sheets, page, where) {
  assert.equal(sheets.length, 1, where);
  for (const words of await page.locator("h1, h2, p, caption, th, td").allTextContents())
    assert.ok(sheets[0].includes(squeezed(words)), `${where}: ${words}`);
}

test("six long pins, with their warnings and charts, print whole on one page", (context) =>
  inEachPrint(context, join(crowded, "handout.html"), async (sheets, page, where) => {
    const names = await page.locator("tbody th").allTextContents();
    assert.ok(names.length === 6 && names.every((name) => name.length >= 200), names.join("\n"));
    assert.ok((await page.locator(".warning").count()) >= 3);
    assert.equal(await page.locator("svg").count(), 3);
    await assertWhole(sheets, page, where);
  }));

const LIMITS = "abc=p_star&abc.p=0.3&abc.buffer=0.1&season.days.recreational=120";
const everything = papers(
  "gag",
  [...LONG_PINS.slice(2), "abc=rebuild", LIMITS],
  "--option",
  LIMITS,
);

for (const [name, folder, tables, charts] of [
  ["alone", () => papers("gag", [], "--option", LIMITS), 2, 2],
  ["with six pins of both kinds", () => everything, 3, 0],
]) {
  test(`a table of catch limits, ${name}, prints whole on one page`, (context) =>
    inEachPrint(context, join(folder(), "handout.html"), async (sheets, page, where) => {
      const counts = ["table", "svg"].map((kind) => page.locator(kind).count());
      assert.deepEqual(await Promise.all(counts), [tables, charts]);
      await assertWhole(sheets, page, where);
    }));
}

for (const [name, folder] of [
  ["a report with limits and pins", () => everything],
  ["a production model's report", () => papers("stocks/red-grouper/production.inp", [])],
]) {
  test(`${name} opens with a summary of two pages, and its contents are right`, (context) =>
    inEachPrint(context, join(folder(), "report.html"), async (sheets, page, where) => {
      sheets.forEach((sheet, at) =>
        assert.ok(sheet.includes(`Page${at + 1}of${sheets.length}`), `${where}, page ${at + 1}`),
      );
      assert.match(sheets[0], /In20\d\dthestockwas.*Whywasthestock/, where);
      assert.match(sheets[1], /^Whywasthere.*[Rr]ebuilt/, where);
      assert.match(sheets[2], /^ContentsSummary1Status4/, where);
      const lines = await page
        .locator("nav a")
        .evaluateAll((links) =>
          links.map((link) => [...link.children].map((part) => part.textContent)),
        );
      assert.ok(lines.length > 12);
      for (const [title, number] of lines.slice(1)) {
        assert.ok(sheets[2].includes(squeezed(title + number)), `${where}: ${title} is not listed`);
        assert.ok(sheets[number - 1].includes(squeezed(title)), `${where}: ${title}, ${number}`);
        const headings = await page.locator(`#page-${number} :is(h2, h3)`).allTextContents();
        assert.ok(headings.includes(title), title);
      }
    }));
}
