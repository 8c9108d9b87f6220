// 01/02/2020 can be either of two days, so the order is settled for all of a file's dates together, or else asked for.
import { getOrMake } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { DAYS } from "./age-cells.js";
import { type Day, isSerialDate, julianDay, type Order, ordersOf, splitDay, splitTime } from "./dates.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import type { Column } from "./table.js";
import { isNoDate } from "./words.js";

/** The Julian day on which a spreadsheet's dates count from 0. */
const SPREADSHEET_EPOCH = 2_415_019;

export class DateReader {
  private readonly order: Order | undefined;
  private readonly days = new Map<string, number | undefined>();

  constructor(
    private readonly reading: Reading,
    columns: readonly Column[],
  ) {
    const days = this.daysIn(columns);
    const written = days.filter(({ day }) => day.form === "eitherOrder");
    const others = () => this.daysIn(reading.free().filter((column) => reading.holdsDates(column)));
    this.order = reading.options.dates ?? findOrder(written) ?? (written[0] && findOrder(others()));
    const open = written.find(({ day }) => day.day !== day.month && ordersOf(day).length > 0);
    if (!this.order && open) throw askOrder(open.text, open.line);
    if (this.order && open)
      reading.notes.push(`Dates were read with the ${this.order === "dmy" ? "day" : "month"} first.`);

    const month = days.find(({ day }) => day.form === "monthOnly");
    if (month)
      reading.doubts.push(
        `A date without a day, such as ${quote(month.text)}, was read as the first of its month.`,
      );
    const plain = days.filter(({ day }) => !day.form);
    if (open && plain.length > 1 && plain.every(({ day }) => day.day <= 12)) {
      reading.doubts.push(
        `Dates are written in two ways, as ${quote(open.text)} and ${quote(plain[0]!.text)}. A spreadsheet may have swapped day and month in the second kind; check them.`,
      );
    }
  }

  /** The seconds since a fixed day. `source` names the cell's column or option. */
  secondsOf(cell: string, source: string): number {
    const [text, seconds] = splitTime(cell);
    const day = getOrMake(this.days, text, () => {
      if (isSerialDate(text)) return SPREADSHEET_EPOCH + Number(text.replace(",", "."));
      const day = splitDay(text);
      if (!day || this.order || day.form !== "eitherOrder") return day && julianDay(day, this.order ?? "dmy");
      const [order = "dmy", other] = ordersOf(day);
      if (other && day.day !== day.month) throw askOrder(text);
      return julianDay(day, order);
    });
    if (day && !Number.isNaN(seconds)) return Math.round(day * DAYS.size) + (seconds ?? 0);
    const order =
      this.order && splitDay(text)?.form === "eitherOrder"
        ? ` in the order ${this.order}`
        : ", such as 2020-11-15";
    throw new InputError(`${source} must be a date${order}, not ${quote(cell || null)}`);
  }

  /** The distinct days in these columns, each with the first line that has it. */
  private daysIn(columns: readonly Column[]): WrittenDay[] {
    const { rows } = this.reading.table;
    const days = new Map<string, WrittenDay>();
    for (let row = 0; row < rows.length; row++) {
      for (const { index } of columns) {
        const [text] = splitTime(rows.cell(row, index));
        const day = text && !days.has(text) && !isNoDate(text) && splitDay(text);
        if (day) days.set(text, { text, day, line: rows.lineOf(row) });
      }
    }
    return [...days.values()];
  }
}

interface WrittenDay {
  readonly text: string;
  readonly day: Day;
  readonly line: number;
}

function askOrder(text: string, line?: number): InputError {
  const reason = `${quote(text)} could have the day or the month first; say which with --dates dmy or --dates mdy`;
  return question(reason, { dates: ["dmy", "mdy"] }, line);
}

/** The order that some of the days need, if any does. */
function findOrder(days: readonly WrittenDay[]): Order | undefined {
  const [dmy, mdy] = ["dmy", "mdy"].map((order) => days.find(({ day }) => String(ordersOf(day)) === order));
  if (!dmy || !mdy) return dmy ? "dmy" : mdy && "mdy";
  const reason = `${quote(mdy.text)} has the month first, but ${quote(dmy.text)} in line ${dmy.line} has the day first; write all dates in one way`;
  throw new InputError(reason, { line: mdy.line });
}
