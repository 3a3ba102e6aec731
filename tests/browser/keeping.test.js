// The address, and what survives a reload.

import assert from "node:assert/strict";
import { drop, ownTables, pageTest, ratios, shows, siteUrl, text, turnTo } from "./support.js";

/** Writes a record as a release would have left it. */
function store(page, record) {
  return page.evaluate(
    (record) =>
      new Promise((resolve) => {
        const files = record.files.map(({ name, text }) => ({
          name,
          bytes: new TextEncoder().encode(text),
        }));
        indexedDB.open("otolith").onsuccess = ({ target: { result } }) => {
          const transaction = result.transaction("stocks", "readwrite");
          transaction.objectStore("stocks").put({ ...record, files });
          transaction.oncomplete = () => resolve();
        };
      }),
    record,
  );
}

pageTest("opened tables and units survive a reload, and Back returns", async (page) => {
  await drop(page, ownTables());
  await shows(page, "Own stock");
  const before = await ratios(page);
  await page.getByLabel("Tonnes", { exact: true }).check();
  await page.locator(".benchmarks", { hasText: "tonnes" }).waitFor({ state: "attached" });
  await page.reload();
  await shows(page, "Own stock");
  assert.deepEqual(await ratios(page), before);
  assert.doesNotMatch(await page.locator(".benchmarks").textContent(), / lb/);
  await page.goBack();
  await page.locator(".benchmarks", { hasText: "thousand lb" }).waitFor({ state: "attached" });
  await page.goBack();
  await shows(page, "Simulated reef fish");
  await page.getByLabel("Stock", { exact: true }).selectOption({ label: "Own stock" });
  await shows(page, "Own stock");

  await turnTo(page, "Data");
  await page.getByRole("button", { name: "Remove from this browser" }).click();
  await shows(page, "How are the fish doing?");
  await page.reload();
  await shows(page, "How are the fish doing?");
  assert.equal(await page.locator("#stock-choice option").last().textContent(), "Simulated stock");
});

pageTest(
  "a link to tables that this browser lacks says so",
  async (page) => {
    await page.locator("#problems", { hasText: "not in this browser" }).waitFor();
  },
  { hash: "#stock=own-unknown&units=%E0&trials=0", opensOn: "How are the fish doing?" },
);

pageTest(
  "a damaged link names what was not understood, and shows the rest",
  async (page) => {
    await page.locator("#problems", { hasText: "This link is damaged" }).waitFor();
    assert.deepEqual(await page.locator("#problem-list li").allTextContents(), [
      "“view=wha” was not understood.",
      "“seed=99999999999999999999” was not understood.",
    ]);
  },
  { hash: "#trials=0&view=wha&seed=99999999999999999999" },
);

pageTest("a stock that another tab removes stays open here, with a message", async (page) => {
  await drop(page, ownTables());
  await shows(page, "Own stock");
  const other = await page.context().newPage();
  await other.goto(`${page.url()}&view=data`);
  await other.getByRole("button", { name: "Remove from this browser" }).click();
  await page.locator("#problems", { hasText: "Another tab has removed this stock" }).waitFor();
  await turnTo(page, "Data");
  assert.match(await text(page, ".editor .actions"), /Rows 2 to 41/);
});

pageTest("version 1 of a stored stock opens, and a newer one is left alone", async (page) => {
  await store(page, {
    version: 1,
    id: "own-old",
    name: "Own stock",
    opened: 0,
    files: ownTables(),
  });
  await store(page, { version: 2, id: "own-new", name: "Later", opened: 1, files: [] });
  await page.goto(`${siteUrl}#stock=own-old&trials=0`);
  await shows(page, "Own stock");
  await page.goto(`${siteUrl}#stock=own-new&trials=0`);
  await page.locator("#problems", { hasText: "newer Otolith" }).waitFor();
  await shows(page, "Own stock");
  assert.equal(await page.locator("option", { hasText: "Later" }).count(), 1);
});

pageTest(
  "where storage is blocked, tables still open, with a warning",
  async (page) => {
    await drop(page, ownTables());
    await shows(page, "Own stock");
    await page.locator("#problems", { hasText: "will not survive a reload" }).waitFor();
  },
  {
    prepare: (page) =>
      page.addInitScript(() => {
        IDBFactory.prototype.open = () => {
          throw new DOMException("blocked", "SecurityError");
        };
      }),
  },
);
