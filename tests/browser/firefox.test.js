// Both builds in Firefox.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchFirefox } from "../../scripts/firefox.js";
import { otolith, singleFile, siteUrl } from "./support.js";

const browser = await launchFirefox();
after(() => browser.close());

for (const [build, url] of [
  ["site", siteUrl],
  ["single file", singleFile],
]) {
  test(`the ${build} opens, draws and refits in Firefox`, async (context) => {
    const [page, faults] = [await browser.newPage(), []];
    context.after(() => page.close());
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    await page.goto(`${url}#stock=gag`);
    await page.waitForSelector("#chart-spawning-stock canvas[width]");
    await page.evaluate(() => (location.hash += "&view=assumptions&set.natural_mortality=0.2"));
    await page.waitForSelector("#board[data-state=final] canvas[width]");
    const { status } = JSON.parse(
      otolith("fit", "stocks/gag", "--set", "natural_mortality=0.2", "--json"),
    );
    const sentence = await page.$eval(".sentence", (node) => node.textContent);
    assert.ok(
      sentence.includes(`was ${status.ssb_ratio.toFixed(2)} times its target (base: 0.15)`),
      sentence,
    );
    assert.deepEqual(faults, []);
  });
}
