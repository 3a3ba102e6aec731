// One more year of the assessment, in every table that needs it at once.

/** @import { Sheet } from "./types.js" */
import { columnNamed } from "./sheet-changes.js";

/** An empty removal would mean no fishing. This is refused until it is replaced. */
const WANTED = "?";
/** What the new year's value starts as, in each table that gains rows. */
const STARTS = new Map([
  ["removals", WANTED],
  ["indices", ""],
]);
/** Settings that move on with the last year, if they stand at it. */
const FOLLOWERS = ["last_year", "last_recruit_deviation"];

/**
 * Each series that runs to the last year gains a row, like its last but for the value.
 * @param {Sheet[]} sheets
 * @returns {{ sheets: Sheet[], year: number, told: string } | null} null if no year is known
 */
export function withAnotherYear(sheets) {
  const [stock, removals] = ["stock", "removals"].map((name) =>
    sheets.find((sheet) => sheet.name === name),
  );
  if (!stock || !removals) return null;
  const [setting, value] = ["setting", "value"].map((name) => columnNamed(stock, name));
  /** @param {string[]} cells */
  const settingOf = (cells) => cells[setting]?.trim().toLowerCase();
  const stated = Number(stock.rows.find((cells) => settingOf(cells) === "last_year")?.[value]);
  const given = removals.rows.map((cells) => Number(cells[columnNamed(removals, "year")]) || 0);
  const last = stated || given.reduce((a, b) => Math.max(a, b), 0);
  if (!last) return null;
  const year = last + 1;
  /** @type {string[]} */
  const changes = [];

  /** @param {Sheet} sheet */
  function extended(sheet) {
    const [fleet, years, values] = ["fleet", "year", "value"].map((name) =>
      columnNamed(sheet, name),
    );
    /** @param {number} one */
    const rowsIn = (one) => sheet.rows.filter((cells) => Number(cells[years]) === one);
    const have = rowsIn(year).map((cells) => cells[fleet]);
    const added = rowsIn(last)
      .filter((cells) => !have.includes(cells[fleet]))
      .map((cells) =>
        cells.map((cell, at) =>
          at === years ? String(year) : at === values ? (STARTS.get(sheet.name) ?? "") : cell,
        ),
      );
    if (added.length === 0) return sheet;
    changes.push(
      `${sheet.name}.csv has ${added.length === 1 ? "a new row" : `${added.length} new rows`} at its end`,
    );
    return { ...sheet, rows: [...sheet.rows, ...added] };
  }

  /** @param {string[]} cells */
  function movedOn(cells) {
    if (!FOLLOWERS.includes(settingOf(cells)) || Number(cells[value]) !== last) return cells;
    changes.push(`stock.csv's ${settingOf(cells)} is ${year}`);
    return cells.map((cell, at) => (at === value ? String(year) : cell));
  }

  const next = sheets.map((sheet) =>
    sheet === stock
      ? { ...sheet, rows: sheet.rows.map(movedOn) }
      : STARTS.has(sheet.name)
        ? extended(sheet)
        : sheet,
  );
  const rest = `Replace each “${WANTED}” by its catch. An index value may stay empty, and any samples of ${year} need rows of their own.`;
  return { sheets: next, year, told: `Now ${new Intl.ListFormat("en").format(changes)}. ${rest}` };
}
