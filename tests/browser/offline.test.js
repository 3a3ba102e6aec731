// The installed site, the packed file, and names that try to be more than text.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serveSite } from "../../scripts/static-server.js";
import {
  answered,
  downloaded,
  drop,
  newFolder,
  newPage,
  otolith,
  ownTables,
  pageTest,
  ratios,
  settled,
  shows,
  simulatedFolder,
  text,
  turnTo,
} from "./support.js";

const HOME = "How are the fish doing?";
const sha256 = (body) => `sha256-${createHash("sha256").update(body).digest("base64")}`;

test("the site reloads with no network after one visit, and takes up a new release only whole", async (context) => {
  const index = readFileSync("dist/index.html", "utf8");
  const [name] = index.match(/(?<=release-)\w+/);
  const nextIndex = index.replace("Fit your own assessment", "The next release");
  const hosted = { index: false, worker: false };
  const site = await serveSite((file, body) => {
    if (file === "index.html" && hosted.index) return nextIndex;
    if (file !== "service-worker.js" || !hosted.worker) return body;
    return String(body).replace(sha256(index), sha256(nextIndex)).replace(`"${name}"`, '"next"');
  });
  context.after(() => site.close());
  const page = await newPage(context, {
    origin: site.url,
    serviceWorkers: "allow",
    expected: /integrity|digest|Failed to fetch/i,
  });
  await page.goto(site.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  const { errors } = await (await page.context().newCDPSession(page)).send("Page.getAppManifest");
  assert.deepEqual(errors, []);

  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      while (installing && !["activated", "redundant"].includes(installing.state))
        await new Promise((resolve) =>
          installing.addEventListener("statechange", resolve, { once: true }),
        );
    });
  hosted.worker = true;
  await update();
  await page.reload();
  await shows(page, HOME);
  assert.equal(await text(page, "#opener-title"), "Fit your own assessment");
  hosted.index = true;
  await update();
  await page.getByRole("button", { name: "Reload to use it" }).click();
  await page.locator("#opener-title", { hasText: "The next release" }).waitFor();

  site.close();
  await page.goto(`${site.url}#stock=red-grouper&view=assumptions&set.natural_mortality=0.2`);
  await page.reload();
  await answered(page);
  assert.match(await text(page, ".sentence"), /^The verdict/);
  assert.ok(readFileSync(await downloaded(page, "Pack into one file")).length > 1e6);
});

test("otolith pack writes a page with the command line's own numbers", async (context) => {
  const packed = join(newFolder(), "workshop.html");
  const refits = ["--trials", "30", "--seed", "4"];
  otolith(
    "pack",
    simulatedFolder,
    "gag",
    ...refits,
    "--out",
    packed,
    "--pin",
    "catch=123",
    "--pin",
    "rule=closure&for=gag",
  );
  assert.ok(!readFileSync(packed, "utf8").includes(simulatedFolder));
  const { status } = JSON.parse(otolith("ensemble", simulatedFolder, ...refits, "--json"));
  const page = await newPage(context, { offline: true });
  await page.goto(pathToFileURL(packed).href);
  await shows(page, "Simulated reef fish");
  await settled(page);
  assert.ok(
    (await text(page, "#gauge-ssb")).includes(
      `${status.ssb_ratio.p5.toFixed(2)} to ${status.ssb_ratio.p95.toFixed(2)}`,
    ),
  );
  assert.match(await text(page, "#uncertainty"), /refitted 30 times \(seed 4\)/);
  assert.match(await text(page, "#run"), /Run ahead of time/);
  await turnTo(page, "What if");
  assert.match(await text(page, "#pins li"), /^ALand 123 /);
  await page.getByLabel("Stock", { exact: true }).selectOption("gag");
  await page.locator("#pins", { hasText: "No fishing at all" }).waitFor();
});

pageTest(
  "a page packed in version 1 of the format opens here, and a newer one is refused",
  async (page) => {
    const [json, file] = [
      readFileSync("tests/saved/version-1/pack.json", "utf8"),
      join(newFolder(), "old.html"),
    ];
    const open = (pack) => {
      writeFileSync(file, `<script id="pack" type="application/json">${pack}</script>`);
      return page.setInputFiles("#file-picker", file);
    };
    await open(json.replace('"version":1', '"version":2'));
    await page.locator("#problems", { hasText: "packed by a newer Otolith" }).waitFor();
    await open(json.slice(0, 500));
    await page.locator("#problems", { hasText: "damaged" }).waitFor();
    await open(json);
    await page.locator(".badge", { hasText: "Your host's tables" }).waitFor();
    await settled(page);
    assert.match(await text(page, "#run"), /Run ahead of time/);
    await turnTo(page, "What if");
    assert.match(await text(page, "#pins"), /No fishing at all from/);
  },
);

for (const name of ["<img src=x onerror=alert(1)></script>", "=1+1"]) {
  pageTest(`a stock and a fleet named ${name} stay text`, async (page, context) => {
    await drop(
      page,
      ownTables(
        ["stock.csv", "Own stock", name],
        ["fleets.csv", /^(commercial,)[^,]*/m, `$1${name}`],
      ),
    );
    await shows(page, name);
    await page.evaluate(
      () => (location.hash = location.hash.replace("trials=0", "trials=30&pin=")),
    );
    await page.locator(".sentence", { hasText: "chance" }).waitFor();
    await settled(page);
    const [before, words] = [await ratios(page), await text(page, "#uncertainty")];
    const file = async (button) => readFileSync(await downloaded(page, button), "utf8");
    await page.getByText("What was caught").click();
    const svg = await file("Download SVG: Landings by fleet");
    assert.ok(
      svg.includes(name.replaceAll("<", "&lt;").replaceAll(">", "&gt;")) && !svg.includes("<img"),
    );
    const guarded = name.startsWith("=") ? `'${name}` : name;
    assert.ok((await file("Download CSV: Landings by fleet")).startsWith(`Year,${guarded},`));

    await turnTo(page, "Data");
    await page.getByLabel("Table", { exact: true }).selectOption("stock");
    assert.ok((await file("Download this table")).includes(`name,${guarded}\n`));
    for (const view of ["Assumptions", "Fit", "What if"]) {
      await turnTo(page, view);
      assert.equal(await page.locator("img").count(), 0);
    }
    const reader = await newPage(context, { offline: true });
    for (const button of ["Download a handout", "Download the report", "Pack into one file"]) {
      await reader.goto(pathToFileURL(await downloaded(page, button)).href);
      // Until its script has run, a packed file has another heading.
      const heading = reader.locator("h1", { hasText: name }).first();
      assert.ok((await heading.textContent()).startsWith(name));
      assert.equal(await reader.locator("img").count(), 0);
    }
    await turnTo(reader, "Status");
    await settled(reader);
    assert.deepEqual([await ratios(reader), await text(reader, "#uncertainty")], [before, words]);
  });
}
