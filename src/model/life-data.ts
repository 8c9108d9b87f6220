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
  /** The age at which each row came under observation, at most its `lower`. Null is 0: watched from new. */
  entry?: ArrayLike<number | null>;
  /** The group of each row. Each group gets a fit of its own. */
  group?: ArrayLike<string>;
  /** The failure mode of each row; a survivor's is not read. Each mode gets a fit of its own. */
  mode?: ArrayLike<string | null>;
  /** The repairable unit of each row. A failure is then one of many, and a survivor ends its unit's observation. */
  unit?: ArrayLike<string>;
  /** What the ages are measured in, such as "days" or "km". It only labels results. */
  timeUnit?: string;
  /** From a reader of files: how it took each column. */
  columns?: readonly { name: string; readAs: string }[];
  /** From a reader of files: what it passed over or assumed. */
  notes?: readonly string[];
  /** From a reader of files: what would change the fit if it was read wrongly. It is shown above the estimate. */
  doubts?: readonly string[];
}

/** All rows as bounds. */
export interface Observations {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly count: Float64Array;
  /** Absent if all were watched from new. */
  readonly entry?: Float64Array;
}

/** The columns that name something. */
const LABELS = ["group", "mode", "unit"] as const;
export type Label = (typeof LABELS)[number];
/** A survivor's mode is "", as is that of a failure whose mode is not known. */
export type Records = Observations & { readonly [key in Label]?: readonly string[] };

/** The items are checked by hand, as a schema would take longer over a million of them than the fit does. */
const column = v.optional(v.custom<ArrayLike<unknown>>(isList, mustBe("a list of numbers")));
const names = v.optional(v.custom<ArrayLike<unknown>>(isList, mustBe("a list of names")));
const sentences = v.optional(v.array(text, mustBe("a list")));

const lifeDataSchema = fields({
  failures: column,
  survivors: column,
  lower: column,
  upper: column,
  count: column,
  entry: column,
  group: names,
  mode: names,
  unit: names,
  timeUnit: v.optional(text),
  columns: v.optional(v.array(fields({ name: text, readAs: text }), mustBe("a list"))),
  notes: sentences,
  doubts: sentences,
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

function checkedEntry(value: unknown, lower: number, hasFailed: boolean, row: number): number {
  const entry = value === null ? 0 : checked(value, 0, Number.MAX_VALUE, "entry", row);
  // A unit found failed at its first inspection was last seen working when it entered.
  if (entry <= lower || (lower === 0 && hasFailed)) return entry;
  throw new InputError(`is ${entry}, which is after the unit's age of ${lower}`, { path: ["entry", row] });
}

function checkedName(value: unknown, key: Label, row: number): string {
  if (typeof value === "string" || Number.isFinite(value)) return String(value);
  if (key === "mode" && value == null) return "";
  throw new InputError(`must be a name, not ${quote(value)}`, { path: [key, row] });
}

/** Checks the data. Rows with a count of 0 hold no unit, and are left out. */
export function resolveLifeData(data: LifeData): Records {
  refuseMistaken(data);
  const given = validate(lifeDataSchema, data);
  const { failures = [], survivors = [], lower = [], upper = [], count, entry, group, mode, unit } = given;
  for (const [key, list] of Object.entries({ upper, count, entry, group, mode, unit })) {
    if (list && key !== "upper" && key !== "count" && failures.length + survivors.length > 0) {
      const reason = "goes with `lower` and `upper`, so give the failures and survivors as rows of those";
      throw new InputError(reason, { path: [key] });
    }
    if (list && list.length !== lower.length) {
      throw new InputError(`has ${list.length} items, but \`lower\` has ${lower.length}`, { path: [key] });
    }
  }
  const most = failures.length + survivors.length + lower.length;
  if (most > MAX_ROWS) throw new LimitError(`the data pass the limit of ${MAX_ROWS} rows`);

  const [starts, ends, counts] = [new Float64Array(most), new Float64Array(most), new Float64Array(most)];
  const entries = entry && new Float64Array(most);
  const labels = LABELS.filter((key) => given[key]).map((key) => [key, [] as string[]] as const);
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
    const entered = entry ? checkedEntry(entry[i], start, (upper[i] ?? Infinity) !== Infinity, i) : 0;
    const end =
      upper[i] === null ? Infinity : checked(upper[i], Math.max(start, entered), Infinity, "upper", i);
    if (entries) entries[rows] = entered;
    if (units > 0) {
      for (const [key, list] of labels) {
        const name = checkedName(given[key]![i], key, i);
        list.push(key === "mode" && end === Infinity ? "" : name);
      }
    }
    add(Math.max(start, entered), end, units);
  }
  if (rows === 0) throw new InputError("the data hold no units");
  return {
    lower: starts.subarray(0, rows),
    upper: ends.subarray(0, rows),
    count: counts.subarray(0, rows),
    ...(entries?.subarray(0, rows).some((age) => age > 0) && { entry: entries.subarray(0, rows) }),
    ...Object.fromEntries(labels),
  };
}
