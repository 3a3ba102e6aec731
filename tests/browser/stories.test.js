// The fisher, the workshop host and the analyst, each by keyboard alone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { keyboard } from "./hands.js";
import {
  answered,
  downloaded,
  newPage,
  pageTest,
  ratios,
  shows,
  singleFile,
  tabTo,
  text,
} from "./support.js";

const press = (page, role, name, key) =>
  keyboard(page).press(page.getByRole(role, { name, exact: true, includeHidden: true }), key);

async function type(page, label, value) {
  await keyboard(page).type(
    label,
    `${value}
`,
  );
  await answered(page);
}

/** The arrow keys go from one of the main choices to the next. */
async function nextPlan(page) {
  await keyboard(page).press(page.locator(".first-controls :checked").first(), "ArrowRight");
  await answered(page);
}

/** All that a reader would read off a view with controls. */
const screen = (page) =>
  page.locator("#board").evaluate((board) => ({
    words: [...board.querySelectorAll(".outcome, .after-desk, #pins, .comparison")]
      .map((part) => part.innerText)
      .join("\n"),
    controls: [...board.querySelectorAll(".panel :is(input, select)")].map(
      (input) => `${input.value} ${input.checked}`,
    ),
    charts: [...board.querySelectorAll("canvas")].map((canvas) => canvas.ariaLabel),
  }));

pageTest(
  "a fisher goes from a link on a phone to a rebuilding year, and the link reproduces the screen",
  async (page, context) => {
    await press(page, "link", /^Snowy grouper/);
    await shows(page, "Snowy grouper");
    assert.deepEqual(await ratios(page), ["0.36", "1.13"]);
    assert.match(
      await text(page, ".sentence"),
      /In 2018 the spawning stock was 36% of its target.*chance/,
    );
    await press(page, "link", /^What if the catch/);
    await answered(page);
    const base = await screen(page);
    assert.match(base.words, /The base/);

    await nextPlan(page);
    await tabTo(page, page.getByRole("slider", { name: "Yearly landings" }));
    await page.keyboard.press("Home");
    await answered(page);
    const year = async () =>
      Number((await text(page, ".sentence")).match(/at the target comes in (20\d\d)/)[1]);
    const unfished = await year();
    await type(page, "Yearly landings", 150);
    assert.ok((await year()) > unfished);
    assert.match(await text(page, ".mark"), /^Your scenarioLand 150 thousand lb a year from 20/);
    await type(page, "Commercial share", 60);
    await press(page, "checkbox", "Recruitment stays low", "Space");
    await answered(page);

    const friend = await newPage(context, { viewport: page.viewportSize() });
    await friend.goto(page.url());
    await answered(friend);
    assert.deepEqual(await screen(friend), await screen(page));
    await page.goBack();
    await page.locator(".mark", { hasNotText: "low recruitment" }).waitFor();
    await press(page, "button", "Back to the base");
    await answered(page);
    assert.deepEqual(await screen(page), base);
  },
  {
    hash: "",
    opensOn: "How are the fish doing?",
    viewport: { width: 360, height: 740 },
    hasTouch: true,
  },
);

pageTest(
  "a host with no network pins three options, hands out a page, and packs them",
  async (page, context) => {
    const pin = async () => {
      await answered(page);
      await press(page, "button", "Pin this option");
      await answered(page);
    };
    await press(page, "button", "Present");
    await nextPlan(page);
    await type(page, "Yearly landings", 300);
    await pin();
    await nextPlan(page);
    await type(page, "Minimum size", 28);
    await pin();
    await nextPlan(page);
    await type(page, "Release mortality", 50);
    await pin();
    const rows = (reader, table) => reader.locator(`${table} tbody tr`).allTextContents();
    const compared = await rows(page, "#chapter-options");
    assert.equal(compared.length, 3);
    [/^A. Land 300 /, /^B. Fish at 100%.*28 inches/, /^C. No landings.*50%/].forEach((start, at) =>
      assert.match(compared[at], start),
    );

    const handout = await page.context().newPage();
    await handout.goto(
      pathToFileURL(await downloaded(page, () => press(page, "button", "Download a handout"))).href,
    );
    assert.deepEqual(await rows(handout, "table"), compared);
    assert.match(await text(handout, ".standing"), /Not current advice/);
    assert.equal(
      String(await handout.pdf({ format: "Letter" })).match(/\/Type \/Page\b/g).length,
      1,
    );

    await page.goto(`${singleFile}#stock=gag&view=what-if`);
    await page.reload();
    await answered(page);
    assert.equal(await page.locator("#pins li").count(), 3);
    const packed = await downloaded(page, () => press(page, "button", "Pack into one file"));
    const guest = await newPage(context, { offline: true });
    await guest.goto(pathToFileURL(packed).href);
    await answered(guest);
    assert.deepEqual(await screen(guest), await screen(page));
  },
  { url: singleFile, hash: "#stock=gag&view=what-if", opensOn: "Gag", offline: true },
);

pageTest(
  "an analyst edits a cell, refits and reloads, and the edit is still there",
  async (page) => {
    const before = await ratios(page);
    await press(page, "link", "Data");
    await tabTo(page, page.getByLabel("Row 2, fleet"));
    for (const key of ["ArrowDown", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await page.keyboard.type("12O");
    const refit = async () => {
      await tabTo(page, page.getByRole("button", { name: "Refit with these edits" }), "Shift+Tab");
      await page.keyboard.press("Enter");
    };
    await refit();
    await page
      .locator("#problems", { hasText: 'removals.csv, row 3, column value: "12O" is not a number' })
      .waitFor();
    await page.reload();
    const cell = page.getByLabel("Row 3, value");
    assert.equal(await cell.inputValue(), "12O");

    await tabTo(page, page.getByLabel("Row 2, fleet"));
    for (const key of ["ArrowDown", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await page.keyboard.type("1500");
    await refit();
    await page.locator(".badge", { hasText: "Your edited tables" }).waitFor();
    const after = await ratios(page);
    assert.notDeepEqual(after, before);
    await page.reload();
    await shows(page, "Simulated reef fish");
    assert.deepEqual(await ratios(page), after);
    await press(page, "link", "Data");
    assert.equal(await cell.inputValue(), "1500");
    await cell.press("Escape");
    const table = readFileSync(
      await downloaded(page, () => press(page, "button", "Download this table")),
      "utf8",
    );
    assert.match(table.split("\n")[2], /^commercial,1981,1500,/);
  },
);

pageTest(
  "an assumption is a refit drawn over the base, with one step back",
  async (page) => {
    const base = await screen(page);
    await type(page, "Natural mortality", 0.12);
    const [, changed, usual] = (await text(page, ".sentence")).match(
      /stock was ([\d.]+) times its target \(base: ([\d.]+)\)/,
    );
    assert.ok(usual === "0.36" && changed > 0.6, changed);
    assert.match(await text(page, ".mark"), /^Your assumptionsNatural mortality 0.12/);
    await press(page, "button", "Back to the base");
    await answered(page);
    assert.deepEqual(await screen(page), base);
  },
  { hash: "#stock=snowy-grouper&view=assumptions", opensOn: "Snowy grouper" },
);

pageTest(
  "the checks fill in, can be cancelled and taken up again, and go into the report",
  async (page) => {
    const open = () => page.locator(".verdict.open").count();
    const unrun = await open();
    await press(page, "button", "Run all checks");
    await page.locator("#checks-run", { hasText: /\d+ of \d+ runs/ }).waitFor();
    await page.keyboard.press("Enter");
    await page.locator("#checks-run", { hasText: "Cancelled" }).waitFor();
    await page.keyboard.press("Enter");
    await page
      .locator("#checks-run", { hasText: "All the checks have been run" })
      .waitFor({ timeout: 120_000 });
    await answered(page);
    assert.ok(unrun > 5 && (await open()) === 0);
    const finding = await text(page, "#chapter-retrospective .quiet >> nth=0");
    const report = await page.context().newPage();
    await report.goto(pathToFileURL(await downloaded(page, "Download the report")).href);
    assert.ok((await text(report, "main")).includes(finding));
    assert.ok((await report.locator("svg").count()) > 30);
  },
  { hash: "#trials=0&view=checks" },
);
