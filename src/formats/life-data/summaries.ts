// Rows that sum up other rows, as a spreadsheet has them below its data or below each group. Read as a unit, a
// total would be the longest life of all; passed over, a unit is lost. So unless its label is beyond doubt, a summary
// must show two of three signs: a word such as "max", a form unlike the units', and the sum or mean of those above.
import { quote } from "../../model/suggest.js";
import { filled, type Row, type Rows } from "./cells.js";
import { isMissing, isTimeUnit, outcomeOf, plainWords, roleOf } from "./words.js";

/** These name nothing but a statistic. */
const STATISTIC =
  /\b(sub ?totals?|grand total|totals|sum|mt[bt][fr]|mtbur|(mean|median|average|total) (time|life|hours)|st(an)?d(ard)? ?(dev\w*|error)|stdev\w*|variance|summary|statistics|failure rate|characteristic life|weibull (shape|scale|beta|eta)|b\d+ life|(zwischen|gesamt)?summe|mittelwert|durchschnitt|gesamt|sous total|promedio)\b/i;
/** At the end of a table, these seldom mean anything else. */
const USUAL = /\b(totale?|average|avg|mean|median|overall)\b/i;
const SUM = /\b(totale?|somme|suma)\b/i;
const MEAN = /\b(average|avg|mean|moyenne|media)\b/i;
const SUM_OR_MEAN = new RegExp(`${SUM.source}|${MEAN.source}|\\b(overall|all)\\b`, "i");
/** These could as well be a unit's name, or its load or damage. */
const EVERYDAY = /\b(min(imum)?|max(imum)?|range|sd|count|number|n|beta|eta|shape|scale)\b/i;
const WORDS = [STATISTIC, USUAL, SUM_OR_MEAN, EVERYDAY];
const ANY_WORD = new RegExp(WORDS.map(({ source }) => source).join("|"), "gi");
const FILLER =
  /^(of|the|to|in|per|between|est|estimated?|observed|arithmetic|fleet|sample|run|running|operating|service|value|units|failures)$/;
const MAX_LABEL = 60;
/** A row's form is compared with the units among this many rows. */
const COMPARED = 200;

/** Whether the cell has a word of a summary, and none that a summary's label would lack. */
function isLabel(cell: string): boolean {
  if (cell.length < 2 || cell.length > MAX_LABEL) return false;
  const words = plainWords(cell.replace(/[([].*/, "")).replace(/\b(to|between) failure$/, "");
  const others = words.replace(ANY_WORD, "");
  const belongs = (word: string) => !word || FILLER.test(word) || isTimeUnit(word) || roleOf(word) === "time";
  return others !== words && others.split(" ").every(belongs);
}

/** Such as P3. */
const isName = (cell: string) => /\d/.test(cell) && /\p{L}/u.test(cell);

/** A word such as "Total", in plain words, or "". After a name, or beside a status, it describes a unit. */
function labelOf(row: Row): string {
  // Label and value may share one cell, as in "MTBF: 1953 h".
  const cells = filled(row).length === 1 ? row.map((cell) => cell.replace(/[\s:=]\d.*/, "")) : row;
  const first = cells.find((cell) => isLabel(cell) || isName(cell));
  return first && isLabel(first) && !row.some(outcomeOf) ? plainWords(first) : "";
}

/** The words that mark a summary wherever it stands, with any marks between their parts. */
const LABEL_WORD = new RegExp(
  `${STATISTIC.source}|${USUAL.source}`.replace(/\\b/g, "").replace(/ \??/g, "[\\W_]*"),
  "i",
);

/** Tells summaries from units by their label and form. */
export class SummaryLabels {
  private readonly units: Row[];
  /** Words that describe some unit, such as an "average" load. */
  private readonly kinds: ReadonlySet<string>;
  /** Those of them that name a statistic all the same. */
  private readonly statistics: ReadonlySet<string>;

  /** The body of the table begins at `first`. */
  constructor(rows: Rows, first = 0) {
    const numbered = rows
      .head(first + COMPARED)
      .slice(first)
      .filter((row) => row.some((cell) => /\d/.test(cell)));
    const units = numbered.filter((row) => !labelOf(row));
    // The last two may be summaries without a label.
    this.units = units.slice(0, Math.max(3, units.length - 2));
    const above = numbered.slice(0, numbered.indexOf(units.at(-1)!) + 1);
    this.kinds = new Set(above.filter((row) => !this.isUnlike(row)).flat());
    this.statistics = new Set([...this.kinds].filter((cell) => STATISTIC.test(plainWords(cell))));
  }

  /** The label of a row that holds nothing else but numbers, unless units have that word too. */
  private ownLabel(row: Row): string {
    const words = filled(row).filter((cell) => /^\p{L}/u.test(cell) && !isMissing(cell) && !isTimeUnit(cell));
    return words.every((word) => isLabel(word) && !this.kinds.has(word)) ? labelOf(row) : "";
  }

  /** Whether the row has nothing where every unit has something, or a word where each has a name such as P1. */
  isUnlike(row: Row): boolean {
    const lacks = (mark: RegExp, k: number) =>
      !mark.test(row[k] ?? "") && this.units.every((unit) => mark.test(unit[k] ?? ""));
    return this.units.length > 1 && this.units[0]!.some((_, k) => lacks(/\d/, k) || lacks(/./, k));
  }

  /** A quick test that every row passes for which `isSummary` holds. Labels are slow to look for in a million rows. */
  mayHaveLabel(rows: Rows, row: number): boolean {
    for (let column = 0; column < rows.widthOf(row); column++) {
      const cell = rows.cell(row, column);
      if (cell.length < 3 || (cell[0]! >= "0" && cell[0]! <= "9")) continue;
      if (this.kinds.has(cell) ? this.statistics.has(cell) : LABEL_WORD.test(cell)) return true;
      if (isName(cell)) break;
    }
    return false;
  }

  /** Wherever the row stands. */
  isSummary(row: Row): boolean {
    return STATISTIC.test(labelOf(row)) || (USUAL.test(this.ownLabel(row)) && this.isUnlike(row));
  }

  /** Whether a row could belong to a block of summaries: by its label, or by a word in place of a name such as P1. */
  mayBeSummary(row: Row): boolean {
    const isCaption = /^\p{L}\D*$/u.test(row[0]!) && this.isUnlike(row.map((cell) => cell || "0"));
    return labelOf(row) !== "" || (isCaption && !row.some(outcomeOf));
  }

  /** Of the last rows, each of which may be a summary, the first that is one, or Infinity. Those below it are too. */
  firstSummary(rows: Rows, foot: readonly number[]): number {
    const given = foot.map((at) => this.ownLabel(rows.at(at)));
    // A block of summaries names each once.
    const labels = new Set(filled(given)).size < filled(given).length ? [] : given;
    // Two labels in a row, such as Min and Max, bear each other out.
    const isFirst = (at: number, i: number) =>
      this.isSummary(rows.at(at)) ||
      (labels[i] && (USUAL.test(labels[i]) || labels[i + 1] || this.isUnlike(rows.at(at))));
    return foot.find(isFirst) ?? Infinity;
  }
}

/** The sum and number of some ages. */
class RunningSum {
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

  /** Round numbers, and few of them, add up by chance. */
  isPlainlySummedBy(age: number): boolean {
    const statistic = this.statisticThatIs(age);
    if (!statistic || this.size < 2) return false;
    return /[1-9]\d+[1-9]/.test(String(age).replace(".", "")) || (statistic === "sum" && this.size > 2);
  }
}

/** The cell with a word such as "total": a label, or the first cell, as in "North total". */
const wordOfSum = (row: Row) =>
  row.find((cell, k) => SUM_OR_MEAN.test(cell) && (k === 0 || (isLabel(cell) && labelOf(row))));

/** Whether a unit has the word of one of these rows too, which shows it to be a kind of unit. */
function sharesWord(rows: Rows, sums: readonly number[]): boolean {
  const words = new Set(sums.map((row) => wordOfSum(rows.at(row))));
  const isSum = new Set(sums);
  return rows.some((row) => !isSum.has(row) && rows.at(row).some((cell) => words.has(cell)));
}

/**
 * The rows whose age is the sum or the mean of those above, in their group or in all, and whose word or form sets them
 * apart. A last row that shows only one sign stays a unit, with a note.
 */
export function findSums(rows: Rows, ages: Float64Array): { sums: number[]; notes: string[] } {
  const labels = new SummaryLabels(rows);
  const sums: number[] = [];
  const all = new RunningSum();
  let group = new RunningSum();
  const isSum = (age: number, at: number): boolean => {
    const statistic = all.statisticThatIs(age) ?? group.statisticThatIs(age);
    if (!statistic || all.size < 2) return false;
    const row = rows.at(at);
    const word = wordOfSum(row);
    if (word) return statistic === "sum" ? !MEAN.test(word) : !SUM.test(word) && !row.some(outcomeOf);
    // Among many units, some will lie near the mean.
    const followsSum = sums.at(-1) === at - 1;
    const isPlaced = statistic === "sum" || at === ages.length - 1;
    const isPlain =
      followsSum || (isPlaced && [all, group].some((running) => running.isPlainlySummedBy(age)));
    return isPlain && !/\d/.test(row[0]!) && labels.isUnlike(row) && !row.some(outcomeOf);
  };
  let isLastASum = false;
  ages.forEach((age, at) => {
    if (isSum(age, at)) {
      sums.push(at);
      group = new RunningSum();
      return;
    }
    isLastASum = all.size > 2 && all.statisticThatIs(age) === "sum";
    all.add(age);
    group.add(age);
  });

  const note = (at: number, sign = "its age sums up those above") => [
    `Line ${rows.lineOf(at)} was read as a unit, though ${sign}. If it is a summary, delete it.`,
  ];
  if (sums.length > 0 && sharesWord(rows, sums)) return { sums: [], notes: note(sums[0]!) };
  const at = ages.length - 1;
  if (sums.at(-1) === at || at < 3) return { sums, notes: [] };
  if (isLastASum) return { sums, notes: note(at) };
  const last = rows.at(at);
  const isOdd = !/\d/.test(last[0]!) && (last[0] === "" ? labels.isUnlike(last) : labels.mayBeSummary(last));
  return { sums, notes: isOdd ? note(at, `${quote(filled(last).join(" "))} is unlike the rows above`) : [] };
}
