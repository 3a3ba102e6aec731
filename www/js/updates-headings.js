// Which series, and which unit, a spreadsheet's heading names.

/** @import { UpdateSeries } from "./types.js" */
/** @import { Column } from "./updates-table.js" */
import { isSame } from "./updates-table.js";

/** @type {[RegExp, string][]} */
const SYNONYMS = [
  [/\b(1[, ]?000s?|000s?|thousands?)\b/g, "1000"],
  [/\bklbs?\b/g, "1000 lb"],
  [/\b(lbs|pounds?)\b/g, "lb"],
  [/\bgw\b/g, "gutted"],
  [/\bww\b/g, "whole"],
  [/\b(t|mt|tonne|metric tons?)\b/g, "tonnes"],
  [/\b(kgs|kilograms?)\b/g, "kg"],
  [/\bnumbers?\b/g, "fish"],
  [/\bmillions\b/g, "million"],
  [/\b(catch|catches|landing|landed|harvest)\b/g, "landings"],
  [/\b(discard|discarded|releases)\b/g, "discards"],
  [/\b(cpue|indices|survey)\b/g, "index"],
  [/\btotals?\b/g, "all"],
];
const UNIT_WORDS = ["1000", "million", "lb", "kg", "tonnes", "tons", "fish", "gutted", "whole"];
const KINDS = ["landings", "discards", "index"];
const FILLERS = ["cv", "dead", "fleet", "fleets", "sector", "weight", "of", "in", "the", "by"];

/** @param {string} text */
const wordsOf = (text) =>
  SYNONYMS.reduce(
    (said, [form, word]) => said.replace(form, word),
    text.toLowerCase().replaceAll("_", " "),
  ).match(/[\p{L}\p{N}]+/gu) ?? /** @type {string[]} */ ([]);

/** @param {string} text */
const nameIn = (text) =>
  wordsOf(text).filter((word) => ![...UNIT_WORDS, ...KINDS, ...FILLERS].includes(word));

/** @param {string} heading */
export const namesCv = (heading) => wordsOf(heading).includes("cv");

/** @param {string} heading */
export const namesYear = (heading) => /^(\w+ )?(years?|yr)$/i.test(heading.trim());

/**
 * A word may be cut short, as "Rec" is. Of several series that fit, one on the screen is meant.
 * @param {string} heading
 * @param {UpdateSeries[]} offered
 * @param {Column[]} shown the one that is pasted into comes first
 * @returns {UpdateSeries | undefined}
 */
export function namedSeries(heading, offered, shown) {
  const [said, kind] = [nameIn(heading), KINDS.find((word) => wordsOf(heading).includes(word))];
  /** @param {string[]} name */
  const isNamed = (name) =>
    name.length === said.length &&
    said.every((word, at) => (word.length < 3 ? name[at] === word : name[at].startsWith(word)));
  const ofKind = offered.filter((series) => (kind ?? series.kind) === series.kind);
  if (said.length === 0) {
    // "Index" alone means the only one; "Landings" alone, wherever it is pasted.
    const onScreen = ofKind.filter((one) => shown.some(({ series }) => isSame(series, one)));
    const choices =
      onScreen.length > 0 ? onScreen : ofKind.filter(({ fleet }) => kind !== "discards" || !fleet);
    return kind && choices.length === 1 ? choices[0] : undefined;
  }
  const fits = ofKind.filter(({ fleet, label }) =>
    [fleet || "all", label].map(nameIn).some(isNamed),
  );
  const onScreen = shown.flatMap(({ series }) => fits.filter((one) => isSame(series, one)));
  const [likeliest] = KINDS.map((each) => fits.filter((one) => one.kind === each)).filter(
    ({ length }) => length > 0,
  );
  const levels = new Set(likeliest?.map(({ level }) => level));
  return onScreen[0] ?? (levels.size === likeliest?.length ? likeliest[0] : undefined);
}

/**
 * @param {string} heading
 * @param {Column} column
 * @returns {string | null} the column's own if it names no other; null if the column cannot have it
 */
export function namedUnit(heading, { series, unit }) {
  const said = wordsOf(heading).filter((word) => UNIT_WORDS.includes(word));
  if (said.length === 0 || series.units.length === 0) return unit;
  const measure = said.filter((word) => word !== "gutted" && word !== "whole");
  /** @param {string} one */
  function fits(one) {
    const words = wordsOf(one).filter((word) => word !== "gutted");
    if (said.includes(one.includes("gutted") ? "whole" : "gutted")) return false;
    if (measure.length === 0) return words.includes("lb");
    // "Pounds of fish" are pounds.
    const meant = measure.filter(
      (word) => word !== "fish" || measure.every((each) => ["1000", "fish"].includes(each)),
    );
    if (meant.join() === "1000") return one === unit && words.includes("1000");
    return [...new Set(meant)].sort().join() === words.sort().join();
  }
  const alike = series.units.filter((one) => one.includes("gutted") === unit.includes("gutted"));
  return [unit, ...alike, ...series.units].find(fits) ?? null;
}
