// A program written against dist/otolith.js of version 0.1.0, with that version's own numbers.
// It stands for users' programs, so it is never edited to suit a change in the module.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

const DIST = process.env.DIST ?? "dist";
const otolith = await import(pathToFileURL(join(DIST, "otolith.js")).href);
await otolith.default({ module_or_path: readFileSync(join(DIST, "otolith_bg.wasm")) });

const file = (path) => ({ name: basename(path), bytes: readFileSync(path) });
const folder = (path) => ({
  files: readdirSync(path)
    .filter((name) => name.endsWith(".csv"))
    .map((name) => file(join(path, name))),
});
const text = (bytes) => Buffer.from(bytes).toString();
const open = (source) => new otolith.Session(source, () => {});

const SIMULATED = { seed: 1 };
const REQUEST = { units: "pounds", trials: 40, replicates: 200 };
const OPTION = { rule: "catch", catch: "200", start: "2028" };

function withTrials(source) {
  const session = open(source);
  assert.equal(session.useSeed("7"), 0);
  const jobs = new otolith.TrialJobs(source, session.base(), "7", undefined);
  for (let index = 0; index < REQUEST.trials; index++)
    assert.equal(session.accept(index, jobs.run(index)), index + 1);
  jobs.free();
  return session;
}

/** The last median of the figure of spawning stock. */
const ending = (figures) =>
  figures.find(({ id }) => id === "spawning-stock").columns[1].values.at(-1);

for (const [name, source, expected] of [
  [
    "the simulated stock",
    SIMULATED,
    [15773.696987124837, 0.6940369149185538, 0.7705412929296129, 3.1941101977304385],
  ],
  [
    "gag",
    // Version 0.1.0 always dropped trials at steepness's bound, which tables must now ask for.
    {
      files: folder("stocks/gag").files.concat({
        name: "trimming.csv",
        bytes: Buffer.from("quantity,keep_within\nrecruitment.steepness,bounds\n"),
      }),
    },
    [13647.401484763084, 0.148518757964839, 4.4340843490004325, 4.5020561588566625],
  ],
]) {
  test(`${name} has the released numbers`, () => {
    const session = withTrials(source);
    const { objective, status } = JSON.parse(session.json());
    const { figures } = session.view({ ...REQUEST, scenario: 0 }).tonnes;
    const board = session.board("what-if", { ...REQUEST, settings: OPTION });
    assert.deepEqual(board.complaints, []);
    const numbers = [
      objective,
      status.ssb_ratio,
      ending(figures),
      ending(board.chapters[0].figures),
    ];
    assert.deepEqual(numbers, expected);
  });
}

test("a session tells its progress, and makes views, documents and archives", () => {
  const stages = new Set();
  new otolith.Session(SIMULATED, (stage, evaluations) => evaluations >= 0 && stages.add(stage));
  assert.ok(stages.size > 1);

  const session = withTrials(SIMULATED);
  assert.ok(session.abilities().views.includes("what-if"));
  const { pounds, tonnes } = session.view(REQUEST);
  assert.equal(pounds.name, "Simulated reef fish");
  assert.equal(pounds.gauges[0].value, tonnes.gauges[0].value);
  assert.equal(typeof pounds.benchmarks[0].rows[0].value, "string");
  assert.equal(typeof pounds.uncertainty.rows[0][1], "string");

  const request = { ...REQUEST, settings: OPTION, pins: [OPTION] };
  const { label, pins, changes, controls, chapters } = session.board("what-if", request);
  assert.deepEqual([pins, changes.catch], [[label], "200"]);
  assert.equal(controls.find(({ key }) => key === "catch").kind, "slider");
  const cells = chapters.flatMap(({ tables }) => tables).flatMap(({ rows }) => rows.flat());
  assert.deepEqual([...new Set(cells.map((cell) => typeof cell))], ["string"]);
  for (const view of ["assumptions", "fit", "checks"])
    assert.ok(session.board(view, request).headline, view);

  assert.match(session.report(request), /<svg/);
  assert.match(session.handout(request), /Simulated reef fish/);
  assert.throws(() => session.handout(REQUEST), /at least one pinned option/);
  assert.ok(text(session.archive(request)).includes("fit.json"));
  assert.ok(text(session.archive(request, "xlsx")).includes("xl/workbook.xml"));
});

test("a check runs as a job", () => {
  const session = open(SIMULATED);
  const [first, ...rest] = session.pendingChecks();
  const jobs = new otolith.TrialJobs(SIMULATED, session.base(), "1", "checks");
  session.acceptCheck(first, jobs.run(first));
  assert.deepEqual(session.pendingChecks(), rest);
});

test("trials are saved, forgotten and restored", () => {
  const session = withTrials(SIMULATED);
  const [whole, compact] = [session.save(), session.save(10)];
  session.forgetTrials();
  assert.equal(session.useSeed("7"), 0);
  assert.equal(session.useSeed(session.restore(compact)), 10);
  assert.equal(session.useSeed(session.restore(whole)), 40);
  assert.deepEqual(session.save(), whole);
  assert.throws(() => session.restore(Buffer.from("[]")), /not a saved ensemble/);
});

test("what the release saved opens", () => {
  for (const [tables, saved, trials] of [
    ["version-1", "version-1/ensemble.json", 3],
    ["version-1", "version-1.refits", 30],
    ["red-snapper-production", "red-snapper-production.refits", 5],
  ]) {
    const session = open(folder(join("tests/saved", tables)));
    assert.equal(session.restore(readFileSync(join("tests/saved", saved))), "4");
    assert.equal(session.useSeed("4"), trials, saved);
  }
  const pack = JSON.parse(readFileSync("tests/saved/version-1/pack.json", "utf8"));
  const slot = '<script id="pack" type="application/json"></script>';
  const page = text(otolith.packedPage(slot, "view=what-if", pack.stocks));
  assert.deepEqual(JSON.parse(page.slice(page.indexOf("{"), -"</script>".length)), {
    ...pack,
    start: "view=what-if",
  });
});

test("sheets are read, edited and written", () => {
  const zip = { name: "stock.zip", bytes: otolith.simulatedTables(1) };
  const [sheets, blanks] = otolith.sheets({ files: [zip] });
  assert.ok(blanks.length >= sheets.length && blanks.every(({ rows }) => rows.length === 0));
  const stock = sheets.find(({ name }) => name === "stock");
  stock.rows.find(([setting]) => setting === "name")[1] = "Edited";
  assert.match(text(otolith.sheetsFile([stock], "csv")), /name,Edited/);
  const workbook = { name: "stock.xlsx", bytes: otolith.sheetsFile(sheets, "xlsx") };
  for (const files of [otolith.withSheets(SIMULATED, [stock]), [workbook]])
    assert.equal(JSON.parse(open({ files }).json()).name, "Edited");

  stock.rows.find(([setting]) => setting === "first_year")[1] = "soon";
  assert.throws(
    () => open({ files: otolith.withSheets(SIMULATED, [stock]) }),
    (problems) => /^stock\.csv, row \d+, column value: first_year: "soon"/.test(problems[0]),
  );
  assert.ok(otolith.isDput(Buffer.from("list(a=1)")) && !otolith.isDput(zip.bytes));
  assert.ok(otolith.mostBytes() > zip.bytes.length && Number.isInteger(otolith.freshSeed()));
});

test("the benchmark's workload has the released numbers", () => {
  const workload = otolith.workload(SIMULATED);
  assert.equal(workload.fit(), workload.assess());
  assert.deepEqual(
    [workload.gradients(2), workload.trials(5), workload.scenarios(), workload.project(0)],
    [33812.90493114752, 50.4, 7, 0.3153],
  );
});
