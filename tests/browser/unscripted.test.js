// The single file where no script runs, as in an iPhone's preview.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  answered,
  downloaded,
  newFolder,
  newPage,
  otolithIn,
  pageTest,
  settled,
  shows,
  simulatedFolder,
  singleFile,
  text,
  turnTo,
} from "./support.js";

async function previewed(context, url) {
  const page = await newPage(context, {
    javaScriptEnabled: false,
    offline: true,
    viewport: { width: 360, height: 740 },
  });
  await page.goto(url);
  await page.getByText("open this file in a browser on a computer").waitFor();
  assert.equal(await page.locator("button:visible, select:visible").count(), 0);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  return page;
}

const sectionOf = (page, name) =>
  page.locator("#plain section", { has: page.locator("h2", { hasText: name }) }).first();

/** Every cell of the pinned table on the running page is in the preview, in order. */
async function assertSamePins(page, section) {
  await answered(page);
  const rows = page.locator("#chapter-options table").first().locator("tbody :is(th, td)");
  const cells = (await rows.allTextContents()).filter(Boolean);
  assert.ok(cells.length > 3);
  const shown = await section.locator("h4, dd").allTextContents();
  assert.deepEqual(shown.slice(0, cells.length), cells);
}

pageTest(
  "the site's own file gives every bundled stock's status, and hides it once it runs",
  async (page, context) => {
    const preview = await previewed(context, singleFile);
    assert.ok(await page.locator("#plain").isHidden());
    const names = await page
      .locator("#stock-choice option")
      .evaluateAll((all) =>
        all
          .filter(({ value }) => value && value !== "simulated")
          .map(({ value, text }) => [value, text]),
      );
    assert.ok(names.length > 2);
    for (const [id, name] of names) {
      await page.evaluate((id) => (location.hash = `stock=${id}`), id);
      await shows(page, name);
      const told = await sectionOf(preview, name).textContent();
      assert.ok(told.includes(await text(page, "#view .headline")), told);
      assert.match(told, /not current advice/i);
    }
  },
  { url: singleFile, hash: "", opensOn: "How are the fish doing?", offline: true },
);

pageTest(
  "a file packed on the page shows its pinned table, and one packed from it only its own",
  async (page, context) => {
    const pack = async (page) => {
      await page.locator("#take-away > summary").click();
      return pathToFileURL(await downloaded(page, "Pack into one file")).href;
    };
    const packed = await pack(page);
    await assertSamePins(page, sectionOf(await previewed(context, packed), "Simulated reef fish"));

    const guest = await newPage(context, { offline: true });
    await guest.goto(`${packed}#stock=red-grouper`);
    await shows(guest, "Red grouper");
    const again = await previewed(context, await pack(guest));
    assert.match(await again.locator("#plain h2").first().textContent(), /^Red grouper/);
    assert.doesNotMatch(await text(again, "#plain"), /Simulated reef fish/);
  },
  { hash: "#trials=20&view=what-if&pin=rule%3Dclosure&pin=catch%3D123" },
);

test("the manual's pack line works as written, in a folder with only the stock", async (context) => {
  const [line] = /^otolith pack .*/m.exec(readFileSync("docs/workshop.md", "utf8"));
  const words = line
    .split(" ")
    .slice(1)
    .map((word) => word.replaceAll("'", ""));
  const folder = newFolder();
  cpSync(simulatedFolder, join(folder, words[1]), { recursive: true });
  otolithIn(folder, ...words);
  const packed = pathToFileURL(join(folder, words[words.indexOf("--out") + 1])).href;
  const [preview, page] = [
    await previewed(context, packed),
    await newPage(context, { offline: true }),
  ];
  await page.goto(packed);
  for (const name of ["Simulated reef fish", "Gag"]) {
    if (name === "Gag") await page.getByLabel("Stock", { exact: true }).selectOption("gag");
    await shows(page, name);
    await turnTo(page, "What if");
    await settled(page);
    await assertSamePins(page, sectionOf(preview, name));
  }
});

pageTest(
  "a file that cannot start shows the same, under the cause",
  async (page) => {
    await page.locator("#problems", { hasText: "switched off" }).waitFor();
    await sectionOf(page, "Gag").waitFor();
  },
  {
    url: singleFile,
    opensOn: null,
    prepare: (page) => page.addInitScript(() => delete window.WebAssembly),
  },
);
