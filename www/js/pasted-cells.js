// What a spreadsheet, a CSV file or a PDF leaves on the clipboard, as rows of cells.

/** @typedef {string[][]} Block every row is as long as the others */

const WITH_POINT = /^[-+−]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+−]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d*)?(?:e[-+]?\d+)?$/i;
/** Marks that only ever separate thousands. A plain space may as well separate two cells. */
const GROUPING = /(\d)[\u00a0\u202f\u2009'’](?=\d{3}(?!\d))/g;

/**
 * @param {string} text
 * @returns {boolean[]} whether it is a number with a decimal point, and with a decimal comma
 */
const readings = (text) =>
  [WITH_POINT, WITH_COMMA].map(
    (form) => /\d/.test(text) && form.test(text.replace(GROUPING, "$1")),
  );

/** @param {string} text */
export const isNumber = (text) => readings(text.trim()).includes(true);

/**
 * @param {string} text
 * @returns {number | null} a mark of a footnote may follow it
 */
export function yearIn(text) {
  const match = /^((?:19|20)\d\d)(?:\.0+)?[*†]?$/.exec(text.trim());
  return match && Number(match[1]);
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @returns {string[][]}
 */
function split(text, delimiter) {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\n]*))(${delimiter}|\\n|$)`, "gy");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(cell)) {
    const content = quoted?.replaceAll('""', '"').replaceAll("\n", " ") ?? plain;
    rows[rows.length - 1].push(content.trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/**
 * Text with no tabs is one column, unless its lines can only be several cells each.
 * @param {string} text
 * @returns {string[][]}
 */
function splitByGuess(text) {
  if (text.includes("\t")) return split(text, "\t");
  const lines = text.split("\n").map((line) => line.trim());
  const filled = lines.filter(Boolean);
  // A heading may hold anything.
  const body = filled.length > 1 ? filled.slice(1) : filled;
  /** @param {string} line */
  const spaced = (line) => line.split(/,? +/);
  if (body.every((line) => spaced(line).every(isNumber))) {
    const width = Math.max(...body.map((line) => spaced(line).length));
    /** @param {string} line */
    const isSpaced = (line) => spaced(line).length === width || spaced(line).every(isNumber);
    if (width > 1) return lines.map((line) => (isSpaced(line) ? spaced(line) : [line]));
  }
  for (const delimiter of [";", ","]) {
    const rows = body.map((line) => split(line, delimiter)[0]);
    const isTable = rows.every((cells) => cells.length > 1 && cells.some(isNumber));
    const isOfYears = rows.every(([first]) => yearIn(first) !== null);
    if (isTable && (isOfYears || !body.some(isNumber))) return split(text, delimiter);
  }
  return split(text, "\t");
}

/**
 * Empty rows and columns at the end are dropped. Others keep their places.
 * @param {string} text
 * @returns {Block}
 */
export function blockOf(text) {
  const rows = splitByGuess(text.replace(/\r\n?/g, "\n"));
  const width = rows.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 1);
  const height = Math.max(1, rows.findLastIndex((cells) => cells.some(Boolean)) + 1);
  return rows
    .slice(0, height)
    .map((cells) => Array.from({ length: width }, (_, at) => cells[at] ?? ""));
}

/**
 * Writes a block's numbers with a decimal point and no thousands separators. Its other numbers say
 * what `1,234` means, or else the browser's language does. If neither can, it is left for the
 * engine to refuse.
 * @param {Block} block
 * @param {string} [language] in place of the browser's
 * @returns {{ block: Block, remark: string }} the remark says how a doubtful mark was read
 */
export function withPlainNumbers(block, language) {
  const found = block.flat().map(readings);
  const hasPoints = found.some(([point, comma]) => point && !comma);
  const hasCommas = found.some(([point, comma]) => comma && !point);
  const writesCommas = (1.5).toLocaleString(language).includes(",");
  let remark = "";
  /** @param {string} cell */
  function plain(cell) {
    const [point, comma] = readings(cell);
    if ((!point && !comma) || (hasPoints && hasCommas)) return cell;
    const digits = cell.replace(GROUPING, "$1");
    const isDoubtful = point && comma && /[.,]/.test(cell);
    if (hasCommas) {
      if (/[.,]/.test(cell)) remark = "Commas were read as decimal marks.";
      return digits.replaceAll(".", "").replace(",", ".");
    }
    if (isDoubtful && writesCommas && !hasPoints) {
      if (cell.includes(".")) remark = "Points were read as decimal marks.";
      return digits;
    }
    if (cell.includes(",")) remark = "Commas were read as thousands separators.";
    return digits.replaceAll(",", "");
  }
  const plainBlock = block.map((cells) => cells.map(plain));
  return { block: plainBlock, remark };
}
