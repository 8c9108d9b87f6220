// What the parts of the reader share while they read one table.
import { getOrMake } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { noneNamed, quote } from "../../model/suggest.js";
import { DAYS, isAge, secondsOnClock, unitNamed, unitOfHeading } from "./age-cells.js";
import { isPlainlyNoAge } from "./ages.js";
import { isWholeDate } from "./dates.js";
import { isNumber } from "./numbers.js";
import type { LifeDataOptions } from "./options.js";
import { type Column, headingOf, type Table } from "./table.js";
import { isMissing, isNoDate, plainWords, roleOf } from "./words.js";

/** Cells are judged by this many of a column's distinct values. */
const SAMPLED = 50;

const COLUMN_OPTIONS = [
  "time",
  "lower",
  "upper",
  "count",
  "status",
  "start",
  "end",
  "suspended",
  "entry",
] as const;
/** These may name a column that has another use as well. */
const LABEL_OPTIONS = ["by", "mode", "recurrent"] as const;
type ColumnOption = (typeof COLUMN_OPTIONS | typeof LABEL_OPTIONS)[number];

function columnsOf({ header, rows }: Table): Column[] {
  const tooLong = header
    ? rows.findIndex(
        (row) => rows.widthOf(row) > header.length && rows.at(row).slice(header.length).some(Boolean),
      )
    : -1;
  if (tooLong >= 0) {
    const reason = `this row has more cells than the header's ${header!.length}; give each column a heading, put numbers with commas in quotes, or give --delimiter`;
    throw new InputError(reason, { line: rows.lineOf(tooLong) });
  }
  let width = header?.length ?? 0;
  for (let row = 0; !header && row < rows.length; row++) width = Math.max(width, rows.widthOf(row));
  return Array.from({ length: width }, (_, index) => ({
    index,
    name: header?.[index] || `column ${index + 1}`,
    role: header && (header[index] || index === 0) ? roleOf(header[index]!) : undefined,
  })).filter(({ index }) => header?.[index] || rows.some((row) => rows.cell(row, index)));
}

export class Reading {
  readonly columns: readonly Column[];
  /** The columns that the options name. Undefined for "none", and for a date in place of a column. */
  readonly named = new Map<ColumnOption, Column | undefined>();
  /** How each column that is in use is read. */
  readonly uses = new Map<Column, string>();
  readonly notes: string[] = [];
  /** What would change the fit, if it was read wrongly. */
  readonly doubts: string[] = [];
  private readonly samples = new Map<Column, string[]>();
  private readonly suffixes = new Map<Column, Column>();

  constructor(
    readonly table: Table,
    readonly options: LifeDataOptions,
  ) {
    this.columns = columnsOf(table);
    for (const option of [...COLUMN_OPTIONS, ...LABEL_OPTIONS]) {
      if (options[option] !== undefined) this.named.set(option, this.find(String(options[option]), option));
    }
  }

  take(column: Column, use = this.uses.get(column) ?? ""): Column {
    this.uses.set(column, use);
    return column;
  }

  /** Takes a column of ages or dates, and the next with it if that holds their units or their times of day. */
  takeWhole(column: Column, use: string): Column {
    const next = this.free().find(({ index }) => index === column.index + 1);
    const values = this.valuesOf(column);
    if (next && this.holdsDates(column)) {
      const isTime = this.holdsTimesOfDay(next) && !values.some((cell) => cell.includes(":"));
      if (isTime && /\b(t|time|\w*zeit|heure|hora)$/.test(headingOf(next)))
        this.suffixes.set(column, this.take(next, "time of day"));
    } else if (
      next &&
      /^((time|age|life) )?(units?|uo ?m|einheit|unite|column \d+)\b/.test(headingOf(next))
    ) {
      const isUnit =
        !unitOfHeading(column.name) &&
        this.holdsAll(next, unitNamed) &&
        // Pumps D and H are units too.
        !(headingOf(next) === "unit" && /^[A-Z](,[A-Z])+$/.test(this.valuesOf(next).join())) &&
        values.every((cell) => !/\p{L}/u.test(cell));
      if (isUnit) this.suffixes.set(column, this.take(next, "unit of the age"));
    }
    return this.take(column, use);
  }

  cell(row: number, column: Column): string {
    const cell = this.table.rows.cell(row, column.index);
    const suffix = this.suffixes.size > 0 && /\d/.test(cell) && this.suffixes.get(column);
    return suffix && cell !== "0" ? `${cell} ${this.table.rows.cell(row, suffix.index)}`.trim() : cell;
  }

  free(): Column[] {
    return this.columns.filter((column) => !this.uses.has(column));
  }

  /** The free columns that could hold ages. */
  numeric(): Column[] {
    return this.free().filter((column) => this.holdsAges(column));
  }

  /** Those of them that are not plainly something else. */
  likelyAges(): Column[] {
    return this.numeric().filter((column) => !isPlainlyNoAge(column, this.valuesOf(column)));
  }

  /** Those that could hold ages, though their headings do not say so. Plain numbers come first. */
  unnamedAges(): Column[] {
    const all = this.numeric().filter(({ role }) => role === undefined);
    const plain = all.filter((column) => this.valuesOf(column).some(isNumber));
    return plain.length > 0 ? plain : all;
  }

  /** Some of its distinct values, apart from the missing. */
  valuesOf(column: Column): string[] {
    return getOrMake(this.samples, column, () => {
      const values = new Set<string>();
      this.table.rows.some((row) => values.add(this.table.rows.cell(row, column.index)).size >= SAMPLED);
      return [...values].filter((cell) => !isMissing(cell));
    });
  }

  holdsAll(column: Column, test: (cell: string) => unknown, orNothing = false): boolean {
    const values = this.valuesOf(column);
    return (orNothing || values.length > 0) && values.every(test);
  }

  /** As a status has. */
  holdsCodes(column: Column): boolean {
    return this.holdsAll(column, (cell) => /^[012]([.,]0*)?$/.test(cell));
  }

  hasBlanks(column: Column, rows = this.table.rows): boolean {
    return rows.some((row) => isMissing(rows.cell(row, column.index)));
  }

  holdsDates(column: Column): boolean {
    return this.valuesOf(column).some((cell) => isWholeDate(cell) && !isNoDate(cell));
  }

  /** Beside dates, 10:30 is no age. */
  holdsAges(column: Column): boolean {
    const isClock = this.holdsTimesOfDay(column) && this.columns.some((other) => this.holdsDates(other));
    return !isClock && this.valuesOf(column).some(isAge);
  }

  private holdsTimesOfDay(column: Column): boolean {
    return this.holdsAll(column, (cell) => secondsOnClock(cell.replace(/ ?[ap]m$/i, ""))! <= DAYS.size);
  }

  private find(word: string, option: ColumnOption): Column | undefined {
    if (word === "none" && ["count", "status", "recurrent", "suspended"].includes(option)) return undefined;
    const exact = this.columns.filter(({ name }) => name === word);
    const matches =
      exact.length > 0 ? exact : this.columns.filter(({ name }) => plainWords(name) === plainWords(word));
    if (matches.length > 1)
      throw new InputError(`several columns are named ${quote(word)}; give a number`, { option });
    const found = matches[0] ?? this.columns.find(({ index }) => String(index + 1) === word);
    if (!found) {
      if ((option === "start" || option === "entry") && isWholeDate(word)) return undefined;
      const names = this.columns.map(({ name }) => name);
      throw new InputError(noneNamed("column", word, names), { option });
    }
    if (this.uses.has(found) && !LABEL_OPTIONS.some((label) => label === option)) {
      throw new InputError("names a column that has another use", { option });
    }
    return this.take(found);
  }
}
