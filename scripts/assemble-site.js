// Trunk's last step: from its two WebAssembly modules, writes the site and the single file.

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { bundleStocks } from "./bundle-stocks.js";

const STAGE = resolve(process.env.TRUNK_STAGING_DIR);
const IS_DRAFT = Boolean(process.env.DRAFT);
const MODULES = ["charts", "engine"];
const FEATURES = ["--enable-simd", "--enable-bulk-memory", "--enable-nontrapping-float-to-int"];
const PAPER = "#fbfaf7";
const ALWAYS = "worker-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'none'";

/** @param {string | Buffer} content */
const sha256 = (content) => `sha256-${createHash("sha256").update(content).digest("base64")}`;
/** @param {string} name */
const staged = (name) => join(STAGE, name);

/**
 * @param {string} entry
 * @param {Record<string, string>} [define]
 * @returns {string} with all that it imports
 */
function bundled(entry, define = {}) {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    loader: { ".svg": "dataurl" },
    alias: {
      "otolith-charts": staged("otolith_charts.js"),
      "otolith-engine": staged("otolith_engine.js"),
    },
    // The glue's own way to its module, which the page does not use.
    define: { "import.meta.url": '""', ...define },
  });
  return outputFiles[0].text;
}

/**
 * @param {string} policy
 * @param {string[]} head
 * @param {string[]} scripts
 * @returns {string}
 */
function page(policy, head, scripts) {
  const opening = [
    `<meta http-equiv="Content-Security-Policy" content="${policy}; ${ALWAYS}" />`,
    ...head,
  ];
  return readFileSync("www/index.html", "utf8")
    .replace(/<!-- scripts\/assemble[^]*<!-- head -->/, () => opening.join("\n    "))
    .replace("<!-- scripts -->", () => scripts.join("\n"));
}

/**
 * @param {Map<string, string | Buffer>} assets
 * @returns {string} what the single file shows where it cannot run
 */
function plainText(assets) {
  const { stocks } = JSON.parse(String(assets.get("catalogue.json")));
  const sections = stocks.map(({ id }) => JSON.parse(String(assets.get(`${id}.json`))).plain);
  return readFileSync("www/plain.html", "utf8").replace("<!-- bundled -->", () =>
    sections.join("\n"),
  );
}

/**
 * @param {Map<string, string | Buffer>} assets
 * @returns {string}
 */
function singleFile(assets) {
  const [script, style, icon] = ["page.js", "style.css", "icon.svg"].map((name) =>
    assets.get(name),
  );
  const inside = [...assets].filter(([name]) => !/^(page\.js|style\.css|icon)/.test(name));
  const holders = inside.map(
    ([name, content]) =>
      `<script type="text/plain" data-asset="${name}">${gzipSync(content, { level: 9 }).toString("base64")}</script>`,
  );
  if (/<\/script|<!--/i.test(script)) throw new Error("the page's script cannot stand inside HTML");
  return page(
    `default-src 'none'; script-src '${sha256(script)}' 'wasm-unsafe-eval'; style-src '${sha256(style)}'; img-src data:; connect-src data:`,
    [
      `<link rel="icon" href="data:image/svg+xml;base64,${icon.toString("base64")}" />`,
      `<style>${style}</style>`,
    ],
    [...holders, `<script>${script}</script>`],
  ).replace(/<noscript[^]*?<\/noscript\s*>/, () => plainText(assets));
}

/**
 * @param {string} folder of this release's files
 * @returns {{ "index.html": string, "manifest.webmanifest": string }}
 */
function site(folder) {
  const preload = (/** @type {string} */ name) =>
    `<link rel="preload" href="${folder}/${name}" as="fetch" crossorigin />`;
  const head = [
    `<meta name="theme-color" content="${PAPER}" />`,
    `<link rel="manifest" href="manifest.webmanifest" />`,
    `<link rel="icon" href="${folder}/icon.svg" />`,
    `<link rel="stylesheet" href="${folder}/style.css" />`,
    ...["charts.wasm", "catalogue.json"].map(preload),
  ];
  const policy =
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; connect-src 'self' data:";
  const manifest = {
    name: "Otolith",
    short_name: "Otolith",
    description: "A fish stock assessment that runs in your browser.",
    start_url: ".",
    scope: ".",
    display: "standalone",
    background_color: PAPER,
    theme_color: PAPER,
    icons: [192, 512].map((size) => ({
      src: `${folder}/icon-${size}.png`,
      sizes: `${size}x${size}`,
      type: "image/png",
    })),
  };
  return {
    "index.html": page(policy, head, [`<script src="${folder}/page.js"></script>`]),
    "manifest.webmanifest": JSON.stringify(manifest),
  };
}

/**
 * Runs wasm-opt on a module, in place.
 * @param {string} name
 */
async function optimise(name) {
  const path = staged(`otolith_${name}_bg.wasm`);
  await promisify(execFile)("wasm-opt", [path, "-O2", ...FEATURES, "--output", path]);
}

// Trunk could run wasm-opt, but not beside the bundled stocks' ensembles.
const engine = {
  glue: readFileSync(staged("otolith_engine.js"), "utf8"),
  module: await WebAssembly.compile(readFileSync(staged("otolith_engine_bg.wasm"))),
};
const [bundledStocks] = await Promise.all([
  bundleStocks(engine, { keepsRefits: IS_DRAFT || Boolean(process.env.KEEP_REFITS) }),
  ...(IS_DRAFT ? [] : MODULES).map(optimise),
]);

/** @type {Map<string, string | Buffer>} */
const assets = new Map([
  ["page.js", bundled("www/js/main.js")],
  ["worker.js", bundled("www/js/worker.js")],
  ["style.css", bundled("www/style.css")],
  ...["icon.svg", "icon-192.png", "icon-512.png"].map((name) => [
    name,
    readFileSync(join("www", name)),
  ]),
  ...MODULES.map((name) => [`${name}.wasm`, readFileSync(staged(`otolith_${name}_bg.wasm`))]),
  ...bundledStocks,
]);
// Any change gives every file a new address, so no cache can mix two releases.
const whole = singleFile(assets);
const name = createHash("sha256")
  .update(whole)
  .update(site("")["index.html"])
  .digest("hex")
  .slice(0, 12);
const files = {
  ...site(`release-${name}`),
  "otolith.html": whole,
  ...Object.fromEntries(
    [...assets].map(([asset, content]) => [`release-${name}/${asset}`, content]),
  ),
};
const hashes = Object.fromEntries(
  Object.entries(files).map(([path, content]) => [path, sha256(content)]),
);
files["service-worker.js"] = bundled("www/service-worker.js", {
  RELEASE: JSON.stringify({ name, files: hashes }),
});
for (const [path, content] of Object.entries(files)) {
  mkdirSync(dirname(staged(path)), { recursive: true });
  writeFileSync(staged(path), content);
}

// The engine also stays at a fixed address, as a module for other programs.
writeFileSync(
  staged("otolith.js"),
  engine.glue.replace(/(new URL\(["'])otolith_engine_bg/, "$1otolith_bg"),
);
renameSync(staged("otolith_engine_bg.wasm"), staged("otolith_bg.wasm"));
for (const used of ["otolith_engine.js", "otolith_charts.js", "otolith_charts_bg.wasm"])
  rmSync(staged(used));
