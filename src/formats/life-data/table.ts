// Finds the table in a text file: its delimiter, its header, and its rows. Whatever else the file holds, apart
// from blank lines, is named in a note.
import { InputError } from "../../errors.js";
import { listSome, quote } from "../../model/suggest.js";
import { isAge } from "./age-cells.js";
import { filled, type Row, type Rows, splitCells } from "./cells.js";
import { isWholeDate } from "./dates.js";
import { align } from "./headings.js";
import { isNumber } from "./numbers.js";
import { DELIMITERS, type Delimiter, type LifeDataOptions, question } from "./options.js";
import { SummaryLabels } from "./summaries.js";
import { isTimeUnit, outcomeOf, type Role, roleOf, wordsOfHeading } from "./words.js";

/** The delimiter and the header are judged from this many lines. */
const HEAD = 200;
const MAX_LISTED = 5;
/** Summaries and remarks are looked for in this many rows at the end. */
const FOOT = 30;
const COMMENT_MARKS = ["#", "/", "`"];

export interface Table {
  readonly header?: Row;
  /** A row may be short. */
  readonly rows: Rows;
  readonly delimiter: Delimiter;
  /** The lines that hold no data. */
  readonly skipped: readonly SkippedLine[];
}

export interface Column {
  readonly index: number;
  readonly name: string;
  readonly role: Role | undefined;
}

export const namesOf = (columns: readonly Column[]) => columns.map(({ name }) => name);
export const listNames = (columns: readonly Column[]) => listSome(namesOf(columns).map(quote), 10);
export const headingOf = ({ name }: Column) => wordsOfHeading(name);

interface SkippedLine {
  readonly line: number;
  readonly reason: string;
  readonly row: Row;
}

const isComment = (row: Row) =>
  /^(#(\s|#|$)|\/\/|```|#\p{L}+\s)/u.test(row[0]!) && !row.slice(1).some(isNumber);

const isValue = (cell: string) => isAge(cell) || isWholeDate(cell);

const namesAges = (row: Row) => row.some((cell) => ["time", "lower", "upper"].includes(roleOf(cell) ?? ""));

/** The row without numbers that looks most like a header; the one just above the data has the edge. */
function findHeader(rows: readonly Row[]): number {
  let [best, bestScore, dataSince] = [-1, 0, false];
  // Where the data are plain numbers, a date is more likely to belong to a title.
  const rowsWith = (test: typeof isValue) => rows.filter((row) => row.some(test)).length;
  const isData = 2 * rowsWith(isNumber) >= rowsWith(isValue) ? isNumber : isValue;
  rows.forEach((row, i) => {
    const cells = filled(row);
    const roles = cells.filter(roleOf).length;
    if (cells.some(isData)) dataSince = best >= 0;
    else if (!isComment(row) || (roles > 0 && cells.length > 1)) {
      const score = cells.length + roles;
      const isUnits =
        best >= 0 && cells.some((cell) => /^[([]/.test(cell) || cell.length < 3) && cells.some(isTimeUnit);
      const headsNext =
        roles > 0 && cells.length >= filled(rows[i + 1] ?? []).length && rows[i + 1]?.some(isData);
      const wins = score > bestScore || (!dataSince && !isUnits && (score === bestScore || headsNext));
      // A first row of data whose age is garbled has no numbers either, and "failed" can be a heading.
      const isDamaged = row.length === rows[best]?.length && namesAges(rows[best]!) && !namesAges(row);
      if (wins && !isDamaged) [best, bestScore, dataSince] = [i, score, false];
    }
  });
  return best;
}

/** The first delimiter that splits most lines, unless the header shows that the file has one column. */
function findDelimiter(text: string): Delimiter {
  const head = text.slice(0, 300 * HEAD);
  for (const delimiter of ["tab", "semicolon", "bar", "comma", "space"] as const) {
    const rows = splitCells(head, delimiter, 1, false).head(HEAD);
    const header = findHeader(rows);
    const body = rows.slice(header + 1).filter((row) => !isComment(row));
    const splits = body.filter((row) => row.length > 1).length;
    const headings = rows[header] ?? [];
    // A space also stands between the words of one heading.
    const isNamed =
      delimiter === "space"
        ? headings.some((word) => ["count", "upper"].includes(roleOf(word) ?? ""))
        : headings.length > 1;
    const mayBeInNumbers = delimiter === "comma" || delimiter === "space";
    const isWhole = (row: Row) => row.length === 1 || isValue(row.join(DELIMITERS[delimiter]));
    // Under "hours status", 1234,1 is an age and a status.
    const endsInStatus =
      /[\s;|](status|event|failed|censored)$/i.test(headings[0] ?? "") &&
      body.every((row) => /^[01]$/.test(row[1] ?? ""));
    const hasUnits = delimiter === "space" && body.some((row) => !isNumber(row.join(" ")));
    if (mayBeInNumbers && !isNamed && !endsInStatus && (header >= 0 || hasUnits) && body.every(isWhole))
      continue;
    const holdsNumbers =
      body.length === 0 ||
      body.some((row) => row.some(isValue)) ||
      (headings.some(roleOf) && splits === body.length && delimiter !== "space" && headings.length > 1);
    if (holdsNumbers && (2 * splits > body.length || (isNamed && splits > 0))) return delimiter;
  }
  // Only a program that splits by commas puts the numbers of a lone column in quotes.
  return /^"\d+,\d/m.test(head) && !head.replace(/"[^"]*"/g, "").includes(",") ? "comma" : "none";
}

/** Why a row below the header holds no data, if it does not. */
function reasonToSkip(row: Row, header: Row | undefined, isFirst: boolean): string | undefined {
  if (isComment(row)) return "a comment";
  if (header?.every((heading, k) => heading === row[k])) return "the header again";
  // An S is a survivor, and not a second, where it does not stand under the ages.
  const hasUnits = () =>
    row.some((cell, k) => isTimeUnit(cell) && (!outcomeOf(cell) || namesAges([header?.[k] ?? ""])));
  const isBare = () => row.every((cell) => /^[-=:_–—\s]*$/.test(cell));
  return isFirst && !row.some(isValue) && (hasUnits() || isBare()) ? "units" : undefined;
}

/** The reasons to pass over the rows at the end: summaries, and remarks in prose. */
function findFoot(all: Rows, headerAt: number, labels: SummaryLabels): Map<number, string> {
  const header = headerAt < 0 ? undefined : all.at(headerAt);
  const reasons = new Map<number, string>();
  const foot: number[] = [];
  for (let i = all.length - 1; i > Math.max(headerAt + 1, all.length - FOOT); i--) {
    const row = all.at(i);
    const isRemark = header?.[1] && filled(row).length === 1 && /^\p{L}\S*\s+\p{L}/u.test(row[0]!);
    const reason = reasonToSkip(row, header, false) ?? (isRemark && !labels.isSummary(row) && "a remark");
    if (reason) reasons.set(i, reason);
    else if (labels.mayBeSummary(row)) foot.unshift(i);
    else break;
  }
  const first = labels.firstSummary(all, foot);
  for (const i of foot) if (i >= first) reasons.set(i, "a summary");
  return reasons;
}

function withoutTop(text: string, lines: number): string {
  let start = 0;
  for (let i = 0; i < lines && start < text.length; i++) start = text.indexOf("\n", start) + 1 || text.length;
  return text.slice(start);
}

/** Tells the rows of data from the header and from the other lines. */
function sortRows(all: Rows, delimiter: Delimiter, textOf: (line: number) => string): Table {
  const headerAt = findHeader(all.head(HEAD));
  const header = headerAt < 0 ? undefined : all.at(headerAt);
  const labels = new SummaryLabels(all, headerAt + 1);
  const foot = findFoot(all, headerAt, labels);
  const skipped: SkippedLine[] = [];
  const kept: number[] = [];
  /** A quick test that most rows pass, since reasons are slow to look for in a million of them. */
  const isPlainData = (i: number) => {
    const first = all.cell(i, 0);
    const isInside = kept.length > 0 && i < all.length - FOOT;
    return (
      isInside && first !== header?.[0] && !COMMENT_MARKS.includes(first[0]!) && !labels.mayHaveLabel(all, i)
    );
  };
  const sortRow = (row: Row, i: number) => {
    if (i < headerAt && filled(row).length >= filled(header!).length && isNumber(filled(row)[0]!)) {
      const line = all.lineOf(headerAt);
      const advice = `mend it, or if it is the header, pass over the lines above with --skip ${line - 1}`;
      const reason = `${quote(header!.join(" "))} stands below rows of numbers; ${advice}`;
      throw question(reason, { skip: [String(line - 1)] }, line);
    }
    const isFirst = kept.length === 0;
    const reason =
      i < headerAt
        ? "above the header"
        : (foot.get(i) ?? reasonToSkip(row, header, isFirst) ?? (labels.isSummary(row) && "a summary"));
    if (reason) skipped.push({ line: all.lineOf(i), reason, row });
    else kept.push(i);
  };
  for (let i = 0; i < all.length; i++) {
    if (isPlainData(i)) kept.push(i);
    else if (i !== headerAt) sortRow(all.at(i), i);
  }
  if (kept.length === 0) throw new InputError("the file holds no rows of data");

  const rows = all.select(kept);
  const aligned = header ? align({ header, rows }, delimiter, () => textOf(all.lineOf(headerAt))) : { rows };
  return { ...aligned, delimiter, skipped };
}

/** A note that lists the lines, if there are any. */
export function describeSkipped(skipped: readonly SkippedLine[]): string[] {
  const listed = skipped
    .toSorted((a, b) => a.line - b.line)
    .slice(0, MAX_LISTED)
    .map(({ line, reason, row }) => `line ${line} (${reason}: ${quote(filled(row).join(" "))})`);
  const more = skipped.length > MAX_LISTED ? `, and ${skipped.length - MAX_LISTED} more like them` : "";
  return skipped.length > 0 ? [`Some lines were not read as data: ${listed.join(", ")}${more}.`] : [];
}

export function readTable(whole: string, options: LifeDataOptions): Table {
  const { skip = 0 } = options;
  const text = withoutTop(whole, skip);
  // Excel's way to declare the delimiter.
  const declared = /^"?sep=(.)"?.*\n/i.exec(text);
  const named = (Object.keys(DELIMITERS) as Delimiter[]).find((name) => DELIMITERS[name] === declared?.[1]);
  const body = text.slice(declared?.[0].length);
  const delimiter = options.delimiter ?? named ?? findDelimiter(body);
  const textOf = (line: number) => withoutTop(whole, line - 1).split("\n", 1)[0]!;
  return sortRows(splitCells(body, delimiter, skip + (declared ? 2 : 1), true), delimiter, textOf);
}
