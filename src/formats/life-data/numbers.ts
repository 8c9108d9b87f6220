// Numbers as people write them. "1,234" and "1.234" can each be a thousand times the other, so the decimal mark
// is settled for all of a file's numbers together, or else asked for.
import { quote } from "../../model/suggest.js";
import type { Rows } from "./cells.js";
import { type Delimiter, question } from "./options.js";

export type DecimalMark = "point" | "comma";

const NOTATIONS = {
  point: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  comma: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d+)?$/i,
};
const MARK_CODES = { point: 46, comma: 44 };
const ZERO_CODE = 48;
/** So many digits make a whole number that a double holds exactly, so that one division rounds correctly. */
const EXACT_DIGITS = 15;

/** The quick way with a short run of digits and at most one mark. NaN for any other cell. */
function plainNumber(cell: string, markCode: number): number {
  if (cell.length === 0 || cell.length > EXACT_DIGITS) return Number.NaN;
  let whole = 0;
  let scale = 0;
  for (let i = 0; i < cell.length; i++) {
    const digit = cell.charCodeAt(i) - ZERO_CODE;
    if (digit >= 0 && digit <= 9) {
      whole = 10 * whole + digit;
      scale *= 10;
    } else if (digit + ZERO_CODE === markCode && scale === 0 && i > 0) scale = 1;
    else return Number.NaN;
  }
  return whole / (scale || 1);
}

/** East Asian keyboards type digits and marks at full width. */
const narrow = (cell: string) =>
  /[＋-９]/.test(cell) ? cell.replace(/[＋-９]/g, (wide) => wide.normalize("NFKC")) : cell;

export function isNumber(written: string): boolean {
  const cell = narrow(written);
  return NOTATIONS.point.test(cell) || NOTATIONS.comma.test(cell);
}

/** NaN if the cell is no number with this decimal mark. */
export function numberIn(written: string, mark: DecimalMark): number {
  const plain = plainNumber(written, MARK_CODES[mark]);
  if (plain >= 0) return plain;
  if (mark === "point" && /^\d+\.\d+$/.test(written)) return Number(written);
  const cell = narrow(written);
  if (!NOTATIONS[mark].test(cell)) return Number.NaN;
  return Number(
    mark === "point" ? cell.replace(/[,\s'’]/g, "") : cell.replace(/[.\s'’]/g, "").replace(",", "."),
  );
}

/** The decimal mark of the numbers in these columns, and a note where it is not the plain one. */
export function findDecimalMark(
  rows: Rows,
  columns: readonly ((row: number) => string)[],
  delimiter: Delimiter,
): { mark: DecimalMark; note?: string } {
  let isUngrouped = false;
  let doubt: { cell: string; row: number } | undefined;
  const unmarked = new Set<unknown>();
  const marked = new Set<unknown>();
  for (let row = 0; row < rows.length; row++) {
    for (const numberAt of columns) {
      const cell = narrow(numberAt(row));
      if (!cell.includes(".") && !cell.includes(",")) {
        // Thousands are grouped in every number that has them, or in none.
        isUngrouped ||= /^\d{4}/.test(cell);
        if (cell !== "") unmarked.add(numberAt);
        continue;
      }
      const [point, comma] = [NOTATIONS.point.test(cell), NOTATIONS.comma.test(cell)];
      if (point !== comma) return { mark: point ? "point" : "comma" };
      if (point) marked.add(numberAt);
      if (point) doubt ??= { cell, row };
    }
  }
  if (!doubt) return { mark: "point" };
  const written = doubt.cell.includes(".") ? "point" : "comma";
  if (written === "comma" && delimiter === "comma") {
    const note = `The comma in ${quote(doubt.cell)} was read as a mark of thousands. If it marks decimals, give --decimal comma.`;
    return { mark: "point", note };
  }
  // Three decimals in every row are a format; three digits in some rows only look like thousands.
  const isFormat = [...marked].every((column) => !unmarked.has(column));
  const isCustom = written === (delimiter === "semicolon" ? "comma" : "point");
  if (isUngrouped || (isCustom && (isFormat || delimiter === "comma"))) return { mark: written };
  throw question(
    `the ${written} in ${quote(doubt.cell)} could mark decimals or thousands; say which is the decimal mark with --decimal point or --decimal comma`,
    { decimal: ["point", "comma"] },
    rows.lineOf(doubt.row),
  );
}
