// Keeps the site for use with no network, says when it is, and tells of a new release.

import { IS_SINGLE_FILE } from "./assets.js";
import { byId, element } from "./dom.js";

/** @param {...(string | Node)} words */
const say = (...words) => byId("offline").replaceChildren(...words);

/** @param {string} words */
const toFile = (words) => element("a", { href: "otolith.html", download: "" }, words);

const sayNotKept = () =>
  say(
    "This browser has not kept the site. To work offline, ",
    toFile("download it as one file"),
    ".",
  );

export async function keepForOffline() {
  if (IS_SINGLE_FILE) return say("This file needs no network.");
  if (!("serviceWorker" in navigator)) return sayNotKept();
  const workers = navigator.serviceWorker;
  let hasRelease = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    byId("update").hidden = !hasRelease;
    hasRelease = true;
  });
  byId("reload").addEventListener("click", () => location.reload());
  // A worker becomes active only with every file of its release in its cache.
  workers.ready.then(() =>
    say(
      "The site is ready to work offline in this browser. It also comes ",
      toFile("as one file"),
      ".",
    ),
  );
  // Where it is refused, as in some private windows, the page still works online.
  const registered = await workers
    .register("service-worker.js", { updateViaCache: "none" })
    .catch(() => null);
  if (registered?.active) return registered.update().catch(() => {});
  const worker = registered?.installing ?? registered?.waiting;
  if (!worker) return hasRelease || sayNotKept();
  say("Saving the site, to work offline…");
  worker.addEventListener("statechange", () => {
    if (worker.state === "redundant" && !registered?.active) sayNotKept();
  });
}
