// Where a pasted block goes among the years since the assessment. A block that does not fit
// changes nothing, and whatever is left out of one that does is named.

/** @import { Block } from "./pasted-cells.js" */
/** @import { UpdateRow, UpdateSeries } from "./types.js" */
/** @import { Slot, Table } from "./updates-table.js" */
import { isNumber, withPlainNumbers, yearIn } from "./pasted-cells.js";
import { namedSeries, namedUnit, namesCv, namesYear } from "./updates-headings.js";
import {
  FIELDS,
  MOST_YEARS,
  atLevel,
  filledYears,
  isSame,
  levelOf,
  newColumn,
  slotsOf,
  withCell,
  withColumn,
  withRows,
} from "./updates-table.js";

/** Why nothing was pasted. */
class Misfit extends Error {}

const NOTHING = /^(n\/?a|#n\/a|[-–—.])?$/i;
/** A single number further than this from the first year is a catch. */
const LONE_YEAR_REACH = 12;
const list = new Intl.ListFormat("en");
/** @param {string} text */
const quoted = (text) => `“${text}”`;
/** @param {string[]} cells */
const isHeading = (cells) => !cells.some(isNumber) && cells.some((cell) => !NOTHING.test(cell));
/** @param {Block} block */
const transposed = (block) => block[0].map((_, at) => block.map((cells) => cells[at]));

/** @param {Slot} slot */
export const slotName = ({ column, field }) =>
  field === "cv" ? `CV of ${column.series.label}` : column.series.label;

/**
 * Catches can look like years too, so they must be headed as years, run on, or reach this table's.
 * @param {string[]} cells
 * @param {number} first the table's first year
 * @returns {number} the higher, the surer that they are years; 0 if they are not
 */
function likenessToYears(cells, first) {
  const years = cells.map(yearIn).filter((year) => year !== null);
  if (years.length === 0 || cells.some((cell) => isNumber(cell) && !yearIn(cell))) return 0;
  if (cells.some(namesYear)) return Infinity;
  if (years.length === 1) return Number(Math.abs(years[0] - first) < LONE_YEAR_REACH);
  if (years.slice(1).every((year, at) => Math.abs(year - years[at]) === 1))
    return years.length + 0.5;
  return years.some((year) => year >= first && year < first + MOST_YEARS) ? years.length : 0;
}

/**
 * @param {Block} block
 * @param {number} first the table's first year
 * @returns {{ block: Block, yearsAt: number } | undefined} turned so that its years run down
 */
function byYears(block, first) {
  const found = [block, transposed(block)].flatMap((turned) =>
    transposed(turned).flatMap((cells, yearsAt, columns) => {
      const isLeading = !columns.slice(0, yearsAt).flat().some(isNumber);
      const likeness = isLeading || cells.some(namesYear) ? likenessToYears(cells, first) : 0;
      // A lone year needs a number beside it, or just one below it: any more are a column of catches.
      const others = turned.flat().filter(isNumber).length - 1;
      const isCatch = likeness === 1 && (others === 0 || (turned !== block && others > 1));
      return likeness > 0 && !isCatch ? [{ block: turned, yearsAt, likeness }] : [];
    }),
  );
  return found.sort((a, b) => b.likeness - a.likeness || 0)[0];
}

/**
 * @param {Block} block
 * @returns {[string[], Block]} each column's heading, which may be empty, and the rows below
 */
function beheaded(block) {
  const start = block.findIndex((cells) => cells.some(isNumber));
  if (start < 0) throw new Misfit("It holds no numbers.");
  const above = block.slice(0, start).findLastIndex(isHeading);
  return [block[above] ?? block[0].map(() => ""), block.slice(above + 1)];
}

/**
 * @typedef {object} Laid
 * @property {string[]} headings
 * @property {[number, string[]][]} rows each year's cells
 */

/**
 * @param {{ block: Block, yearsAt: number }} found
 * @param {number} first
 * @param {string[]} remarks
 * @returns {Laid}
 */
function laidByYear({ block, yearsAt }, first, remarks) {
  const [headings, body] = beheaded(block);
  const kept = headings.flatMap((_, at) => {
    const isOfLabels = at < yearsAt && !body.some((cells) => isNumber(cells[at]));
    return at === yearsAt || isOfLabels ? [] : [at];
  });
  if (kept.length === 0) throw new Misfit("It holds only years. Copy their numbers with them.");
  /** @type {Map<number, string[]>} */
  const rows = new Map();
  /** @type {string[]} */
  const passed = [];
  for (const cells of body.filter((cells) => cells.some(Boolean))) {
    const year = yearIn(cells[yearsAt]) ?? NaN;
    if (rows.has(year)) throw new Misfit(`It has ${year} twice. Give each year one row.`);
    if (year >= first && year < first + MOST_YEARS)
      rows.set(
        year,
        kept.map((at) => cells[at]),
      );
    else
      passed.push(
        year ? String(year) : cells[yearsAt] ? quoted(cells[yearsAt]) : "a row with no year",
      );
  }
  if (rows.size === 0)
    throw new Misfit(`None of its years is of this table, which starts in ${first}.`);
  const named =
    passed.length > 4
      ? `${passed.length} rows, from ${passed[0]} to ${passed.at(-1)}`
      : list.format(passed);
  if (passed.length > 0) remarks.push(`Left out, as not among the years from ${first}: ${named}.`);
  return { headings: kept.map((at) => headings[at]), rows: [...rows] };
}

/**
 * @param {Block} block
 * @param {number[]} years from that of the cell which is pasted into
 * @param {number} room how many columns there are from that cell on
 * @returns {Laid}
 */
function laidByPlace(block, years, room) {
  const hasLabels = block[0].length > 1 && isHeading(block.map(([label]) => label));
  const isOneRow = block.length === 1 && block[0].length > room;
  if (hasLabels && block.some(([label]) => /^\D{0,3}\d\d/.test(label)))
    throw new Misfit("Its first column is not plain years, such as 2021.");
  const [headings, body] = beheaded(hasLabels || isOneRow ? transposed(block) : block);
  if (body.length > years.length) {
    const span = years.length === 1 ? `only ${years[0]}` : `${years[0]} to ${years.at(-1)}`;
    throw new Misfit(
      `It has ${body.length} years of numbers, and from this cell the table has ${span}. Copy the years with the numbers, or add years first.`,
    );
  }
  return { headings, rows: body.map((cells, at) => [years[at], cells]) };
}

/**
 * By name if any heading has one, and otherwise in order.
 * @param {string[]} headings
 * @param {Table} table
 * @param {UpdateSeries[]} offered
 * @param {number} start the position of the column that is pasted into
 * @param {string[]} remarks
 * @returns {(Slot | null)[]}
 */
function slotsFor(headings, table, offered, start, remarks) {
  const slots = slotsOf(table);
  const shown = [slots[start].column, ...table.columns];
  const named = headings.map((heading) => namedSeries(heading, offered, shown));
  const isPlaced = (/** @type {UpdateSeries | undefined} */ one) =>
    one?.kind === "landings" && one.level === "all";
  // One column of "Total" goes where it is put.
  if (
    !named.some(Boolean) ||
    (named.length === 1 && isPlaced(named[0]) && slots[start].column.series.kind === "landings")
  ) {
    const from = headings.length === slots.length ? 0 : start;
    if (from + headings.length > slots.length)
      throw new Misfit(
        `It has ${headings.length} columns of numbers, and from this cell the table has ${slots.length - start}. Choose catches by sector or by fleet first, or head each column with its name.`,
      );
    return slots.slice(from, from + headings.length);
  }
  const columns = [...table.columns];
  /** @type {(Slot | null)[]} */
  const found = [];
  headings.forEach((heading, at) => {
    const field = namesCv(heading) ? "cv" : "value";
    const before = found[at - 1]?.column.series;
    const series =
      field === "cv" && before?.kind === "index"
        ? named[at]?.kind === "index"
          ? named[at]
          : before
        : named[at];
    const isTotal =
      series?.level === "all" &&
      named.some((one) => one?.kind === series.kind && one.level !== "all");
    if (!series || isTotal || (field === "cv" && series.kind !== "index")) {
      remarks.push(
        `${heading ? quoted(heading) : "A column with no heading"} was left out, as ${isTotal ? "the sum of the others" : "no column here has that name"}.`,
      );
      return found.push(null);
    }
    const column =
      [shown[0], ...columns].find((one) => isSame(one.series, series)) ?? newColumn(series);
    if (found.some((slot) => slot?.column === column && slot.field === field))
      throw new Misfit(`Two of its columns are both ${slotName({ column, field })}.`);
    columns.push(column);
    found.push({ column, field });
  });
  return found;
}

/**
 * A heading's unit is followed, without changing the meaning of what a column holds already.
 * @param {Slot} slot
 * @param {string} heading
 * @param {number[]} years that are pasted
 * @returns {Slot}
 */
function inUnitOf(slot, heading, years) {
  const { column, field } = slot;
  const unit = field === "cv" ? column.unit : namedUnit(heading, column);
  if (unit === null)
    throw new Misfit(
      `${quoted(heading)} names a unit that ${column.series.label} cannot have. Convert it to ${new Intl.ListFormat("en", { type: "disjunction" }).format(column.series.units)}.`,
    );
  const isFree = unit === column.unit || filledYears(column).every((year) => years.includes(year));
  return { field, column: isFree ? { ...column, unit } : newColumn(column.series, unit) };
}

/**
 * @param {Block} block
 * @returns {UpdateRow[] | null} if it is an updates.csv
 */
function wholeTable([header, ...body]) {
  const names = header.map((name) => name.toLowerCase());
  if (!["year", "kind", "value"].every((name) => names.includes(name))) return null;
  return body
    .filter((cells) => cells.some(Boolean))
    .map(
      (cells) =>
        /** @type {UpdateRow} */ (
          Object.fromEntries(FIELDS.map((field) => [field, cells[names.indexOf(field)] ?? ""]))
        ),
    );
}

/**
 * @param {Table} table
 * @param {UpdateSeries[]} offered
 * @param {{ row: number, column: number }} at
 * @param {Block} block
 * @returns {{ table: Table, remarks: string[] }}
 */
function placed(table, offered, at, block) {
  const rows = wholeTable(block);
  if (rows)
    return {
      table: withRows(table, offered, rows),
      remarks: ["The pasted table has replaced this one."],
    };
  /** @type {string[]} */
  const remarks = [];
  const [found, room] = [byYears(block, table.years[0]), slotsOf(table).length - at.column];
  const laid = found
    ? laidByYear(found, table.years[0], remarks)
    : laidByPlace(block, table.years.slice(at.row), room);
  const years = laid.rows.map(([year]) => year);
  /** @type {string[]} */
  const names = [];
  let [next, count] = [table, 0];
  slotsFor(laid.headings, table, offered, at.column, remarks).forEach((given, position) => {
    if (!given) return;
    const heading = laid.headings[position];
    const slot = inUnitOf(given, heading, years);
    const { unit, id } = slot.column;
    next = withColumn(next, {
      ...(next.columns.find((one) => one.id === id) ?? slot.column),
      unit,
    });
    for (const [year, cells] of laid.rows) {
      const text = NOTHING.test(cells[position]) ? "" : cells[position];
      next = withCell(withCell(next, given, year, ""), slot, year, text);
      count += Number(text !== "");
    }
    names.push(slotName(slot) + (unit && slot.field === "value" ? ` (${unit})` : ""));
  });
  if (names.length === 0) throw new Misfit("None of its headings names a column here.");
  const [from, to] = [Math.min(...years), Math.max(...years)];
  const told = `Pasted ${count} ${count === 1 ? "number" : "numbers"} for ${from === to ? from : `${from} to ${to}`} under ${list.format(names)}.`;
  return { table: atLevel(next, offered, levelOf(next)), remarks: [told, ...remarks] };
}

/**
 * @param {Table} table
 * @param {UpdateSeries[]} offered
 * @param {{ row: number, column: number }} at
 * @param {Block} pasted
 * @param {string} [language] the browser's
 * @returns {{ table: Table, told: string }} the same table if the block does not fit
 */
export function withPasted(table, offered, at, pasted, language) {
  const { block, remark } = withPlainNumbers(pasted, language);
  try {
    const done = placed(table, offered, at, block);
    return { table: done.table, told: [...done.remarks, remark].join(" ").trim() };
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    return { table, told: `Nothing was pasted. ${error.message}` };
  }
}
