// Lives that are given by their start and their end: dates, or readings of a meter.
import { getOrMake } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { REPAIR_TIME } from "../../model/life-data.js";
import { quote } from "../../model/suggest.js";
import { DAYS, unitOfHeading } from "./age-cells.js";
import { AgeReader } from "./age-reader.js";
import { DateReader } from "./date-reader.js";
import { isSerialDate, isWholeDate } from "./dates.js";
import { type Add, addAge, type Layout, withSign } from "./layouts.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import { hasPoint, namesFailure, type SpanColumns } from "./span-columns.js";
import { type Column, headingOf, namesOf, type Table } from "./table.js";
import { isMissing, type Outcome } from "./words.js";

const START_OF_REPAIR =
  /\b(malfunct\w*|fail\w*|breakdown|outage|down\w*|repair|report\w*|actual|act ?start|storung\w*)\b/;

const DOUBTS = {
  running: "A row without an end was read as still running on AS-OF",
  suspended:
    "A row without END was read as a survivor, up to its other date or reading, which --suspended none passes over",
  overruled: "A row with END was read as no failure, as its status says",
  ended: "Every row with END was read as a failure",
  late: "Some lives end after AS-OF, so the survivors may be older than that date makes them",
  stopped: "A survivor with END was counted up to that, and not up to --as-of",
  passedOver: "A row that is no failure was passed over where its unit ran on",
  sameDay: "A failure on the day of the start was read as one within a day",
};

/** The date of a title such as "As of 2023-01-01". */
function asOfTitle({ skipped }: Table): string | undefined {
  const dates = skipped.map(
    ({ row }) => /\bas[ -](?:of|at)\b\W*(.*\w)/i.exec(row.join(" ").slice(0, 200))?.[1],
  );
  return dates.find((date) => date && isWholeDate(date));
}

/** What is known of a repairable unit from all its rows. */
interface History {
  readonly row: number;
  start: number;
  last: number;
  isClosed: boolean;
}

export function takeSpan(reading: Reading, { start, end, suspended, isDated }: SpanColumns): void {
  const kind = isDated ? "date" : "reading";
  const isRepair = start && START_OF_REPAIR.test(headingOf(start));
  for (const column of [start, end, ...suspended]) if (column) reading.take(column);
  if (start) reading.takeWhole(start, `${kind} at the start`);
  reading.takeWhole(end, isRepair ? REPAIR_TIME : `${kind} at the end`);
  for (const column of suspended) reading.takeWhole(column, `${kind} of a survivor, in a row without an end`);
  if (isRepair) {
    reading.doubts.push(
      `The time from ${quote(start.name)} to ${quote(end.name)} seems to be a time to repair, not a life. In a model, use this fit as a \`repair\`.`,
    );
  } else if (!isDated && !reading.named.has("start")) {
    const [from, to] = [quote(start!.name), quote(end.name)];
    const advice = /^(start|begin)( time)?$/.test(headingOf(start!))
      ? `If both are ages, give --time ${to} --entry ${from} for a unit that was watched between them, or --lower ${from} --upper ${to} for one that failed between them.`
      : !unitOfHeading(end.name) &&
        !/meter|reading|counter/i.test(end.name) &&
        "If they are dates, write them as 2020-11-15.";
    if (advice) reading.doubts.push(`A life was read as the number in ${to} less that in ${from}. ${advice}`);
  }
}

export class SpanLayout implements Layout {
  readonly numbers: AgeReader;
  readonly timeUnit: string | undefined;
  private readonly asOfText: string | number | undefined;
  private readonly endsInFailure: boolean;
  private readonly dates: DateReader | undefined;
  /** The points that options give for all rows. */
  private readonly given: { readonly [option in "start" | "entry" | "asOf"]?: number };
  private readonly isEntryDated: boolean;
  private readonly histories = new Map<string, History>();
  /** Each kind of doubt is raised once, at its first row. */
  private readonly doubted = new Set<string>();

  /** With `units`, which names the repairable unit of each row, ages count from the unit's first start. */
  constructor(
    private readonly reading: Reading,
    private readonly span: SpanColumns,
    count: Column | undefined,
    private readonly units: readonly string[] | undefined,
  ) {
    const { named, table } = reading;
    this.asOfText = reading.options.asOf ?? (span.isDated ? asOfTitle(table) : undefined);
    const options = { ...reading.options, asOf: this.asOfText };
    this.endsInFailure = namesFailure(span.end);
    const points = [span.start ?? [], span.end, span.suspended].flat();
    const entry = named.get("entry");
    // A date for the running units shows that such numbers are dates too.
    const holdsSerials = (column: Column) => reading.holdsAll(column, isSerialDate, true);
    const isDated = span.isDated || (isWholeDate(String(options.asOf)) && points.every(holdsSerials));
    this.isEntryDated = isDated && entry !== undefined && reading.holdsDates(entry);
    this.dates = isDated
      ? new DateReader(reading, this.isEntryDated ? [...points, entry!] : points)
      : undefined;
    const ages = [isDated ? [] : points, entry && !this.isEntryDated ? entry : []].flat();
    this.numbers = new AgeReader(reading, ages, count && [count], isDated ? DAYS : undefined);
    this.timeUnit = this.numbers.unit?.name;
    const optionAt = (option: "start" | "entry" | "asOf") => {
      if (options[option] === undefined || (option !== "asOf" && named.get(option))) return undefined;
      const text = String(options[option]);
      if (this.dates) return this.dates.secondsOf(text, option === "asOf" ? "--as-of" : `--${option}`);
      if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
      throw new InputError(`is no reading, as those of ${quote(span.end.name)} are`, { option });
    };
    this.given = { start: optionAt("start"), entry: optionAt("entry"), asOf: optionAt("asOf") };
  }

  /** Before any row is read, where there are `units`. */
  survey(row: number): void {
    const { start } = this.span;
    const history = getOrMake(this.histories, this.units![row]!, () => ({
      row,
      start: Infinity,
      last: -Infinity,
      isClosed: false,
    }));
    if (!start || this.has(row, start))
      history.start = Math.min(history.start, this.given.start ?? this.pointAt(row, start!));
    const end = this.endColumn(row);
    history.last = Math.max(history.last, end ? this.pointAt(row, end) : this.asOf());
  }

  read(row: number, stated: Outcome | undefined, add: Add): void {
    const { span, dates } = this;
    const column = this.endColumn(row);
    if (!column && stated && stated !== "survived")
      throw new InputError(
        `the status says that this unit failed, but ${quote(span.end.name)} does not say when`,
      );
    const outcome =
      (column && withSign(this.numbers, row, column, stated)) ??
      (column === span.end ? "failed" : "survived");
    const end = column ? this.pointAt(row, column) : this.asOf();
    const elapsed = this.ageAt(row, end);
    // A day without a time may end a life that began in the course of it.
    const isSameDay = dates && end % DAYS.size === 0 && elapsed > -1 && elapsed <= 0;
    const age = isSameDay ? 0 : elapsed;
    if (age < 0) {
      const ending = column ? quote(this.reading.cell(row, column)) : "--as-of";
      throw new InputError(
        `${ending} is before the start, ${quote(span.start ? this.reading.cell(row, span.start) : this.reading.options.start)}`,
      );
    }

    const { asOf } = this.given;
    if (!column) this.doubt(row, "running");
    else if (outcome === "survived" && column !== span.end) this.doubt(row, "suspended");
    else if (outcome === "survived" && this.endsInFailure) this.doubt(row, "overruled");
    else if (!stated && !this.endsInFailure) this.doubt(row, "ended");
    if (end > asOf! + (dates ? DAYS.size : 0)) this.doubt(row, "late");

    const history = this.units && this.histories.get(this.units[row]!);
    // In a log of failures, a report that proved to be none does not end the observation.
    const isFalseAlarm = column === span.end && this.endsInFailure && asOf !== undefined;
    if (history && outcome === "survived" && (end < history.last || history.isClosed || isFalseAlarm)) {
      this.doubt(row, "passedOver");
    } else if (isSameDay && outcome !== "survived" && !history) {
      this.doubt(row, "sameDay");
      add(row, 0, 1);
    } else {
      if (history) history.isClosed ||= outcome === "survived";
      if (outcome === "survived" && column === span.end && end < asOf!) this.doubt(row, "stopped");
      addAge(add, row, age, outcome);
    }
  }

  entryAt(row: number): number {
    const entry = this.reading.named.get("entry");
    if (!entry) return Math.max(0, this.ageAt(row, this.given.entry!));
    if (this.isEntryDated)
      return this.has(row, entry) ? Math.max(0, this.ageAt(row, this.pointAt(row, entry))) : 0;
    return isMissing(this.reading.cell(row, entry)) ? 0 : this.numbers.ageAt(row, entry);
  }

  /** Repairable units were still watched after their last failure. */
  finish(add: Add): void {
    const { asOf } = this.given;
    const open = [...this.histories.values()].filter(({ isClosed }) => !isClosed);
    if (asOf !== undefined)
      for (const { row, last } of open) add(row, this.ageAt(row, Math.max(last, asOf)), Infinity);
    else if (open.length > 0 && this.dates) {
      this.reading.doubts.push(
        "Units were taken to be watched only until their last failure. If the records go on to a later date, give it with --as-of.",
      );
    }
  }

  private ageAt(row: number, point: number): number {
    const { start } = this.span;
    const first = this.units && this.histories.get(this.units[row]!)!.start;
    if (first === Infinity || (!this.units && start && !this.has(row, start))) {
      throw new InputError(
        `${quote(start!.name)} does not say when this life began; fill it in, or leave out a unit that never ran`,
      );
    }
    return (point - (first ?? this.given.start ?? this.pointAt(row, start!))) / (this.dates ? DAYS.size : 1);
  }

  private asOf(): number {
    if (this.given.asOf !== undefined) return this.given.asOf;
    const lack = `this row has no ${quote(this.span.end.name)}, so its unit seems to be still running`;
    if (this.dates)
      throw question(
        `${lack}; give the date up to which the records go with --as-of, or in a first line "As of DATE"`,
        { asOf: [] },
      );
    throw question(
      `${lack}; name the column of its latest reading with --suspended, or if all units share one meter or calendar, give its reading with --as-of`,
      { suspended: namesOf(this.reading.numeric()), asOf: [] },
    );
  }

  private endColumn(row: number): Column | undefined {
    return this.has(row, this.span.end)
      ? this.span.end
      : this.span.suspended.find((column) => this.has(row, column));
  }

  private has(row: number, column: Column): boolean {
    return hasPoint(this.reading, this.span, row, column);
  }

  private pointAt(row: number, column: Column): number {
    return this.dates
      ? this.dates.secondsOf(this.reading.cell(row, column), quote(column.name))
      : this.numbers.ageAt(row, column);
  }

  private doubt(row: number, kind: keyof typeof DOUBTS): void {
    if (this.doubted.has(kind)) return;
    this.doubted.add(kind);
    const sentence = DOUBTS[kind].replace(/END|AS-OF/, (word) =>
      word === "END" ? quote(this.span.end.name) : String(this.asOfText),
    );
    this.reading.doubts.push(`${sentence} (first in line ${this.reading.table.rows.lineOf(row)}).`);
  }
}
