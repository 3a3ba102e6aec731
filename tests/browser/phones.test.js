// What an iPhone needs: little memory, honest storage, any file, and a true word when it cannot start.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serveSite } from "../../scripts/static-server.js";
import { drop, newFolder, newPage, ownTables, pageTest, shows, siteUrl, text } from "./support.js";

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, hasTouch: true };

pageTest(
  "only the charts near the screen hold pixels, and all of them do on paper",
  async (page) => {
    await page.evaluate(() =>
      document
        .querySelectorAll("#board details.fold, #board .chapter > details")
        .forEach((fold) => (fold.open = true)),
    );
    await page.locator("canvas[width]").nth(20).waitFor({ state: "attached" });
    for (const [here, away] of [
      [-1, 0],
      [0, -1],
    ]) {
      await page.locator("canvas").nth(here).scrollIntoViewIfNeeded();
      await page.waitForFunction(
        ([here, away]) => {
          const all = [...document.querySelectorAll("canvas")];
          return (
            all.at(here).width > 0 &&
            all.at(away).width === 0 &&
            all.filter(({ width }) => width > 0).length <= 10
          );
        },
        [here, away],
      );
    }
    await page.evaluate(() =>
      addEventListener("afterprint", () => {
        window.printed = [...document.querySelectorAll("canvas")].map(
          (canvas) =>
            canvas.width > 0 && canvas.getContext("2d").getImageData(0, 0, 1, 1).data[3] > 0,
        );
      }),
    );
    await page.pdf({ pageRanges: "1" });
    const printed = await page.evaluate(() => window.printed);
    assert.ok(printed.length > 20 && printed.every(Boolean), String(printed));
    await page.waitForFunction(() => [...document.querySelectorAll("canvas")].at(-1).width === 0);
  },
  { ...PHONE, hash: "#trials=0&view=fit" },
);

for (const isGranted of [false, true]) {
  pageTest(
    `storage is asked for once there is something to lose, and ${isGranted ? "a grant" : "the risk"} is told`,
    async (page) => {
      assert.equal(await page.locator("input[type=file][accept]").count(), 0);
      assert.equal(await page.evaluate(() => window.asked), 0);
      await drop(page, ownTables());
      await shows(page, "Own stock");
      assert.equal(await page.evaluate(() => window.asked), 1);
      await page.getByText("What this browser keeps").click();
      const told = isGranted ? "has agreed to keep them" : "Safari does after seven days";
      await page.locator("#keeping p", { hasText: told }).waitFor();
    },
    {
      prepare: (page) =>
        page.addInitScript((isGranted) => {
          window.asked = 0;
          navigator.storage.persisted = async () => isGranted && window.asked > 0;
          navigator.storage.persist = async () => ++window.asked && isGranted;
        }, isGranted),
    },
  );
}

test("a failure to start names its own cause", async (context) => {
  const cut = join(newFolder(), "cut.html");
  writeFileSync(
    cut,
    readFileSync("dist/otolith.html", "utf8").replace(
      /(data-asset="charts.wasm">.{400}).{400}/,
      "$1",
    ),
  );
  const sent = (answer) => (page) => page.route("**/charts.wasm", answer);
  const before = (script) => (page) => page.addInitScript(script);
  for (const [prepare, url, cause] of [
    [before(() => delete window.WebAssembly), siteUrl, /switched off.*Lockdown Mode/s],
    [
      before(() => {
        const { compile } = WebAssembly;
        WebAssembly.compile = (code) =>
          compile(new Uint8Array(code).map((byte) => (byte === 0xfd ? 0xff : byte)));
      }),
      siteUrl,
      /too old: it lacks WebAssembly's vector instructions/,
    ],
    [
      sent((route) => route.abort()),
      siteUrl,
      /charts.wasm could not be loaded; check the connection/,
    ],
    [sent((route) => route.fulfill({ body: "<p>Sign in" })), siteUrl, /damaged.*sign-in page/s],
    [() => {}, pathToFileURL(cut).href, /damaged.*fresh copy/s],
  ]) {
    const page = await newPage(context, { expected: /Failed to load resource/ });
    await prepare(page);
    await page.goto(url);
    await page.locator("#problems", { hasText: "Otolith could not start" }).waitFor();
    const told = await text(page, "#problems");
    assert.match(told, cause);
    assert.equal(/vector/.test(told), /vector/.test(cause.source));
    await page.close();
  }
});

test("the site says that it is ready to work offline only when all of it is kept", async (context) => {
  let isWhole = false;
  const site = await serveSite((file, body) => (file === "otolith.html" && !isWhole ? null : body));
  context.after(() => site.close());
  const page = await newPage(context, {
    origin: site.url,
    serviceWorkers: "allow",
    expected: /integrity|digest|Failed to|404/i,
  });
  await page.goto(site.url);
  await page.locator("#offline", { hasText: "has not kept the site" }).waitFor();
  isWhole = true;
  await page.reload();
  await page.locator("#offline", { hasText: "ready to work offline" }).waitFor();
  site.close();
  await page.reload();
  await shows(page, "How are the fish doing?");
  await page.locator("#offline", { hasText: "ready to work offline" }).waitFor();
});
