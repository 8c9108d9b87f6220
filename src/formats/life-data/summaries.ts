// Rows that sum up other rows, as a spreadsheet has them below its data or below each group. Read as a unit, a
// total would be the longest life of all. Most are known by their label, and the rest by their arithmetic.
import { quote } from "../../model/suggest.js";
import { filled, type Row, type Rows } from "./cells.js";
import { isTimeUnit, outcomeOf, plainWords, roleOf } from "./words.js";

/** These name nothing but a statistic. */
const STATISTIC =
  /\b(sub ?totals?|grand total|totals|sum|mean|median|mt[bt][fr]|mtbur|st(an)?d(ard)? ?(dev\w*|error)|stdev\w*|variance|summary|statistics|failure rate|characteristic life|weibull (shape|scale|beta|eta)|b\d+ life|(zwischen)?summe|mittelwert|durchschnitt|gesamt\w*|somme|sous total|moyenne|suma|promedio)\b/i;
/** These could also be a unit's name, or its load or damage. */
const EVERYDAY =
  /\b(totale?|average|avg|min(imum)?|max(imum)?|range|sd|count|number|n|overall|all|beta|eta|shape|scale|media)\b/i;
const FILLER =
  /^(of|the|to|in|per|between|est|estimated?|observed|arithmetic|fleet|sample|run|running|operating|service|value|units|failures)$/;
const MAX_LABEL = 60;
/** A row's label is compared with those of this many rows. */
const COMPARED = 50;

/** Whether the cell has a word of this kind, and none that a summary's label would lack. */
function isLabel(cell: string, kind: RegExp): boolean {
  if (cell.length > MAX_LABEL) return false;
  const words = plainWords(cell.replace(/[([].*/, ""));
  const belongs = (word: string) =>
    [FILLER, STATISTIC, EVERYDAY].some((words) => words.test(word)) ||
    isTimeUnit(word) ||
    ["time", "failed"].includes(roleOf(word) ?? "");
  return kind.test(words) && words.replace(kind, "").split(" ").filter(Boolean).every(belongs);
}

/** A quick test, for the first cell of every row. */
export const mentionsStatistic = (cell: string) => STATISTIC.test(cell);

export function namesStatistic(row: Row): boolean {
  // Label and value may share one cell, as in "MTBF: 1953 h".
  const cells = filled(row).length === 1 ? row.map((cell) => cell.replace(/[\s:=]\d.*/, "")) : row;
  return cells.some((cell) => isLabel(cell, STATISTIC)) && !row.some(outcomeOf);
}

/** Whether a row at either end of the table has a label such as "Total", which no unit shares. */
export function namesTotal(rows: Rows, at: number): boolean {
  const row = rows.at(at);
  const column = row.findIndex((cell) => cell.length > 1 && isLabel(cell, EVERYDAY));
  const isTotal = /^total/i.test(row[column] ?? "");
  if (column < 0 || (row.some(outcomeOf) && !(isTotal && column === 0))) return false;
  const isShared = rows.some((other) => other !== at && rows.cell(other, column) === row[column]);
  // In a later column, a word such as "max" describes the unit, unless the row lacks what the others have.
  return !isShared && (column === 0 || row[0] === "" || isTotal || row.includes(""));
}

/** Whether a row has a word where the first unit has a name such as P1. Below a summary, it is one too. */
export function hasCaption(row: Row, firstUnit: Row): boolean {
  return /\d/.test(firstUnit[0]!) && /^\p{L}\D*$/u.test(row[0]!) && !row.some(outcomeOf);
}

/** The sum and number of some ages. */
class Tally {
  sum = 0;
  size = 0;

  add(age: number): void {
    this.sum += age;
    this.size++;
  }

  /** Rounding is allowed for, to whole numbers and to three digits. */
  statisticThatIs(age: number): "sum" | "mean" | undefined {
    const isNear = (value: number) => Math.abs(value - age) <= Math.min(0.5, 0.005 * age);
    if (this.size === 0) return undefined;
    return isNear(this.sum) ? "sum" : isNear(this.sum / this.size) ? "mean" : undefined;
  }
}

/** The column of a word such as "total", or −1. */
const wordedColumn = (row: Row) =>
  row.findIndex((cell) => cell.length > 1 && [STATISTIC, EVERYDAY].some((words) => words.test(cell)));

/** Whether a row lacks the name or number that the first `units` have: "Fleet" or nothing, below P1 and P2. */
function lacksName(rows: Rows, at: number, units: number): boolean {
  const label = rows.cell(at, 0);
  if (/\d/.test(label) || units < (label === "" ? 2 : 3)) return false;
  // The rows just above may be summaries too.
  const length = Math.min(units, Math.max(3, units >> 1), COMPARED);
  const names = Array.from({ length }, (_, row) => rows.cell(row, 0));
  return names.every((name) => (label === "" ? name !== "" : /\d/.test(name)));
}

/** Whether a unit has the label of one of these rows too, which shows it to be a kind of unit. */
function sharesLabel(rows: Rows, sums: readonly number[]): boolean {
  const columns = sums.map((row) => wordedColumn(rows.at(row)));
  const labels = new Set(sums.flatMap((row, i) => rows.at(row)[columns[i]!] ?? []));
  const [isSum, labelled] = [new Set(sums), [...new Set(columns)].filter((column) => column >= 0)];
  return rows.some((row) => !isSum.has(row) && labelled.some((column) => labels.has(rows.cell(row, column))));
}

/**
 * The rows whose age is the sum or the mean of those above, in their group or in all, and whose label sets them
 * apart. A last row that shows only one of the two signs stays a unit, with a note.
 */
export function findSums(rows: Rows, ages: Float64Array): { sums: number[]; notes: string[] } {
  const sums: number[] = [];
  const notes: string[] = [];
  const doubt = (row: number, sign: string) => [
    `Line ${rows.lineOf(row)} was read as a unit, though ${sign}. If it is a summary, delete it.`,
  ];
  const all = new Tally();
  let group = new Tally();
  ages.forEach((age, row) => {
    const statistic = all.statisticThatIs(age) ?? group.statisticThatIs(age);
    const isLast = row === ages.length - 1;
    const mayBeNameless = isLast || statistic === "sum" || sums.at(-1) === row - 1;
    const isNameless = mayBeNameless && lacksName(rows, row, sums[0] ?? row);
    if (statistic && (isNameless || wordedColumn(rows.at(row)) >= 0) && !rows.at(row).some(outcomeOf)) {
      sums.push(row);
      group = new Tally();
      return;
    }
    if (isLast && all.size > 2 && (statistic === "sum" || isNameless)) {
      const sign = statistic
        ? "its age sums up those above"
        : `${quote(rows.cell(row, 0))} is unlike the names above`;
      notes.push(...doubt(row, sign));
    }
    all.add(age);
    group.add(age);
  });
  if (sums.length === 0 || !sharesLabel(rows, sums)) return { sums, notes };
  return { sums: [], notes: doubt(sums[0]!, "its age sums up those above") };
}
