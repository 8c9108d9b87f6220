// The ages of a file are read together, as they must agree in their decimal mark and come out in one unit.
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { HOURS, isAge, secondsOnClock, splitAge, type Unit, unitNamed, unitOfHeading } from "./age-cells.js";
import { type DecimalMark, findDecimalMark, isNumber, numberIn } from "./numbers.js";
import type { Reading } from "./reading.js";
import type { Column } from "./table.js";
import type { Outcome } from "./words.js";

const [COMMA, NINE] = [44, 57];

/** A quick test for most of the cells that have neither a unit nor a sign. */
function isBare(cell: string): boolean {
  for (let i = 0; i < cell.length; i++)
    if (cell.charCodeAt(i) < COMMA || cell.charCodeAt(i) > NINE) return false;
  return true;
}

/** Whether the heading speaks against reading 12:30 as hours and minutes. */
const namesMinutes = ({ name }: Column, clock: string) =>
  /(?<!(h|hours?|hrs?)\W{0,5})\b(mm?:ss?|min(ute)?s?)\b/i.test(name) && clock.split(":").length === 2;

export class AgeReader {
  /** That of all the ages that it gives. */
  readonly unit: Unit | undefined;
  private readonly mark: DecimalMark;
  private readonly headed: ReadonlyMap<Column, Unit | undefined>;
  /** Whether the column at each index holds more than bare numbers. */
  private readonly isAdorned: boolean[];

  /** `counts` share the decimal mark. The ages are given in `unit`, where that is settled. */
  constructor(
    private readonly reading: Reading,
    ages: readonly Column[],
    counts: readonly Column[] = [],
    unit?: Unit,
  ) {
    const { table, options, notes, doubts } = reading;
    this.headed = new Map(ages.map((column) => [column, unitOfHeading(column.name)]));
    this.isAdorned = new Array(reading.columns.at(-1)!.index + 1).fill(false);
    const written = this.unitsInCells(ages);
    this.unit =
      unit ?? [...this.headed.values()].find(Boolean) ?? (written.has(HOURS) ? HOURS : [...written][0]);
    const isConverted = (other?: Unit) =>
      other && other !== this.unit && other.measures === this.unit!.measures;
    if ([...written, ...this.headed.values()].some(isConverted))
      notes.push(`All ages were converted to ${this.unit!.name}.`);

    const amounts = [...ages, ...counts].map((column) => (row: number) => {
      const cell = reading.cell(row, column);
      return this.isAdorned[column.index] ? (splitAge(cell)?.amount ?? cell) : cell;
    });
    const found = options.decimal
      ? { mark: options.decimal }
      : findDecimalMark(table.rows, amounts, table.delimiter);
    this.mark = found.mark;
    if (found.note) doubts.push(found.note);
    if (found.mark === "comma") notes.push("Numbers were read with a decimal comma.");
  }

  /** What a sign beside the age says. */
  outcomeAt(row: number, column: Column): Outcome | undefined {
    return this.isAdorned[column.index] ? splitAge(this.reading.cell(row, column))?.outcome : undefined;
  }

  hasSigns(column: Column): boolean {
    return (
      this.isAdorned[column.index]! && this.reading.table.rows.some((row) => this.outcomeAt(row, column))
    );
  }

  ageAt(row: number, column: Column): number {
    const cell = this.reading.cell(row, column);
    const parts = this.isAdorned[column.index] ? splitAge(cell) : undefined;
    const seconds = parts && secondsOnClock(parts.amount);
    if (seconds !== undefined && namesMinutes(column, parts!.amount)) {
      throw new InputError(
        `${quote(cell)} would be hours and minutes, which ${quote(column.name)} does not name; write it as a number, or as 0:${cell}`,
      );
    }
    const amount =
      seconds === undefined ? this.numberOf(parts?.amount ?? cell, column) : seconds / HOURS.size;
    const unit = parts?.unit ?? this.headed.get(column);
    if (!unit || unit === this.unit) return amount;
    if (unit.measures === this.unit!.measures) return (amount * unit.size) / this.unit!.size;
    throw new InputError(
      `${quote(cell)} is in ${unit.name}, which cannot be converted to ${this.unit!.name}`,
    );
  }

  numberOf(cell: string, { name }: Column): number {
    const value = numberIn(cell, this.mark);
    if (value >= 0 && value < Infinity) return value;
    if (Number.isNaN(value) && isNumber(cell)) {
      throw new InputError(
        `${quote(cell)} in ${quote(name)} does not have the decimal ${this.mark} of the other numbers (--decimal)`,
      );
    }
    throw new InputError(`${quote(name)} must be a finite number of at least 0, not ${quote(cell || null)}`);
  }

  /** Where only some cells have a unit, the others' must be beyond doubt. */
  private unitsInCells(ages: readonly Column[]): Set<Unit> {
    const { rows } = this.reading.table;
    const units = new Set<Unit>();
    let bare: { row: number; column: Column } | undefined;
    for (const column of ages) {
      for (let row = 0; row < rows.length; row++) {
        const cell = this.reading.cell(row, column);
        const parts = isBare(cell) ? undefined : splitAge(cell);
        if (parts) this.isAdorned[column.index] = true;
        if (parts?.unit) units.add(parts.unit);
        else if (!bare && /[1-9]/.test(cell) && isAge(cell)) bare = { row, column };
      }
    }
    if (!bare || units.size === 0) return units;
    const [cell, line] = [quote(this.reading.cell(bare.row, bare.column)), rows.lineOf(bare.row)];
    const isHeaded = [...this.headed.values()].some(Boolean);
    // An s after some ages only could as well mark a survivor.
    if (units.has(unitNamed("s")!) || (!isHeaded && units.size > 1)) {
      throw new InputError(
        `${cell} has no unit, though other ages have; give it one, and mark survivors with +`,
        { line },
      );
    }
    if (!isHeaded)
      this.reading.doubts.push(
        `${cell} in line ${line} has no unit, and was read in ${[...units][0]!.name}.`,
      );
    return units;
  }
}
