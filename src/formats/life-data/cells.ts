// Splits a text into trimmed cells. A million small arrays or strings would cost the garbage collector more than
// all the rest of a fit. So of a text without quotes only the places of its delimiters are kept, and any other is
// parsed a piece at a time into one flat list.
import Papa from "papaparse";
import { InputError, LimitError } from "../../errors.js";
import { MAX_ROWS } from "../../model/life-data.js";
import { DELIMITERS, type Delimiter } from "./options.js";

const MAX_COLUMNS = 20_000;
const MAX_CELLS = 60_000_000;
const [NEWLINE, SPACE, TILDE] = [10, 32, 126];
const PIECE = 2 ** 16;
/** The parser recurses once for each piece. */
const MAX_PIECES = 500;

export type Row = readonly string[];

export const filled = (row: Row) => row.filter((cell) => cell !== "");

/** Rows that are made when they are asked for. */
export class Rows {
  constructor(
    readonly length: number,
    readonly widthOf: (row: number) => number,
    /** Of a column within the row's width. */
    private readonly cellWithin: (row: number, column: number) => string,
    readonly lineOf: (row: number) => number,
  ) {}

  /** Empty past the end of a short row. */
  cell(row: number, column: number): string {
    return column < this.widthOf(row) ? this.cellWithin(row, column) : "";
  }

  at(row: number): Row {
    const cells: string[] = [];
    for (let column = 0; column < this.widthOf(row); column++) cells.push(this.cellWithin(row, column));
    return cells;
  }

  /** Those with these numbers. */
  select(numbers: ArrayLike<number>): Rows {
    return new Rows(
      numbers.length,
      (row) => this.widthOf(numbers[row]!),
      (row, column) => this.cellWithin(numbers[row]!, column),
      (row) => this.lineOf(numbers[row]!),
    );
  }

  where(test: (row: number) => unknown): Rows {
    return this.select(Array.from({ length: this.length }, (_, row) => row).filter(test));
  }

  findIndex(test: (row: number) => unknown): number {
    for (let row = 0; row < this.length; row++) if (test(row)) return row;
    return -1;
  }

  some(test: (row: number) => unknown): boolean {
    return this.findIndex(test) >= 0;
  }

  head(count: number): Row[] {
    return Array.from({ length: Math.min(count, this.length) }, (_, row) => this.at(row));
  }
}

function checkSize(rows: number, columns: number, cells: number, line: number): void {
  if (rows <= MAX_ROWS + 1 && columns <= MAX_COLUMNS && cells <= MAX_CELLS) return;
  const limits = `${MAX_ROWS} rows, ${MAX_COLUMNS} columns or ${MAX_CELLS} cells`;
  throw new LimitError(`the file passes the limit of ${limits}`, { line });
}

function splitUnquoted(text: string, separator: string, firstLine: number, isWhole: boolean): Rows {
  const separatorCode = separator.charCodeAt(0);
  // For each row, the place before its first cell and the place after each.
  const edges = [-1];
  const starts = [0];
  const lines: number[] = [];
  for (let at = 0, line = firstLine, isBlank = true; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : NEWLINE;
    if (code === separatorCode || code === NEWLINE) edges.push(at);
    else isBlank &&= (code <= SPACE || code > TILDE) && text[at]!.trim() === "";
    if (code !== NEWLINE) continue;
    const first = starts[lines.length]!;
    if (isBlank) edges.length = first;
    else starts[lines.push(line)] = edges.length;
    if (isWhole) checkSize(lines.length, edges.length - first - 1, edges.length - lines.length, line);
    edges.push(at);
    line++;
    isBlank = true;
  }
  return new Rows(
    lines.length,
    (row) => starts[row + 1]! - starts[row]! - 1,
    (row, column) => text.slice(edges[starts[row]! + column]! + 1, edges[starts[row]! + column + 1]).trim(),
    (row) => lines[row]!,
  );
}

/** The parser sees no quotes in a cell that has a space before them. */
function trimQuoted(text: string, separator: string): string {
  const [edge, space] = [`[\\n${separator}]`, `[^\\S\\n${separator}]`];
  if (!new RegExp(`(?:^|${edge})${space}+"`).test(text)) return text;
  const quoted = new RegExp(`(^|${edge})${space}*("[^"]*(?:""[^"]*)*")${space}*(?=${edge}|$)`, "g");
  return text.replace(quoted, "$1$2");
}

function splitQuoted(source: string, separator: string, firstLine: number, isWhole: boolean): Rows {
  const cells: string[] = [];
  const starts = [0];
  const lines: number[] = [];
  let line = firstLine;

  const add = (row: string[]) => {
    const start = line++;
    let isBlank = true;
    for (const raw of row) {
      if (raw.includes("\n")) line += raw.split("\n").length - 1;
      const cell = raw.trim();
      // A file that was exported twice has its quotes in quotes.
      cells.push(/^".*"$/.test(cell) ? cell.slice(1, -1).trim() : cell);
      isBlank &&= cells[cells.length - 1] === "";
    }
    if (isBlank) {
      cells.length -= row.length;
      return;
    }
    starts.push(cells.length);
    lines.push(start);
    if (isWhole) checkSize(lines.length, row.length, cells.length, start);
  };
  const chunk = ({ data, errors }: Papa.ParseResult<string[]>) => {
    data.forEach((row, i) => {
      if (isWhole && errors[0]?.row === i) {
        throw new InputError("a quotation mark here is not closed, or not doubled", { line });
      }
      add(row);
    });
  };
  const chunkSize = Math.max(PIECE, Math.ceil(source.length / MAX_PIECES));
  // The library's types know of pieces only for files, though it takes them for text too.
  Papa.parse(trimQuoted(source, separator), {
    delimiter: separator,
    newline: "\n",
    chunkSize,
    chunk,
  } as Papa.ParseConfig);
  return new Rows(
    lines.length,
    (row) => starts[row + 1]! - starts[row]!,
    (row, column) => cells[starts[row]! + column]!,
    (row) => lines[row]!,
  );
}

/** The rows that are not blank. If `isWhole`, a fault in the quoting is refused; a text cut short may well have one. */
export function splitCells(text: string, delimiter: Delimiter, firstLine: number, isWhole: boolean): Rows {
  const source = delimiter === "space" ? text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "") : text;
  const split = source.includes('"') ? splitQuoted : splitUnquoted;
  return split(source, DELIMITERS[delimiter], firstLine, isWhole);
}
