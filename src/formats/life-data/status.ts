// What the values of a status column mean. Words mean what they say. 1 and 0 answer the heading, so under
// "censored" they are the opposite of what they are under "status".
import { InputError } from "../../errors.js";
import { listSome, quote } from "../../model/suggest.js";
import { isNumber } from "./numbers.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import { datesFailures, findPlanned, isNoFailure } from "./survivors.js";
import { type Column, namesOf } from "./table.js";
import {
  codeOfFailure,
  isCross,
  isDate,
  isMissing,
  isNoDate,
  namesDate,
  type Outcome,
  stateOf,
  stateOfHeading,
  truthOf,
} from "./words.js";

const MAX_LISTED = 6;
const NAMES = { failed: "failure", survived: "survivor", failedBefore: "failed before this age" };

export interface Status {
  readonly column: Column;
  /** For each value in the column that tells. */
  readonly outcomes: ReadonlyMap<string, Outcome>;
}

/** Whether "yes" means a failure here, if the heading tells. */
function yesMeansFailure({ name, role }: Column): boolean | undefined {
  const state = role === "status" ? undefined : stateOfHeading(name);
  const isTold = role === "failed" || role === "censored" || state;
  return codeOfFailure(name) ?? (isTold ? role === "failed" || state === "failed" : undefined);
}

const isBlank = (cell: string) => /^[-–—]?$/.test(cell);
const numberOf = (text: string) => (isNumber(text.trim()) ? Number(text.replace(",", ".")) : Number.NaN);
const sameValue = (a: string, b: string) =>
  a.toLowerCase() === b.toLowerCase() || numberOf(a) === numberOf(b);

type Meaning = (cell: string) => Outcome | undefined;

function meaningAsListed({ doubts }: Reading, column: Column, values: string[], failed: string[]): Meaning {
  const unmatched = failed.find((word) => !values.some((cell) => sameValue(cell, word)));
  if (unmatched !== undefined) {
    const reason = `${quote(unmatched)} is not in the column ${quote(column.name)}`;
    throw new InputError(reason, { option: "failed" }, [
      { option: "failed", values: values.filter(Boolean) },
    ]);
  }
  const isListed = (cell: string) => failed.some((word) => sameValue(cell, word));
  const forgotten = values.find((cell) => cell.length > 1 && stateOf(cell) === "failed" && !isListed(cell));
  if (forgotten) doubts.push(`${quote(forgotten)} was read as a survivor, as --failed does not list it.`);
  return (cell) => (isListed(cell) ? "failed" : "survived");
}

function meaningAsWritten({ doubts }: Reading, column: Column, values: string[]): Meaning {
  const yesFails = yesMeansFailure(column);
  const [yes, no] = yesFails ? (["failed", "survived"] as const) : (["survived", "failed"] as const);
  const marks = values.filter((cell) => !isBlank(cell));
  // Under "failed", people mark the rows of which that is true. Under "status", a blank is a gap.
  const isTicked =
    yesFails !== undefined &&
    stateOfHeading(column.name) !== undefined &&
    marks.every(
      (cell) => sameValue(cell, marks[0]!) && (isCross(cell) || truthOf(cell) || stateOf(cell) === yes),
    );
  if (isTicked && marks.length > 0) {
    if (marks.length < values.length)
      doubts.push(`A blank in ${quote(column.name)} was read as a ${NAMES[no]}.`);
    return (cell) => (isBlank(cell) ? no : yes);
  }
  const usesT = values.some((cell) => /^t$/i.test(cell));
  return (cell) => {
    // Beside T, an F is "false" and not "failed".
    const truth = usesT && /^f$/i.test(cell) ? false : truthOf(cell);
    if (truth === undefined) return stateOf(cell);
    return yesFails === undefined ? undefined : truth ? yes : no;
  };
}

/** A mode of failure says that the unit failed. One such as "planned" is asked about. */
const meaningOfMode: Meaning = (cell) => {
  if (isMissing(cell) || /^(cens|susp|surv)/i.test(cell)) return cell === "?" ? undefined : "survived";
  if (/^[SC0]$/i.test(cell)) return undefined;
  return stateOf(cell) ?? (isNoFailure(cell) ? undefined : "failed");
};

function ask(reading: Reading, column: Column, values: string[], cell: string, line: number): InputError {
  const name = quote(column.name);
  const given = values.filter((value) => !isMissing(value));
  const fault = isMissing(cell) ? "is missing" : `is ${quote(cell)}, which could be a failure or a survivor`;
  const planned = findPlanned(reading.table.rows, reading.free());
  // Where a life ends on a date of failure, the survivors are known without a status.
  const hasEnds = [...reading.uses.values()].some((use) => use.endsWith("at the end"));
  const mayAllFail = !planned && (hasEnds || !values.some((value) => stateOf(value) === "survived"));
  const mayCount =
    column.role !== "censored" &&
    reading.numeric().length === 0 &&
    given.every((value) => /^\d+$/.test(value)) &&
    given.some((value) => Number(value) > 1);
  const advice = [
    planned?.advice,
    mayCount && `if it counts the units that failed, give --status none --count ${name}`,
    isMissing(cell) ? "fill it in" : undefined,
    column.role === "censored" &&
      isNumber(cell) &&
      Number(cell) > 2 &&
      `if it holds the ages of survivors, give --suspended ${name}`,
    given.length > 0 &&
      `of ${listSome(given.map(quote), 2 * MAX_LISTED)}, list all that mean a failure with --failed, and the other rows are survivors`,
    `choose another column with --status${mayAllFail ? " (none, if it says nothing of failure)" : ""}`,
  ];
  const status = [...namesOf(reading.free()), ...(mayAllFail ? ["none"] : [])];
  return question(
    `the status in ${name} ${fault}; ${advice.filter(Boolean).join("; or ")}`,
    { failed: given, status },
    line,
  );
}

/** If `mayBeBlank`, the rest of a row tells what a blank status does not. */
export function readStatus(reading: Reading, column: Column, mayBeBlank: boolean): Status {
  const { rows } = reading.table;
  const firstRows = new Map<string, number>();
  for (let row = 0; row < rows.length; row++) {
    const cell = rows.cell(row, column.index);
    if (!firstRows.has(cell)) firstRows.set(cell, row);
  }
  const values = [...firstRows.keys()];
  const failed = reading.options.failed?.map(String);
  const isDated = !failed && datesFailures(rows, column);
  const isMode = !failed && column === reading.named.get("mode");
  const written = failed
    ? meaningAsListed(reading, column, values, failed)
    : meaningAsWritten(reading, column, values);
  const meaningOf: Meaning = (cell) => {
    if (isDated && isNoDate(cell)) return "survived";
    if (isDated && (isDate(cell) || (namesDate(column.name) && /^\d/.test(cell)))) return "failed";
    return isMode ? meaningOfMode(cell) : written(cell);
  };

  const outcomes = new Map<string, Outcome>();
  for (const [cell, row] of firstRows) {
    if (mayBeBlank && isMode && isMissing(cell)) continue;
    const outcome = meaningOf(cell);
    if (outcome) outcomes.set(cell, outcome);
    else if (!mayBeBlank || !isMissing(cell)) throw ask(reading, column, values, cell, rows.lineOf(row));
  }
  const sign = isDated ? "a date" : isMode && !mayBeBlank && values.some(isMissing) && "a mode";
  if (sign)
    reading.doubts.push(
      `A row with ${sign} in ${quote(column.name)} was read as a failure, and one without as a survivor.`,
    );
  reading.take(column, `status: ${isDated ? "a date = failure; no date = survivor" : describe(outcomes)}`);
  return { column, outcomes };
}

function describe(outcomes: Status["outcomes"]): string {
  const meanings = Object.entries(NAMES).flatMap(([outcome, name]) => {
    const values = [...outcomes.keys()].filter((cell) => outcomes.get(cell) === outcome);
    return values.length > 0 ? [`${listSome(values.map(quote), MAX_LISTED)} = ${name}`] : [];
  });
  return meanings.join("; ");
}

/** Several statuses must agree. */
export function outcomeAt(reading: Reading, row: number, statuses: readonly Status[]): Outcome | undefined {
  let agreed: Outcome | undefined;
  for (const { column, outcomes } of statuses) {
    const outcome = outcomes.get(reading.cell(row, column));
    if (agreed && outcome && outcome !== agreed) {
      const names = [statuses[0]!.column.name, column.name];
      throw question(`${names.map(quote).join(" and ")} disagree; choose one with --status`, {
        status: names,
      });
    }
    agreed ??= outcome;
  }
  return agreed;
}
