// The bundled stocks' files, which the build makes in WebAssembly.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { newFolder, otolith } from "./support.js";

test("the command line bundles the very files that the site carries", () => {
  const out = newFolder();
  const folders = readdirSync("stocks", { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => join("stocks", name))
    .sort();
  otolith("bundle", ...folders, "--out", out);
  const release = readdirSync("dist").find((name) => name.startsWith("release-"));
  assert.equal(readdirSync(out).length, 2 * folders.length + 1);
  for (const name of readdirSync(out))
    assert.ok(
      readFileSync(join(out, name)).equals(readFileSync(join("dist", release, name))),
      name,
    );
});
