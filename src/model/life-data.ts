// Failure records as users give them, and their checked form.
import * as v from "valibot";
import { InputError, LimitError } from "../errors.js";
import { fields, isList, isMapping, mustBe, text } from "./fields.js";
import { declaredKind } from "./kind.js";
import { quote } from "./suggest.js";
import { validate } from "./validate.js";

export const MAX_ROWS = 10_000_000;
export const MAX_COUNT = 1e12;

/** How a reader describes a column that holds times to repair. */
export const REPAIR_TIME = "time to repair";
export const MODEL_FOR_DATA =
  "this is a model, which `analyze`, `allocate` or `replace` takes; `fit` takes failure records: the age of each unit, and whether it failed";

/** Give `failures` and `survivors`, or `lower` and `upper`, or all of them. Typed arrays will do. */
export interface LifeData {
  /** The ages at which units failed. */
  failures?: ArrayLike<number>;
  /** The ages at which units were last seen working. */
  survivors?: ArrayLike<number>;
  /** Row i failed after `lower[i]` and by `upper[i]`, or at that age if they are equal. Null is 0 here. */
  lower?: ArrayLike<number | null>;
  /** Infinity or null for a survivor. */
  upper?: ArrayLike<number | null>;
  /** How many units each row of `lower` and `upper` stands for; 1 by default. */
  count?: ArrayLike<number>;
  /** From a reader of files: how it took each column. */
  columns?: readonly { name: string; readAs: string }[];
  /** From a reader of files: what it passed over or assumed. */
  notes?: readonly string[];
}

/** All rows as bounds. */
export interface Observations {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly count: Float64Array;
}

/** The items are checked by hand, as a schema would take longer over a million of them than the fit does. */
const column = v.optional(v.custom<ArrayLike<unknown>>(isList, mustBe("a list of numbers")));

const lifeDataSchema = fields({
  failures: column,
  survivors: column,
  lower: column,
  upper: column,
  count: column,
  columns: v.optional(v.array(fields({ name: text, readAs: text }), mustBe("a list"))),
  notes: v.optional(v.array(text, mustBe("a list"))),
});

function checked(value: unknown, least: number, most: number, key: string, row: number): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  const allowed = `a ${most < Infinity ? "finite " : ""}number of at least ${least}`;
  throw new InputError(`must be ${allowed}, not ${quote(value)}`, { path: [key, row] });
}

export function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_COUNT;
}

/** Refuses what is often given in place of life data, with the way to give it. */
function refuseMistaken(data: unknown): void {
  if (typeof data === "string") {
    throw new InputError("this is text; read a file's text with `parseLifeData` from bathtub/formats");
  }
  if (isList(data)) {
    throw new InputError(
      "a list does not say which units failed; give { failures: [ages], survivors: [ages] }",
    );
  }
  if (declaredKind(data) || (isMapping(data) && "components" in data)) throw new InputError(MODEL_FOR_DATA);
}

/** Checks the data. Rows with a count of 0 hold no unit, and are left out. */
export function resolveLifeData(data: LifeData): Observations {
  refuseMistaken(data);
  const { failures = [], survivors = [], lower = [], upper = [], count } = validate(lifeDataSchema, data);
  for (const [key, list] of Object.entries({ upper, count })) {
    if (list && list.length !== lower.length) {
      throw new InputError(`has ${list.length} items, but \`lower\` has ${lower.length}`, { path: [key] });
    }
  }
  const most = failures.length + survivors.length + lower.length;
  if (most > MAX_ROWS) throw new LimitError(`the data pass the limit of ${MAX_ROWS} rows`);

  const [starts, ends, counts] = [new Float64Array(most), new Float64Array(most), new Float64Array(most)];
  let rows = 0;
  const add = (start: number, end: number, units: number) => {
    starts[rows] = start;
    ends[rows] = end;
    counts[rows] = units;
    if (units > 0) rows++;
  };
  for (let i = 0; i < failures.length; i++) {
    const age = checked(failures[i], 0, Number.MAX_VALUE, "failures", i);
    add(age, age, 1);
  }
  for (let i = 0; i < survivors.length; i++) {
    add(checked(survivors[i], 0, Number.MAX_VALUE, "survivors", i), Infinity, 1);
  }
  for (let i = 0; i < lower.length; i++) {
    const start = lower[i] === null ? 0 : checked(lower[i], 0, Number.MAX_VALUE, "lower", i);
    const units = count ? count[i] : 1;
    if (!isCount(units)) {
      const reason = `must be a whole number from 0 to ${MAX_COUNT}, not ${quote(units)}`;
      throw new InputError(reason, { path: ["count", i] });
    }
    add(start, upper[i] === null ? Infinity : checked(upper[i], start, Infinity, "upper", i), units);
  }
  if (rows === 0) throw new InputError("the data hold no units");
  return { lower: starts.subarray(0, rows), upper: ends.subarray(0, rows), count: counts.subarray(0, rows) };
}
