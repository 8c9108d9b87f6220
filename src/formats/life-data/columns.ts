// Which column holds what: by the user's word, else by its heading, else by its cells. Where two readings
// remain, the file is refused with the flag that settles it.
import { getOrMake } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { listSome, quote, suggest } from "../../model/suggest.js";
import { isPlainlyNoAge, notesOnAges, notesOnEntry, refuseDates } from "./ages.js";
import { isNumber } from "./numbers.js";
import type { LifeDataOptions } from "./options.js";
import { datesFailures, findDatedStatus, notesOnFailures } from "./survivors.js";
import type { Column, Table } from "./table.js";
import { hintsAtStatus, isMissing, outcomeOf, plainWords, roleOf, truthOf } from "./words.js";

/** Cells are judged by this many of a column's distinct values. */
const SAMPLED = 50;

type AgeColumns =
  | { readonly time: Column; readonly lower?: undefined; readonly upper?: undefined }
  | { readonly time?: undefined; readonly lower: Column; readonly upper: Column };

export type ChosenColumns = AgeColumns & {
  readonly all: readonly Column[];
  readonly count?: Column;
  /** Several must agree in every row. */
  readonly statuses: readonly Column[];
  /** Where a column may not be what it was taken for. */
  readonly notes: readonly string[];
};

type Choice = "time" | "lower" | "upper" | "count" | "status";

const quotedName = ({ name }: Column) => quote(name);
const listNames = (columns: readonly Column[]) => listSome(columns.map(quotedName), 10);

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

class ColumnChooser {
  readonly all: Column[];
  private readonly taken = new Set<Column>();
  private readonly asked = new Map<Choice, Column | undefined>();
  private readonly samples = new Map<Column, string[]>();

  constructor(
    private readonly table: Table,
    options: LifeDataOptions,
  ) {
    this.all = columnsOf(table);
    for (const option of ["time", "lower", "upper", "count", "status"] as const) {
      const word = options[option];
      if (word === "none" && (option === "count" || option === "status")) this.asked.set(option, undefined);
      else if (word !== undefined) this.asked.set(option, this.take(this.find(String(word), option)));
    }
  }

  /** The columns of ages. */
  ages(): AgeColumns {
    const asksBounds = this.asked.has("lower") || this.asked.has("upper");
    const named = this.asked.get("time");
    if (named) {
      if (asksBounds) throw new InputError("cannot be given with --lower or --upper", { option: "time" });
      return { time: named };
    }
    const [lower, upper] = [this.byHeading("lower"), this.byHeading("upper")];
    if (lower && upper) return { lower, upper };
    if (lower || upper) {
      const reason = `${quotedName((lower ?? upper)!)} is one bound of two; name both with --lower and --upper, or one age with --time`;
      throw new InputError(reason);
    }
    const time = this.byHeading("time") ?? this.onlyNumbers();
    refuseDates(time, this.valuesOf(time));
    return { time };
  }

  count(): Column | undefined {
    const count = this.byHeading("count");
    if (count || this.asked.has("count")) return count;
    const isWhole = (cell: string) => /^\d+([.,]0*)?$/.test(cell);
    const doubtful = this.free().filter(
      (column) => (!this.table.header || column.role === "amount") && this.holdsAll(column, isWhole),
    );
    if (doubtful.length === 0) return undefined;
    throw new InputError(
      `${listNames(doubtful)} could be counts of units; say so with --count, or give --count none`,
    );
  }

  statuses(ages: Column): Column[] {
    if (this.asked.has("status")) return [this.asked.get("status") ?? []].flat();
    const headed = this.free().filter(
      ({ role }) => role === "failed" || role === "censored" || role === "status",
    );
    if (headed.length > 0) return headed.map((column) => this.take(column));
    const unknown = this.free().filter(({ role }) => role !== "label");
    // One letter, or a side, could be a value of anything.
    const isPlain = (cell: string) => cell.length > 1 && !/^(left|right)$/i.test(cell) && outcomeOf(cell);
    const isLetter = (cell: string) => cell.length === 1 && outcomeOf(cell);
    const worded = unknown.filter(
      (column) => this.valuesOf(column).some(isPlain) || this.holdsAll(column, isLetter),
    );
    const binary = unknown.filter(
      (column) =>
        this.valuesOf(column).length > 1 && this.holdsAll(column, (cell) => truthOf(cell) !== undefined),
    );
    const taken =
      [worded, binary].find((columns) => columns.length > 0) ??
      findDatedStatus(this.table.rows, this.free(), ages) ??
      unknown.filter((column) => this.mayBeStatus(column));
    return [taken].flat().map((column) => this.take(column));
  }

  /** Call it once all columns are chosen. */
  notes({ time, upper }: AgeColumns, statuses: readonly Column[]): string[] {
    const { header, rows } = this.table;
    const isGuess =
      Boolean(header) && this.all.length > 1 && !this.asked.has("time") && time?.role === undefined;
    const ages = time ?? upper;
    const hasStatus = this.asked.has("status") || statuses.some((column) => !datesFailures(rows, column));
    return [
      ...notesOnAges(ages, this.valuesOf(ages), isGuess && ages === time),
      ...notesOnEntry(this.free()),
      ...(time && !hasStatus ? notesOnFailures(rows, this.free(), statuses.length > 0) : []),
    ];
  }

  /** Its words are not known, so that to take it is to ask for them, rather than count survivors as failures. */
  private mayBeStatus(column: Column): boolean {
    if (!hintsAtStatus(column.name, true) || this.holdsNumbers(column)) return false;
    const hasBlanks = this.table.rows.some((row) => isMissing(this.table.rows.cell(row, column.index)));
    return hintsAtStatus(column.name, hasBlanks) && this.valuesOf(column).length + Number(hasBlanks) > 1;
  }

  private find(word: string, option: Choice): Column {
    const exact = this.all.filter(({ name }) => name === word);
    const matches =
      exact.length > 0 ? exact : this.all.filter(({ name }) => plainWords(name) === plainWords(word));
    if (matches.length > 1)
      throw new InputError(`several columns are named ${quote(word)}; give a number`, { option });
    const found = matches[0] ?? this.all.find(({ index }) => String(index + 1) === word);
    if (found && !this.taken.has(found)) return found;
    const names = this.all.map(({ name }) => name);
    if (found) throw new InputError("names a column that has another use", { option });
    throw new InputError(`no column is named ${quote(word)}${suggest(word, names)}`, { option });
  }

  private byHeading(role: Exclude<Choice, "status">): Column | undefined {
    if (this.asked.has(role)) return this.asked.get(role);
    const headed = this.free().filter((column) => column.role === role);
    const isOpenBound = (column: Column) =>
      role !== "time" && this.holdsAll(column, (cell) => /inf|∞/i.test(cell), true);
    const numeric = headed.filter((column) => this.valuesOf(column).some(isNumber) || isOpenBound(column));
    const likely = numeric.filter((column) => !isPlainlyNoAge(column, this.valuesOf(column)));
    if (role === "time" && likely.length === 1) return this.take(likely[0]!);
    if (numeric.length > 1) {
      const bounds = role === "time" ? ", or name bounds with --lower and --upper" : "";
      throw new InputError(
        `${listNames(numeric)} could each be the ${role} column; choose with --${role}${bounds}`,
      );
    }
    const found = numeric[0] ?? (role === "time" || role === "count" ? headed[0] : undefined);
    return found && this.take(found);
  }

  /** The only column that could hold ages. */
  private onlyNumbers(): Column {
    const free = this.free();
    const candidates = free.filter((column) => column.role === undefined && this.holdsNumbers(column));
    const isAlone = this.all.length === 1 && free[0] && free[0].role !== "censored";
    if (isAlone || candidates.length === 1) return this.take(candidates[0] ?? free[0]!);
    const commas =
      this.table.delimiter === "comma" && !this.table.header
        ? "; for decimal commas, give --delimiter none"
        : "";
    throw new InputError(
      `it is not clear which of ${listNames(this.all)} holds the ages; name it with --time, or name bounds with --lower and --upper${commas}`,
    );
  }

  private free(): Column[] {
    return this.all.filter((column) => !this.taken.has(column));
  }

  private take(column: Column): Column {
    this.taken.add(column);
    return column;
  }

  private holdsNumbers(column: Column): boolean {
    return this.valuesOf(column).some(isNumber);
  }

  private holdsAll(column: Column, test: (cell: string) => unknown, orNothing = false): boolean {
    const values = this.valuesOf(column);
    return (orNothing || values.length > 0) && values.every(test);
  }

  private valuesOf(column: Column): string[] {
    return getOrMake(this.samples, column, () => {
      const values = new Set<string>();
      this.table.rows.some((row) => values.add(this.table.rows.cell(row, column.index)).size >= SAMPLED);
      return [...values].filter((cell) => !isMissing(cell));
    });
  }
}

export function chooseColumns(table: Table, options: LifeDataOptions): ChosenColumns {
  const chooser = new ColumnChooser(table, options);
  const ages = chooser.ages();
  const statuses = chooser.statuses(ages.time ?? ages.upper);
  const count = chooser.count();
  return { all: chooser.all, ...ages, statuses, count, notes: chooser.notes(ages, statuses) };
}
