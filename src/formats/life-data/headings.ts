// Mends the layouts in which cells do not stand under their headings.
import { filled, type Row, Rows, splitCells } from "./cells.js";
import { isNumber } from "./numbers.js";
import type { Delimiter } from "./options.js";
import { roleOf } from "./words.js";

/** The width of the rows is judged from this many. */
const HEAD = 200;

interface Headed {
  readonly header: Row;
  readonly rows: Rows;
}

function hasStrays({ header, rows }: Headed): boolean {
  const firstNamed = header.findIndex((heading) => heading !== "");
  const hasGaps = header.includes("", firstNamed);
  return rows.some(
    (row) =>
      (hasGaps || rows.widthOf(row) > header.length) &&
      rows.at(row).some((cell, k) => k > firstNamed && cell !== "" && !header[k]),
  );
}

/** Columns lined up by eye, with as many tabs as that takes. */
function withoutGaps({ header, rows }: Headed): Headed | undefined {
  const named = filled(header);
  if (rows.some((row) => filled(rows.at(row)).length !== named.length)) return undefined;
  const cell = (row: number, column: number) => filled(rows.at(row))[column]!;
  return { header: named, rows: new Rows(rows.length, () => named.length, cell, rows.lineOf) };
}

/** R writes no heading over its row numbers. */
function withRowNumbers({ header, rows }: Headed): Headed | undefined {
  const isNumbered = !rows.some(
    (row) => rows.widthOf(row) !== header.length + 1 || rows.cell(row, 0) !== String(row + 1),
  );
  return isNumbered && rows.length > 2 ? { header: ["", ...header], rows } : undefined;
}

/** A word that is no heading goes with the next: "Operating hours". */
function joinQualifiers(words: Row): Row {
  return words
    .map((word) => word + (roleOf(word) ? "\t" : " "))
    .join("")
    .trim()
    .split("\t");
}

/** A header that was typed above pasted rows, with another delimiter than theirs. `line` is its text. */
function splitAnew({ header, rows }: Headed, line: string, delimiter: Delimiter): Headed | undefined {
  const isBlankSpace = delimiter === "tab" || delimiter === "space";
  if (filled(header).length > 1 && !isBlankSpace) return undefined;
  const head = rows.head(HEAD);
  const width = Math.max(...head.map((row) => row.findLastIndex(Boolean) + 1));
  const splitBy = (other: Delimiter, text = line) => splitCells(text, other, 1, false).head(1)[0] ?? [];
  // A unit in brackets belongs to the word before it.
  const words = splitBy("space", line.replace(/\s([([])/g, "$1"));
  // The words of one heading, or of a title, could pass for several headings.
  const areHeadings = words.filter(roleOf).length > 1 || head[0]!.filter(isNumber).length === 1;
  const found = [
    ...(["tab", "semicolon", "bar", "comma"] as const).map((other) => splitBy(other)),
    line.trim().split(/\s{2,}|\t/),
    ...(areHeadings ? [words, joinQualifiers(words)] : []),
  ].find((headings) => headings.length === width);
  return found && { header: found, rows };
}

/** `lineOfHeader` gives the header as it was written. */
export function align(table: Headed, delimiter: Delimiter, lineOfHeader: () => string): Headed {
  const { header, rows } = table;
  const anew = () => splitAnew(table, lineOfHeader(), delimiter);
  if (hasStrays(table)) return withoutGaps(table) ?? withRowNumbers(table) ?? anew() ?? table;
  // Between spaces, a heading of several words is taken for several.
  const isTooWide = delimiter === "space" && !rows.some((row) => rows.widthOf(row) >= header.length);
  return (isTooWide && anew()) || table;
}
