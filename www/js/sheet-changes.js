// The changes that can be made to a table of the Data view. Each gives a new table.

/** @import { Position } from "./cell-grid.js" */
/** @import { Block } from "./pasted-cells.js" */
/** @import { Sheet } from "./types.js" */
import { isNumber, withPlainNumbers } from "./pasted-cells.js";

/** @param {string} heading */
const canonical = (heading) =>
  heading
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * @param {Sheet} sheet
 * @param {string} name
 * @returns {number} -1 if it has none
 */
export const columnNamed = ({ header }, name) => header.map(canonical).indexOf(canonical(name));

/**
 * @param {Sheet} sheet
 * @param {Position} at
 * @param {string} text
 * @returns {Sheet}
 */
export const withCell = (sheet, { row, column }, text) => ({
  ...sheet,
  rows: sheet.rows.map((cells, at) =>
    at === row ? cells.map((cell, place) => (place === column ? text : cell)) : cells,
  ),
});

/**
 * @param {Sheet} sheet
 * @returns {Sheet}
 */
export const withRow = (sheet) => ({ ...sheet, rows: [...sheet.rows, sheet.header.map(() => "")] });

/**
 * @param {Sheet} sheet
 * @param {number} row
 * @returns {Sheet}
 */
export const withoutRow = (sheet, row) => ({
  ...sheet,
  rows: sheet.rows.filter((_, at) => at !== row),
});

/**
 * @param {Sheet} sheet
 * @param {string} name
 * @returns {Sheet}
 */
export const withColumn = (sheet, name) => ({
  ...sheet,
  header: [...sheet.header, name],
  rows: sheet.rows.map((cells) => [...cells, ""]),
});

/**
 * @param {Sheet} sheet
 * @param {number} column
 * @returns {Sheet}
 */
export function withoutColumn(sheet, column) {
  /** @param {string[]} cells */
  const others = (cells) => cells.filter((_, at) => at !== column);
  return { ...sheet, header: others(sheet.header), rows: sheet.rows.map(others) };
}

/**
 * A block with the table's own headings goes under them, in whatever order it has them. Rows are
 * added as they are needed.
 * @param {Sheet} sheet
 * @param {Position} at
 * @param {Block} pasted
 * @param {string} [language] the browser's
 * @returns {{ sheet: Sheet, told: string }} the same sheet if the block does not fit
 */
export function withBlock(sheet, at, pasted, language) {
  const [top, ...below] = pasted;
  const known = top.filter((name) => name !== "" && columnNamed(sheet, name) >= 0);
  const isHeaded = below.length > 0 && 2 * known.length >= top.length && !known.every(isNumber);
  /** @param {string} cause */
  const refused = (cause) => ({ sheet, told: `Nothing was pasted. ${cause}` });
  if (isHeaded && new Set(["", ...top.map(canonical)]).size <= top.length)
    return refused("Each of its columns needs a heading of its own.");
  const room = sheet.header.length - at.column;
  if (!isHeaded && top.length > room)
    return refused(`It has ${top.length} columns, and from this cell the table has ${room}.`);
  const added = isHeaded ? top.filter((name) => !known.includes(name)) : [];
  const wider = added.reduce(withColumn, sheet);
  const columns = top.map((name, place) =>
    isHeaded ? columnNamed(wider, name) : at.column + place,
  );
  const { block, remark } = withPlainNumbers(isHeaded ? below : pasted, language);
  const rows = [...wider.rows];
  block.forEach((cells, place) => {
    const row = (rows[at.row + place] = [...(rows[at.row + place] ?? wider.header.map(() => ""))]);
    cells.forEach((cell, position) => (row[columns[position]] = cell));
  });
  const extra = rows.length - sheet.rows.length;
  const told = [
    `Pasted ${counted(block.length, "row")} from row ${at.row + 2}, under ${new Intl.ListFormat("en").format(columns.map((column) => wider.header[column]))}.`,
    extra > 0 && `The table gained ${counted(extra, "row")}.`,
    added.length > 0 && `It gained ${counted(added.length, "column")}.`,
    remark,
  ];
  return { sheet: { ...wider, rows }, told: told.filter(Boolean).join(" ") };
}
