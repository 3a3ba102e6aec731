// Finds and starts Chromium for the tests and the benchmark. Run alone, it prints the path.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @returns {string} */
function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const onPath = names.flatMap((name) =>
    (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
  );
  const elsewhere = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    chromium.executablePath(),
  ];
  const found = (process.env.CHROMIUM ? [process.env.CHROMIUM] : [...onPath, ...elsewhere]).find(
    existsSync,
  );
  if (!found) throw new Error("Chromium was not found; install it, or set CHROMIUM to its path");
  return found;
}

/** @returns {Promise<import("playwright-core").Browser>} */
export function launchChromium() {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findChromium());
