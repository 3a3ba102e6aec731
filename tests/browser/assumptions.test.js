// An assumption holds in every view and download, and the page agrees with the command line.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import {
  answered,
  downloaded,
  drop,
  newFolder,
  otolith,
  pageTest,
  ratios,
  reach,
  settled,
  shows,
  simulatedFolder,
  tablesIn,
  text,
  turnTo,
} from "./support.js";

const TRIALS = 40;
const REFITS = ["--trials", String(TRIALS), "--seed", "1"];
/** What the page projects from so few refits. */
const REPLICATES = ["--replicates", "2000"];
const unzipped = (path) => unzipSync(readFileSync(path));

/** Once the refits of every study are in, and the answer rests on them. */
async function finalAnswer(page) {
  // Stored results have no refits, and so show no progress.
  await page.locator("#run[data-settled=true]").waitFor({ state: "attached", timeout: 90_000 });
  await answered(page);
  const [headline, sentence] = [await text(page, ".headline"), await text(page, ".sentence")];
  return { headline, year: sentence.match(/at the target comes in (\d+)/)?.[1] };
}

/** Of each pinned option. */
const column = (table, heading) =>
  table.evaluate(({ rows: [header, ...rows] }, heading) => {
    const at = [...header.cells].findIndex((cell) => cell.textContent.startsWith(heading));
    return rows.map(({ cells }) => cells[at].textContent);
  }, heading);

const percent = (share) =>
  share < 0.01 ? "under 1%" : share > 0.99 ? "over 99%" : `${(100 * share).toFixed(0)}%`;

const STOCKS = [
  ["gag", "Gag", 0.145, "headboat", "Headboats"],
  ["red-grouper", "Red grouper", 0.12, "trap_survey", "MARMAP trap survey"],
  ["red-snapper", "Red snapper", 0.11, "trap_video_survey", "Trap and video survey"],
  ["snowy-grouper", "Snowy grouper", 0.07, "trap_survey", "Trap survey"],
];

for (const [stock, name, mortality, index, fleet] of STOCKS) {
  pageTest(
    `${name}: the page, its link, the handout, the workbook and the command agree under assumptions`,
    async (page) => {
      const control = (label) => reach(page.getByLabel(label));
      await (await control("Natural mortality, exactly")).fill(String(mortality));
      await (await control("All recreational catch, exactly")).fill("70");
      await (await control(`${fleet}: abundance index`)).uncheck();
      await page.locator(".mark", { hasText: /70%.*no abundance index/ }).waitFor();
      await page.getByRole("link", { name: "What does this do to rebuilding?" }).click();
      const answer = await finalAnswer(page);
      assert.match(
        await text(page, "#assumed"),
        /Natural mortality.*all recreational catch at 70%; no abundance index from/,
      );
      assert.match(await text(page, ".sentence"), /Without your assumptions/);
      assert.doesNotMatch(answer.headline, /First estimate/);

      const flags = `--assume natural_mortality=${mortality} --assume removals.sector:recreational=0.7 --without index.${index}`;
      const { option } = JSON.parse(
        otolith(
          "project",
          stock,
          ...flags.split(" "),
          ...REFITS,
          ...REPLICATES,
          "--option",
          "rule=f&f=0.5",
          "--json",
        ),
      );
      assert.deepEqual(answer, { headline: option.headline, year: option.rebuilt_by?.toString() });

      await page.getByRole("button", { name: "Pin this option" }).click();
      await page.reload();
      assert.deepEqual(await finalAnswer(page), answer);

      const handout = await page.context().newPage();
      await handout.goto(pathToFileURL(await downloaded(page, "Download a handout")).href);
      const table = handout.locator("table").first();
      assert.deepEqual(await column(table, "Chance in"), [percent(option.chance)]);
      assert.match(
        (await column(table, "Rebuilt by"))[0],
        new RegExp(`^${answer.year ?? "not by"}`),
      );
      assert.match(await text(handout, "h1"), /under other assumptions/);

      const sheets = Object.values(unzipped(await downloaded(page, "As a workbook")));
      const cells = sheets.map((bytes) => Buffer.from(bytes).toString()).join("");
      assert.ok(
        cells.includes(`${answer.headline}. `) && cells.includes(`<v>${option.chance}</v>`),
      );
    },
    { hash: `#stock=${stock}&view=assumptions&trials=${TRIALS}&rule=f&f=0.5`, opensOn: name },
  );
}

pageTest(
  "Status, Fit and a packed file follow an assumption, and one step drops it",
  async (page) => {
    await settled(page);
    const { status } = JSON.parse(
      otolith("fit", "gag", "--assume", "natural_mortality=0.2", "--json"),
    );
    const changed = [status.ssb_ratio.toFixed(2), status.f_ratio.toFixed(2)];
    assert.deepEqual(await ratios(page), changed);
    await page.getByText("Stock and fishing together").click();
    const picture = await downloaded(page, "Download SVG: The path that the stock took");
    assert.match(readFileSync(picture, "utf8"), /Your assumptions: natural mortality/);

    const guest = await page.context().newPage();
    await guest.goto(pathToFileURL(await downloaded(page, "Pack into one file")).href);
    await guest.locator("#assumed", { hasText: "Natural mortality 0.2" }).waitFor();
    await shows(guest, "Gag");
    assert.deepEqual(await ratios(guest), changed);
    await guest.close();

    await turnTo(page, "Fit");
    const objective = await text(page, "#chapter-fit-likelihood .words");
    await page.getByRole("button", { name: "Drop them" }).click();
    await page.locator("#chapter-fit-likelihood .words", { hasNotText: objective }).waitFor();
    await turnTo(page, "Status");
    assert.deepEqual(await ratios(page), ["0.15", "2.16"]);
    await page.goBack();
    await page.goBack();
    await page.locator("#assumed", { hasText: "Natural mortality 0.2" }).waitFor();
  },
  { hash: `#stock=gag&trials=${TRIALS}&set.natural_mortality=0.2`, opensOn: "Gag" },
);

pageTest(
  "a pin keeps its assumptions beside one that has none",
  async (page) => {
    await finalAnswer(page);
    await page.getByRole("button", { name: "Pin this option" }).click();
    await page.getByRole("button", { name: "Drop them" }).click();
    await page.getByRole("button", { name: "Pin this option" }).click();
    await page.locator("#chapter-options tbody tr", { hasText: "base assumptions" }).waitFor();
    const base = await finalAnswer(page);
    const years = await column(page.locator("#chapter-options table"), "Rebuilt by");
    await page.getByRole("button", { name: "Show option A" }).click();
    await page.locator("#assumed", { hasText: "Natural mortality 0.2" }).waitFor();
    const changed = await finalAnswer(page);
    assert.deepEqual([changed.year, base.year], years);
    assert.notEqual(changed.year, base.year);
  },
  {
    hash: `#stock=gag&view=what-if&trials=${TRIALS}&catch=300&set.natural_mortality=0.2`,
    opensOn: "Gag",
  },
);

function folderOf(tables) {
  const folder = newFolder();
  for (const { name, text } of tables) writeFileSync(join(folder, name), text);
  return folder;
}

function storedResults() {
  const { parameters } = JSON.parse(otolith("fit", simulatedFolder, "--json"));
  const rows = Object.entries(parameters).map(([name, value]) => `${name},${value},no\n`);
  return tablesIn(simulatedFolder).map(({ name, text }) => ({
    name,
    text:
      {
        "parameters.csv": `parameter,value,estimate\n${rows.join("")}`,
        "stock.csv": `${text}refitting_off,a test\n`,
      }[name] ?? text,
  }));
}

const KINDS = {
  "a catch-age stock": [
    () => tablesIn(simulatedFolder),
    "&set.natural_mortality=0.25",
    ["--assume", "natural_mortality=0.25", ...REPLICATES],
  ],
  "a production stock": [() => tablesIn("tests/saved/red-snapper-production"), "", REPLICATES],
  "stored results": [storedResults, "", []],
};

for (const [kind, [tablesOf, fields, flags]] of Object.entries(KINDS)) {
  pageTest(`the archive of ${kind} holds the files of the command's --out`, async (page) => {
    const tables = tablesOf().filter(({ name }) => name !== "truth.csv");
    await drop(page, tables);
    await page.locator(".badge", { hasText: "Your tables" }).waitFor();
    const { hash } = new URL(page.url());
    const pin = "rule=closure";
    await page.goto(
      page
        .url()
        .replace(
          hash,
          `${hash.replace(/trials=0/, `trials=${TRIALS}`).replace("pounds", "tonnes")}&view=what-if&rule=f&pin=${encodeURIComponent(pin + fields)}${fields}`,
        ),
    );
    await finalAnswer(page);
    const archive = unzipped(await downloaded(page, "Download all results"));

    const out = newFolder();
    otolith(
      "project",
      folderOf(tables),
      ...REFITS,
      ...flags,
      "--units",
      "tonnes",
      "--option",
      "rule=f",
      "--pin",
      pin,
      "--out",
      out,
    );
    assert.deepEqual(Object.keys(archive).sort(), readdirSync(out).sort());
    assert.ok(Object.keys(archive).length > 40);
    for (const [name, bytes] of Object.entries(archive))
      assert.ok(readFileSync(join(out, name)).equals(bytes), `${name} differs`);
  });
}
