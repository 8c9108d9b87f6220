// Columns that look like ages and may be something else: dates written as numbers, or times to repair.
import { quote } from "../../model/suggest.js";
import { question } from "./options.js";
import { type Column, headingOf } from "./table.js";
import { namesDate, wordsOfHeading } from "./words.js";

const REPAIR =
  /\b(down ?times?|(hours|days|minutes|time) (down|lost|out of service)|outages?|breakdown dur\w*|stoppages?|(of|to) (stop|fix|resolve|recover)|m?ttr|mdt|repairs?|restor\w+|labou?r|(man|work|wrench) ?(hours|hrs|time)|maintenance (time|hours|duration)|lead time|stillstand\w*|ausfalldauer|reparatur\w*|arret|reparation|parada)\b/;
/** "Hours since repair" and "miles to repair" are lives. */
const BETWEEN_REPAIRS =
  /\b(between|since|before|until|after|at|first|next|interval|miles|mileage|km|cycles)\b/;
/** "Hours per year" are no years. */
const SHORTER_UNIT = /\b(h|hours?|hrs?|days?|cycles?|miles|km|\w*stunden|heures|horas)\b/;
const ENTRY =
  /\b(entry|entered|truncat\w+|(observed|watched) from|(age|hours|km|miles|meter|odometer) (at|when) (start|install\w*|first \w+|purchase|fitt\w+))\b|^(start|initial)( (age|time|hours|km|miles|meter|odometer))?$/;
export const EQUIPMENT =
  /^(id|(asset|equipment|equip|machine|device|unit|system|serial|tag|functional loc\w*|vehicle|truck|aircraft|engine|pump|motor|fan|conveyor|compressor|generator|valve|turbine) ?(no|nr|num|number|id|tag|name)?)$/;
const NO_AGE = /\b(order|wo|wonum|notif\w*|equipment|asset\w*|tag|costs?|price|priority)\b|^installed$/;
const RUNNING_TOTAL = /\b(cumulative|cum|cumul\w+)\b/;

/** Each with the least and the greatest number that stands for a date of our times. */
const CALENDARS = [
  { name: "calendar years", from: 1900, to: 2100, heading: /\b(years?|yr|\w*jahr|annee|ano)\b/ },
  { name: "a spreadsheet's dates", from: 25_569, to: 55_000, heading: /\b(day|days|time)\b/ },
  { name: "calendar months", from: 190_001, to: 210_012, heading: /\b(months?|period)\b/ },
  { name: "dates", from: 19_000_101, to: 21_001_231, heading: /\b(day|days|time)\b/ },
  { name: "timestamps", from: 1e9, to: 2.2e9, heading: /\btime\b/ },
];

/** Beside dates, the only numbers are more often these than ages. */
export const namesNoAge = (column: Column) =>
  [NO_AGE, EQUIPMENT].some((words) => words.test(headingOf(column)));

export function namesRepairTime({ name }: Column): boolean {
  const words = wordsOfHeading(name);
  return REPAIR.test(words) && !BETWEEN_REPAIRS.test(words);
}

/** The kind of date that all these cells could be, under a heading that allows it. */
function calendarOf({ name, role }: Column, cells: readonly string[]) {
  const words = wordsOfHeading(name);
  return CALENDARS.find(
    ({ from, to, heading }) =>
      (role !== "time" || heading.test(words) || namesDate(name)) &&
      cells.length > 0 &&
      cells.every((cell) => Number(cell) >= from && Number(cell) <= to),
  );
}

/** Nothing lasts two thousand years, so under such a heading these are dates beyond doubt. */
function holdsYears(column: Column, cells: readonly string[]): boolean {
  const [years] = CALENDARS;
  const words = wordsOfHeading(column.name);
  return calendarOf(column, cells) === years && years!.heading.test(words) && !SHORTER_UNIT.test(words);
}

export function isPlainlyNoAge(column: Column, cells: readonly string[]): boolean {
  return namesRepairTime(column) || holdsYears(column, cells);
}

/** Refuses a column of dates that the user did not choose. `cells` are some of its values. */
export function refuseDates(column: Column, cells: readonly string[]): void {
  if (!holdsYears(column, cells)) return;
  throw question(
    `${quote(column.name)} holds calendar years, not ages; name the columns in which each life began and ended with --start and --end, or if these are ages, say so with --time`,
    { time: [column.name] },
  );
}

/** Units that were only watched from some age on seem to last longer than they do. `unused` hold numbers. */
export function doubtsOnEntry(unused: readonly Column[]): string[] {
  const entry = unused.find((column) => ENTRY.test(headingOf(column)));
  if (!entry) return [];
  const name = quote(entry.name);
  return [
    `${name} was not used. If units were only watched from that age on, the fitted life is too long: give --entry ${name}. If it is a meter's reading when the unit was new, give --start and --end in place of --time.`,
  ];
}

/** What the user should know of a column that is read as ages. */
export function doubtsOnAges(column: Column, cells: readonly string[], isGuess: boolean): string[] {
  const name = quote(column.name);
  const calendar = calendarOf(column, cells)?.name ?? (namesDate(column.name) && "dates");
  if (calendar) {
    return [`${name} was read as ages, but could hold ${calendar}. An age counts from the unit's own start.`];
  }
  if (namesRepairTime(column)) {
    return [`${name} seems to hold times to repair, not lives. In a model, use this fit as a \`repair\`.`];
  }
  if (RUNNING_TOTAL.test(wordsOfHeading(column.name))) {
    return [
      `${name} was read as one life per row. If it is a running total over several failures, fit its differences instead.`,
    ];
  }
  return isGuess
    ? [
        `${name} was read as ages because no other column could hold them, though its heading names no time. If that is wrong, give --time.`,
      ]
    : [];
}
