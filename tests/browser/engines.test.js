// The main jobs in each of the three engines, through the few methods that their drivers share.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { launchFirefox } from "../../scripts/firefox.js";
import { launchWebKit } from "../../scripts/webkit.js";
import { launchChromium } from "../../scripts/chromium.js";
import { otolith, ownTables, pasteInto, simulatedFolder, singleFile, siteUrl } from "./support.js";

const WAIT_MS = 90_000;
const FINAL = "#board[data-state=final]";
const statusOf = (...words) => JSON.parse(otolith("fit", ...words, "--json")).status;
const [own, lessHardy] = [
  statusOf(simulatedFolder),
  statusOf("stocks/gag", "--set", "natural_mortality=0.2"),
];

/** Each gives a page, and what closes its browser. */
const ENGINES = {
  Chromium: () => launchChromium().then(async (browser) => [await browser.newPage(), browser]),
  Firefox: () => launchFirefox().then(async (browser) => [await browser.newPage(), browser]),
  WebKit: () => launchWebKit().then((browser) => [browser, browser]),
};

for (const [engine, launch] of Object.entries(ENGINES)) {
  const skip = engine === "WebKit" && process.platform !== "linux" && "its driver needs Linux";
  describe(engine, { skip }, () => {
    let page, browser;
    before(async () => ([page, browser] = await launch()));
    after(() => browser?.close());

    /** Waits until an element's text matches, and gives that text. Any fault on the page fails it. */
    async function read(selector, pattern = /^/) {
      for (const until = Date.now() + WAIT_MS; ; await sleep(100)) {
        const { texts, faults } = await page.evaluate((selector) => {
          const problems = document.querySelector("#problems:not([hidden])");
          return {
            texts: [...document.querySelectorAll(selector)].map((node) => node.textContent),
            faults: [...window.faults, ...(problems ? [problems.textContent] : [])],
          };
        }, selector);
        assert.deepEqual(faults, []);
        const found = texts.find((text) => pattern.test(text));
        if (found !== undefined) return found;
        assert.ok(Date.now() < until, `${selector} is not ${pattern}, but ${texts}`);
      }
    }

    async function open(url) {
      await page.goto("about:blank");
      await page.goto(url);
      await page.evaluate(() => {
        window.faults = [];
        for (const type of ["error", "unhandledrejection"])
          addEventListener(type, (event) =>
            window.faults.push(String(event.message ?? event.reason)),
          );
      });
    }

    async function assertDrawn() {
      await read('#view canvas[width]:not([width="0"])');
      const colours = await page.evaluate(() => {
        const canvas = document.querySelector('#view canvas[width]:not([width="0"])');
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Set(new Uint32Array(data.buffer)).size;
      });
      assert.ok(colours > 20, `${colours} colours`);
    }

    /** Some drivers will not click what a fixed bar covers. */
    async function click(selector) {
      await page.evaluate(
        (selector) => document.querySelector(selector).scrollIntoView({ block: "center" }),
        selector,
      );
      await page.click(selector);
    }

    test("a bundled stock opens, a control moves its answer, and the option is pinned", async () => {
      await open(`${siteUrl}#stock=gag&trials=40&rule=catch&catch=300`);
      await read(".gauge-value", /0\.15/);
      await assertDrawn();
      await click('nav a[href*="view=what-if"]');
      const sentence = await read(`${FINAL} .sentence`);
      await page.evaluate(() => document.querySelector('.first-controls [type="number"]').select());
      await page.evaluate(() => document.querySelector('.first-controls [type="number"]').focus());
      for (const key of "120") await page.keyboard.press(key);
      await click("#pin");
      await read(`${FINAL} #chapter-options tbody tr`, /^A\. Land 120 /);
      assert.notEqual(await read(`${FINAL} .sentence`), sentence);
      await assertDrawn();
    });

    test("catches that are pasted move the catch limits", async () => {
      await click('nav a[href*="view=catch-limits"]');
      await read(`${FINAL} #updates-cells tbody tr`, /^2020Assumed/);
      const limits = await read(`${FINAL} #lead-tables table`);
      await click("#years-since > summary");
      await pasteInto(
        page,
        "#updates-cells input",
        "Year\tLandings (lb gw)\r\n2020\t150,000\r\n2021\t90,000\r\n",
      );
      await read(".updates .told", /^Pasted 2 numbers for 2020 to 2021/);
      await read(`${FINAL} #years-since > summary`, /2 figures given/);
      assert.notEqual(await read(`${FINAL} #lead-tables table`), limits);
      const since = await page.evaluate(() => new URLSearchParams(location.hash).get("since"));
      assert.match(since, /\n,2020,landings,150000,lb gutted,\n,2021,landings,90000,lb gutted,\n$/);
    });

    test("dropped tables are fitted as on the command line, and survive a reload", async () => {
      await open(`${siteUrl}#stock=gag&trials=0`);
      await read("h1", /^Gag/);
      await page.evaluate((tables) => {
        const dataTransfer = new DataTransfer();
        for (const { name, text } of tables) dataTransfer.items.add(new File([text], name));
        // Firefox hides the files of a drop that a script has made.
        dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
      }, ownTables());
      await read("h1", /^Own stock/);
      await open(await page.evaluate(() => location.href));
      await read("h1", /^Own stock/);
      assert.equal(parseFloat(await read(".gauge-value")).toFixed(2), own.ssb_ratio.toFixed(2));
    });

    test("the single file opens, draws and refits", async () => {
      await open(`${singleFile}#stock=gag&trials=0&view=assumptions&set.natural_mortality=0.2`);
      const sentence = await read(`${FINAL} .sentence`);
      assert.ok(
        sentence.includes(`${lessHardy.ssb_ratio.toFixed(2)} times its target (base: 0.15)`),
        sentence,
      );
      await assertDrawn();
    });
  });
}
