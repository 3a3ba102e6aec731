// Terms that explain themselves on hover, tap or focus.

/** @import { Phrase } from "./types.js" */
import { byId, element } from "./dom.js";

/** @type {Record<string, string>} */
const DEFINITIONS = {
  ssb: "Spawning stock (SSB) is the weight of all the mature fish, or the eggs that they produce. It measures the stock's power to replace itself.",
  f: "Fishing pressure (F) is the rate at which fishing kills fish, at the age that it hits hardest. On its own, an F of 0.1 kills about 10% of them in a year, and 0.7 about half.",
  msy: "Maximum sustainable yield (MSY) is the largest weight that can be landed year after year. The fishing pressure that gives it is the limit, and the spawning stock that it leaves is the target.",
  proxy:
    "A proxy stands in for the maximum sustainable yield when the data cannot show it. F30% is the fishing pressure that leaves each young fish 30% of the spawning it would do with no fishing.",
  spr: "The spawning potential ratio (SPR) is a young fish's expected lifetime spawning, as a share of what it would be with no fishing.",
  overfished:
    "A stock is overfished when its spawning stock is below the minimum stock size threshold (MSST), which lies somewhat under the target. It is about how many fish are left.",
  overfishing:
    "Overfishing means that recent fishing pressure is above its limit. It is about how fast fish are being taken, however many are left.",
  ofl: "The overfishing limit (OFL) is a year's landings at the limit of fishing pressure. Taking exactly this much has an even chance of overfishing.",
  abc: "The acceptable biological catch (ABC) is the most that the scientists advise for a year. It is at or below the overfishing limit, to allow for doubt or to rebuild the stock.",
  acl: "The annual catch limit (ACL) is the catch that a council allows: the acceptable biological catch, less any buffer, shared between the sectors.",
  "p-star":
    "P* is the chance of overfishing that a council accepts in setting the acceptable catch. At 50% that catch is the overfishing limit, and a lower chance gives a lower catch.",
  discards: "Dead discards are the fish that are caught and thrown back, and die of it.",
  biomass: "Total biomass is the weight of all the fish, young and old, at the start of the year.",
  "fished-biomass":
    "In a production model, biomass (B) is the weight of the fish that the fishery can catch. It takes the place of the spawning stock.",
  "biomass-f":
    "In a production model, fishing pressure (F) is the year's catch as a share of the biomass in the water.",
  recruits: "Recruits are the young fish that join the stock each year.",
  "stand-in":
    "The report prints its results, but not the fish ages and lengths that went into them. Stand-in samples were made that lead to the same results. What you change here gives a close guide, and not the agency's own answer.",
  range:
    "The likely range shows how firmly this number is known, if the model is of the right kind. It holds the middle of the refits, as the note under the charts says; without refits, it is a 95% interval from the fit's standard error.",
  refits:
    "A refit is the whole assessment done again, with the data and the uncertain inputs changed by as much as they might be wrong. The ranges and the chances come from many of them.",
  chance:
    "The model is refitted many times, each time to data and assumptions that are changed within their uncertainty. A chance is the share of those refits in which the thing is so.",
};

const MARGIN = 16;

/**
 * @param {Phrase} phrase
 * @returns {Node | string}
 */
export function explained({ text, term }) {
  if (term === null) return text;
  // A real button could not break across lines.
  return element("span", { class: "term", role: "button", tabindex: "0", "data-term": term }, text);
}

/**
 * @param {string} heading of a table's row or column
 * @returns {(Node | string)[]} with the name of a catch limit explained, if it ends in one
 */
export function withTerm(heading) {
  const [, before, text] = /^(.* |)(OFL|ABC|ACL)$/.exec(heading) ?? [];
  return text ? [before, explained({ text, term: text.toLowerCase() })] : [heading];
}

export function listenForTerms() {
  const box = byId("definition");
  /** @type {HTMLElement | null} */
  let open = null;

  /** @param {EventTarget | null} target */
  function explain(target) {
    if (target === box) return;
    open?.removeAttribute("aria-describedby");
    open = target instanceof Element ? target.closest(".term") : null;
    box.hidden = open === null;
    if (open === null) return;
    box.textContent = DEFINITIONS[open.dataset.term ?? ""];
    open.setAttribute("aria-describedby", box.id);
    const { left, bottom } = open.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - box.offsetWidth - MARGIN;
    box.style.left = `${scrollX + Math.max(MARGIN, Math.min(left, furthest))}px`;
    box.style.top = `${scrollY + bottom}px`;
  }

  for (const type of ["focusin", "click"]) addEventListener(type, (event) => explain(event.target));
  addEventListener(
    "pointerover",
    (event) => event.pointerType === "mouse" && explain(event.target),
  );
  addEventListener("hashchange", () => explain(null));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") explain(null);
    if (
      [" ", "Enter"].includes(event.key) &&
      event.target instanceof Element &&
      event.target.matches(".term")
    ) {
      event.preventDefault();
      explain(event.target);
    }
  });
}
