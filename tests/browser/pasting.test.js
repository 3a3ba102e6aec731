// Where what is copied from a spreadsheet goes. These need no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { withAnotherYear } from "../../www/js/another-year.js";
import { blockOf, withPlainNumbers } from "../../www/js/pasted-cells.js";
import { withBlock } from "../../www/js/sheet-changes.js";
import { withPasted } from "../../www/js/updates-paste.js";
import { csvOf, rowsOf, withRows } from "../../www/js/updates-table.js";

const WEIGHT = ["1000 lb gutted", "1000 lb", "lb", "lb gutted", "tonnes", "1000 fish", "fish"];
const OFFERED = [
  ["", "landings", "all", "All fleets"],
  ["sector:commercial", "landings", "sector", "Commercial"],
  ["sector:recreational", "landings", "sector", "Recreational"],
  ["handline", "landings", "fleet", "Commercial handline"],
  ["headboat", "landings", "fleet", "Headboats"],
  ["sector:recreational", "discards", "sector", "Recreational dead discards"],
  ["headboat", "index", "fleet", "Headboats index"],
  ["video", "index", "fleet", "Video survey index"],
].map(([fleet, kind, level, label]) => {
  return { fleet, kind, level, label, units: kind === "index" ? [] : WEIGHT, hint: "" };
});

const tableOf = (level, rows = []) =>
  withRows({ level, years: [2020, 2021, 2022], columns: [], strays: [] }, OFFERED, rows);

/** Each row is `fleet year value`, and then whatever is not the usual. */
function paste(text, { level = "all", row = 0, column = 0, table = tableOf(level) } = {}) {
  const done = withPasted(table, OFFERED, { row, column }, blockOf(text), "en-US");
  const rows = rowsOf(done.table, String).map(({ fleet, year, kind, value, unit, cv }) =>
    [
      fleet.replace("sector:", ""),
      year,
      value,
      kind !== "landings" && kind,
      unit !== WEIGHT[0] && unit,
      cv,
    ]
      .filter(Boolean)
      .join(" "),
  );
  return { ...done, rows };
}

test("one series reaches the same years however it is laid out", () => {
  for (const text of [
    "540\n1,560\n580",
    "540\r\n1,560\r\n580\r\n",
    "540\r1560\r580\r\r",
    "Landings\n540\n1560\n580\n",
    "Gag, South Atlantic\n\nTotal\n540\n1560\n580\n",
    "540\t1,560\t580\n",
    "Landings\t540\t1560\t580",
    "540 1,560 580",
    "540, 1560, 580",
    "2020\t540\n2021\t1,560\n2022\t580\n",
    "2022\t580\n2020\t540\n2021\t1560",
    "Year\tCatch\n2020\t540\n2021\t1\u00a0560\n2022*\t580\n",
    "Catch\tYear\n540\t2020\n1560\t2021\n580\t2022",
    "Stock\tYear\tCatch\nGag\t2020\t540\nGag\t2021\t1560\nGag\t2022\t580",
    "2020\t2021\t2022\n540\t1560\t580\n",
    "\t2020\t2021\t2022\nLandings\t540\t1560\t580\t\t\n",
    "Year\t2022\t2021\t2020\nTotal\t580\t1560\t540",
    "2020,540\n2021,1560\n2022,580",
    'year,"catch, all"\n2020,540\n2021,"1,560"\n2022,580\n',
    "2020;540\n2021;1560\n2022;580",
    "Fishing year Landings\n2020 540\n2021 1,560\n2022 580",
    'Year\t"Landings\n(1000 lb)"\n2020\t540\n2021\t1560\n2022\t580',
  ])
    assert.deepEqual(paste(text).rows, ["2020 540", "2021 1560", "2022 580"], text);
});

test("years decide the row, wherever the block is put, and what is left out is named", () => {
  const { rows, told, table } = paste("2019\t1\n2021\t2\n2024\t3\nTotal\t6", { row: 2 });
  assert.deepEqual(rows, ["2021 2", "2024 3"]);
  assert.deepEqual(table.years, [2020, 2021, 2022, 2023, 2024]);
  assert.match(told, /Left out, as not among the years from 2020: 2019 and “Total”\./);
  assert.deepEqual(paste("2021\t7", { level: "sector" }).rows, ["commercial 2021 7"]);
});

test("without years a block starts at its cell, and its gaps keep their places", () => {
  assert.deepEqual(paste("5\n6", { row: 1 }).rows, ["2021 5", "2022 6"]);
  assert.deepEqual(paste("\n5\nNA\n").rows, ["2021 5"]);
  assert.deepEqual(paste("1\t\n\t4", { level: "sector" }).rows, [
    "commercial 2020 1",
    "recreational 2021 4",
  ]);
});

test("catches that look like years are still catches", () => {
  assert.deepEqual(paste("2021").rows, ["2020 2021"]);
  assert.deepEqual(paste("2021\n900\n800").rows, ["2020 2021", "2021 900", "2022 800"]);
  assert.deepEqual(paste("1950\n2010\n1987").rows, ["2020 1950", "2021 2010", "2022 1987"]);
  assert.deepEqual(paste("1950\t300", { level: "sector" }).rows, [
    "commercial 2020 1950",
    "recreational 2020 300",
  ]);
  assert.deepEqual(paste("2020\t1950\n2021\t2030").rows, ["2020 1950", "2021 2030"]);
  assert.deepEqual(paste("2020\t2021\n1950\t2030").rows, ["2020 1950", "2021 2030"]);
  assert.deepEqual(paste("2020\t2015\n2021\t900").rows, ["2020 2015", "2021 900"]);
});

test("headings choose their columns, their level and their units", () => {
  const { rows, table, told } = paste(
    "Year\tRec (fish)\tCommercial (lbs)\tTotal\tRec. discards (1,000s of fish)\tVideo survey\tCV\tPrice\n2021\t1\t2\t3\t4\t5\t0.2\t9",
  );
  assert.deepEqual(rows, [
    "commercial 2021 2 lb gutted",
    "recreational 2021 1 fish",
    "recreational 2021 4 discards 1000 fish",
    "video 2021 5 index 0.2",
  ]);
  assert.equal(table.level, "sector");
  assert.match(told, /“Total” was left out, as the sum of the others\. “Price” was left out/);
  assert.deepEqual(paste("Headboats\tHeadboat index\n1\t2").rows, [
    "headboat 2020 1",
    "headboat 2020 2 index",
  ]);
  assert.deepEqual(paste("\t2021\t2022\nRecreational\t1\t2").rows, [
    "recreational 2021 1",
    "recreational 2022 2",
  ]);
});

test("a heading's unit does not change what other years hold", () => {
  const { table } = paste("540");
  assert.deepEqual(paste("Year\tLandings (lb ww)\n2021\t560,000", { table }).rows, [
    "2020 540",
    "2021 560000 lb",
  ]);
});

test("a block that does not fit changes nothing, and says why", () => {
  const { table } = paste("9");
  for (const [text, cause] of [
    ["1\n2\n3\n4", /4 years of numbers, and from this cell the table has 2020 to 2022/],
    ["1\t2\n3\t4", /2 columns of numbers/],
    ["2020\n2021\n2022", /only years/],
    ["2020\t2021\t2022", /only years/],
    ["2011\t1\n2012\t2", /None of its years/],
    ["2020\t1\n2020\t2", /2020 twice/],
    ["2020/21\t1\n2021/22\t2", /not plain years/],
    ["Year\tLandings (million lb)\n2020\t1", /names a unit/],
    ["Year\tLandings (tons)\n2020\t1", /names a unit/],
    ["Comm\tCommercial\n1\t2", /both Commercial/],
    ["one\ntwo", /no numbers/],
  ]) {
    const done = paste(text, { table });
    assert.equal(done.table, table, text);
    assert.match(done.told, cause);
  }
});

test("a mark that could be decimal is read by the other numbers, or else by the language", () => {
  const read = (text, language) => withPlainNumbers(blockOf(text), language).block.flat();
  assert.deepEqual(read("1,234\n12,5\n1.234,5", "en-US"), ["1.234", "12.5", "1234.5"]);
  assert.deepEqual(read("1,234\n1,234,567", "de"), ["1234", "1234567"]);
  assert.deepEqual(read("1.234\n1.234.567", "en-US"), ["1234", "1234567"]);
  assert.deepEqual(read("1,234\n1.234", "en-US"), ["1234", "1.234"]);
  // The engine then refuses what nothing explains.
  assert.deepEqual(read("1,234\n7", "de"), ["1,234", "7"]);
  assert.deepEqual(read("12,5\n12.5", "en-US"), ["12,5", "12.5"]);
});

test("every row of an updates.csv survives the grid, sound or not", () => {
  const text = [
    "fleet,year,kind,value,unit,cv",
    "sector:commercial,2020,landings,1,lb,",
    "sector:commercial,2021,landings,2,tonnes,",
    'video,2021,index,"1,2O3",,0.3',
    "sector:commercial,2020,landings,3,lb,",
    "trawl,2020,landings,4,,",
    ",1999,landings,5,,",
    "",
  ].join("\n");
  const { table } = paste(text);
  assert.equal(table.strays.length, 3);
  assert.equal(csvOf(rowsOf(table, String)), text);
});

const SHEET = {
  name: "removals",
  header: ["fleet", "year", "value"],
  rows: [
    ["a", "2018", "1"],
    ["a", "2019", "2"],
  ],
};
const intoSheet = (text, row, column) => withBlock(SHEET, { row, column }, blockOf(text), "en-US");

test("two cells pasted into a table stay two", () => {
  for (const text of ["540\n560\n", "540\r\n560"])
    assert.deepEqual(
      intoSheet(text, 0, 2).sheet.rows.map((cells) => cells[2]),
      ["540", "560"],
    );
  for (const text of ["540\t560", "540 560"]) {
    assert.deepEqual(intoSheet(text, 0, 1).sheet.rows[0], ["a", "540", "560"]);
    assert.equal(intoSheet(text, 0, 2).sheet, SHEET);
  }
  assert.deepEqual(blockOf("SEDAR 71, Table 2"), [["SEDAR 71, Table 2"]]);
});

test("a block with a table's headings goes under them, and the table grows", () => {
  const { sheet } = intoSheet("Value\tFleet\tcv\tYear\n1,200\tb\t0.1\t2019\n7\tb\t0.1\t2020", 1, 2);
  assert.deepEqual(sheet.header, ["fleet", "year", "value", "cv"]);
  assert.deepEqual(sheet.rows, [
    ["a", "2018", "1", ""],
    ["b", "2019", "1200", "0.1"],
    ["b", "2020", "7", "0.1"],
  ]);
});

test("another year continues each series that runs to the last, and never with a catch of 0", () => {
  const stock = {
    name: "stock",
    header: ["setting", "value"],
    rows: [
      ["last_year", "2019"],
      ["last_recruit_deviation", "2017"],
    ],
  };
  const indices = {
    name: "indices",
    header: ["fleet", "year", "value", "cv"],
    rows: [
      ["old", "2001", "1", "0.1"],
      ["new", "2019", "2", "0.3"],
    ],
  };
  const { sheets } = withAnotherYear([stock, SHEET, indices]);
  assert.deepEqual(sheets[0].rows, [
    ["last_year", "2020"],
    ["last_recruit_deviation", "2017"],
  ]);
  assert.deepEqual(sheets[1].rows.slice(2), [["a", "2020", "?"]]);
  assert.deepEqual(sheets[2].rows.slice(2), [["new", "2020", "", "0.3"]]);
});
