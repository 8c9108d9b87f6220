// What the values of a status column mean. Words mean what they say. 1 and 0 answer the heading, so under
// "censored" they are the opposite of what they are under "status".
import { InputError } from "../../errors.js";
import { listSome, quote } from "../../model/suggest.js";
import { isNumber } from "./numbers.js";
import { datesFailures } from "./survivors.js";
import type { Column, Table } from "./table.js";
import {
  codeOfFailure,
  isDate,
  isMissing,
  isNoDate,
  namesDate,
  type Outcome,
  outcomeOf,
  truthOf,
} from "./words.js";

const MAX_LISTED = 6;
const NAMES = { failed: "failure", survived: "survivor", failedBefore: "failed before this age" };

export interface Status {
  readonly column: Column;
  /** For each value in the column. */
  readonly outcomes: ReadonlyMap<string, Outcome>;
  /** Whether a date marks a failure, and its lack a survivor. */
  readonly isDated: boolean;
}

/** Whether "yes" means a failure here, if the heading tells. */
function yesMeansFailure({ name, role }: Column): boolean | undefined {
  return codeOfFailure(name) ?? (role === "failed" || role === "censored" ? role === "failed" : undefined);
}

const numberOf = (text: string) => (isNumber(text.trim()) ? Number(text.replace(",", ".")) : Number.NaN);
const sameValue = (a: string, b: string) =>
  a.toLowerCase() === b.toLowerCase() || numberOf(a) === numberOf(b);

/** `failed` lists the values that mean a failure, where the user gave them. */
export function readStatus({ rows }: Table, column: Column, failed?: readonly string[]): Status {
  const firstRows = new Map<string, number>();
  for (let row = 0; row < rows.length; row++) {
    const cell = rows.cell(row, column.index);
    if (!firstRows.has(cell)) firstRows.set(cell, row);
  }
  const values = [...firstRows.keys()];
  const unmatched = failed?.find((word) => !values.some((cell) => sameValue(cell, word)));
  if (unmatched !== undefined) {
    throw new InputError(`${quote(unmatched)} is not in the column ${quote(column.name)}`, {
      option: "failed",
    });
  }

  const yesFails = yesMeansFailure(column);
  const usesT = values.some((cell) => /^t$/i.test(cell));
  const isDated = !failed && datesFailures(rows, column);
  const meaningOf = (cell: string): Outcome | undefined => {
    if (isDated && isNoDate(cell)) return "survived";
    if (isDated && (isDate(cell) || (namesDate(column.name) && /^\d/.test(cell)))) return "failed";
    if (failed) return failed.some((word) => sameValue(cell, word)) ? "failed" : "survived";
    // Beside T, an F is "false" and not "failed".
    const isFalse = /^f$/i.test(cell) && usesT;
    const truth = isFalse ? false : truthOf(cell);
    if (truth === undefined) return outcomeOf(cell);
    return yesFails === undefined ? undefined : truth === yesFails ? "failed" : "survived";
  };
  const outcomes = new Map<string, Outcome>();
  for (const [cell, row] of firstRows) {
    const outcome = meaningOf(cell);
    if (!outcome) {
      const fault = isMissing(cell)
        ? "is missing"
        : `is ${quote(cell)}, which could be a failure or a survivor`;
      const flags =
        "list the values that mean a failure with --failed, or choose the column with --status (none, if all failed; then --count can name a column of counts)";
      throw new InputError(`the status in ${quote(column.name)} ${fault}; ${flags}`, {
        line: rows.lineOf(row),
      });
    }
    outcomes.set(cell, outcome);
  }
  return { column, outcomes, isDated };
}

export function describeStatus({ outcomes, isDated }: Status): string {
  if (isDated) return "status: a date = failure; no date = survivor";
  const meanings = Object.entries(NAMES).flatMap(([outcome, name]) => {
    const values = [...outcomes.keys()].filter((cell) => outcomes.get(cell) === outcome);
    return values.length > 0 ? [`${listSome(values.map(quote), MAX_LISTED)} = ${name}`] : [];
  });
  return `status: ${meanings.join("; ")}`;
}
