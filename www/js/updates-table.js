// The years since the assessment, turned from the rows of updates.csv into columns by year, and back.

/** @import { UpdateRow, UpdateSeries } from "./types.js" */

/**
 * @typedef {object} Column
 * @property {number} id
 * @property {UpdateSeries} series
 * @property {string} unit empty for an index
 * @property {Record<number, { value: string, cv: string }>} cells by year, as they were typed
 */

/**
 * @typedef {object} Table never changed in place
 * @property {UpdateSeries["level"]} level at which catches are asked for
 * @property {number[]} years
 * @property {Column[]} columns
 * @property {UpdateRow[]} strays rows that no cell can hold
 */

/** @typedef {{ column: Column, field: "value" | "cv" }} Slot one column of cells */

export const FIELDS = /** @type {const} */ (["fleet", "year", "kind", "value", "unit", "cv"]);
/** A later year is a slip, and would only fill the grid with empty rows. */
export const MOST_YEARS = 40;
const BLANK = { value: "", cv: "" };
let columnCount = 0;

/** @param {string} text */
const folded = (text) => text.trim().toLowerCase();

/**
 * @param {UpdateSeries} a
 * @param {UpdateSeries} b
 */
export const isSame = (a, b) => a.fleet === b.fleet && a.kind === b.kind;

/**
 * @param {UpdateSeries} series
 * @param {string} [unit]
 * @returns {Column}
 */
export const newColumn = (series, unit = series.units[0] ?? "") => ({
  id: ++columnCount,
  series,
  unit,
  cells: {},
});

/**
 * @param {Column} column
 * @param {number} year
 */
export const cellOf = (column, year) => column.cells[year] ?? BLANK;

/**
 * @param {Column} column
 * @returns {number[]}
 */
export const filledYears = ({ cells }) =>
  Object.entries(cells).flatMap(([year, { value, cv }]) => ((value + cv).trim() ? [+year] : []));

/**
 * @param {Table} table
 * @returns {Slot[]} an index has a second, for its CV
 */
export const slotsOf = ({ columns }) =>
  columns.flatMap((column) => {
    const hasCv =
      column.series.kind === "index" || Object.values(column.cells).some(({ cv }) => cv);
    return [{ column, field: "value" }, ...(hasCv ? [{ column, field: "cv" }] : [])].map(
      (slot) => /** @type {Slot} */ (slot),
    );
  });

/**
 * @param {Table} table
 * @param {Column} column takes the place of the one with its id, or else follows the others of its kind
 * @returns {Table}
 */
export function withColumn(table, column) {
  const columns = table.columns.some(({ id }) => id === column.id)
    ? table.columns.map((other) => (other.id === column.id ? column : other))
    : [...table.columns, column];
  /** @param {Column} one */
  const rank = (one) => ["landings", "discards", "index"].indexOf(one.series.kind);
  return { ...table, columns: columns.sort((a, b) => rank(a) - rank(b)) };
}

/**
 * @param {Table} table
 * @param {number} last
 * @returns {Table} with every year up to that one
 */
export function withYearsTo(table, last) {
  const [first] = table.years;
  const length = Math.max(table.years.length, last - first + 1);
  return { ...table, years: Array.from({ length }, (_, at) => first + at) };
}

/**
 * @param {Table} table
 * @param {Slot} slot
 * @param {number} year
 * @param {string} text
 * @returns {Table}
 */
export function withCell(table, { column, field }, year, text) {
  const latest = table.columns.find(({ id }) => id === column.id) ?? column;
  const cells = { ...latest.cells, [year]: { ...cellOf(latest, year), [field]: text } };
  return withYearsTo(withColumn(table, { ...latest, cells }), year);
}

/**
 * Offers a column for each catch at this level. One of another level stays while it holds anything.
 * @param {Table} table
 * @param {UpdateSeries[]} offered
 * @param {Table["level"]} level
 * @returns {Table}
 */
export function atLevel(table, offered, level) {
  const wanted = offered.filter((series) => series.kind === "landings" && series.level === level);
  const own = wanted.flatMap((series) => {
    const present = table.columns.filter((column) => isSame(column.series, series));
    return present.length > 0 ? present : [newColumn(series)];
  });
  const others = table.columns.filter(
    (column) =>
      !own.includes(column) &&
      (column.series.kind !== "landings" || filledYears(column).length > 0),
  );
  return [...own, ...others].reduce(withColumn, { ...table, level, columns: [] });
}

/**
 * @param {UpdateRow} row
 * @param {UpdateSeries[]} offered
 * @returns {UpdateSeries | undefined}
 */
export function seriesOf(row, offered) {
  const ofKind = offered.filter(({ kind }) => kind === folded(row.kind));
  const name = folded(row.fleet).replace(/^(all|total)$/, "");
  return (
    ofKind.find(({ fleet }) => folded(fleet) === name) ??
    ofKind.find(
      ({ fleet, label }) => folded(fleet) === `sector:${name}` || folded(label) === name,
    ) ??
    (name === "" && ofKind.length === 1 ? ofKind[0] : undefined)
  );
}

/**
 * @param {UpdateRow} row
 * @param {UpdateSeries} series
 */
export const unitOf = ({ unit }, { units }) =>
  units.find((known) => known === folded(unit)) ?? (unit.trim() || (units[0] ?? ""));

/**
 * These rows in place of the table's own. Its columns stay where they can, with their ids.
 * @param {Table} table
 * @param {UpdateSeries[]} offered
 * @param {UpdateRow[]} rows
 * @returns {Table}
 */
export function withRows(table, offered, rows) {
  const columns = table.columns.flatMap((column) => {
    const series = offered.find((one) => isSame(one, column.series));
    return series ? [{ ...column, series, cells: {} }] : [];
  });
  /** @type {Table} */
  let next = { ...table, columns, strays: [] };
  for (const row of rows) {
    const [series, year] = [seriesOf(row, offered), Number(row.year)];
    const since = year - table.years[0];
    const own = series ? next.columns.filter((column) => isSame(column.series, series)) : [];
    const isTaken = own.some((column) => filledYears(column).includes(year));
    const hasPlace = Number.isInteger(since) && since >= 0 && since < MOST_YEARS;
    if (!series || !hasPlace || isTaken || row.value + row.cv === "") {
      next = { ...next, strays: [...next.strays, row] };
      continue;
    }
    const unit = unitOf(row, series);
    const column =
      own.find((one) => one.unit === unit) ??
      own.find((one) => filledYears(one).length === 0) ??
      newColumn(series);
    const cells = { ...column.cells, [year]: { value: row.value, cv: row.cv } };
    next = withYearsTo(withColumn(next, { ...column, unit, cells }), year);
  }
  return atLevel(next, offered, levelOf(next));
}

/**
 * @param {Table} table
 * @returns {Table["level"]} its own, unless all its catches are at others
 */
export function levelOf({ columns, level }) {
  const used = columns
    .filter((column) => column.series.kind === "landings" && filledYears(column).length > 0)
    .map((column) => column.series.level);
  return used.includes(level) ? level : (used[0] ?? level);
}

/**
 * @param {Table} table
 * @param {(text: string) => string} plain a cell as the engine is to get it
 * @returns {UpdateRow[]}
 */
export function rowsOf({ columns, strays }, plain) {
  const placed = columns.flatMap((column) =>
    filledYears(column).map((year) => ({
      fleet: column.series.fleet,
      year: String(year),
      kind: column.series.kind,
      value: plain(column.cells[year].value),
      unit: column.unit,
      cv: plain(column.cells[year].cv),
    })),
  );
  return [...placed, ...strays];
}

/**
 * @param {UpdateRow[]} rows
 * @returns {string}
 */
export function csvOf(rows) {
  /** @param {string} cell */
  const quoted = (cell) => (/[",;|\t\n#]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const lines = rows.map((row) => FIELDS.map((field) => quoted(row[field])).join(","));
  return [FIELDS.join(","), ...lines, ""].join("\n");
}
