// Every view, for every reader.

import assert from "node:assert/strict";
import axe from "axe-core";
import { answered, drop, ownTables, pageTest, settled, shows, turnTo } from "./support.js";

async function assertAccessible(page, where) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ preload: false, resultTypes: ["violations"] }),
  );
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${where}, ${id}: ${nodes.map(({ target }) => target)}`),
    [],
  );
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth),
    page.viewportSize().width,
    where,
  );
}

/** Says whether anything was shut. */
const openEverything = (page) =>
  page.evaluate(async () => {
    const shut = document.querySelectorAll(
      "#view :is(.fold, #distributions, .now details):not([open]) > summary, .why-button",
    );
    for (const opener of shut) opener.click();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return shut.length > 0;
  });

const MOVED =
  "trials=40&catch=300&size=700&set.natural_mortality=0.2&pin=rule%3Dclosure&pin=rule%3Df&pin=abc%3Dp_star";

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
]) {
  pageTest(
    `no accessibility violation or sideways scroll, ${colorScheme} at ${width} px`,
    async (page) => {
      await assertAccessible(page, "the stocks");
      await page.evaluate((moved) => (location.hash = `stock=gag&${moved}`), MOVED);
      await shows(page, "Gag");
      await settled(page);
      for (const view of [
        "Status",
        "Assumptions",
        "Fit",
        "Checks",
        "Data",
        "Catch limits",
        "What if",
      ]) {
        await turnTo(page, view);
        await assertAccessible(page, view);
        if (await openEverything(page)) await assertAccessible(page, `${view}, opened`);
      }
      await page.locator(".menu > summary").first().click();
      await assertAccessible(page, "a chart's menu");
      await page.evaluate(() => (location.hash += "&present=yes"));
      await answered(page);
      await assertAccessible(page, "presenting");

      const longName = `Own stock ${"x".repeat(80)}`;
      await page.evaluate(() => (location.hash = "trials=0"));
      await drop(
        page,
        ownTables(
          ["stock.csv", "Own stock", longName],
          ["parameters.csv", "survey.a50,3,yes,0.5", "survey.a50,3,yes,2.5"],
        ),
      );
      await shows(page, longName);
      await drop(page, [{ name: "removals.csv", text: "" }]);
      await page.getByRole("alert").waitFor();
      await page.locator(".term").first().focus();
      await assertAccessible(page, "messages");
    },
    { colorScheme, viewport: { width, height: 800 }, hash: "", opensOn: "How are the fish doing?" },
  );
}
