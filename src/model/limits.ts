// The limits of size, nesting and range that all inputs share.
import { type FieldPath, LimitError } from "../errors.js";

export const MAX_UNITS = 1_000_000;
/** Blocks within blocks, named or not. The engines may recurse this deep. */
export const MAX_NESTING = 500;
/** Members of all lists together, after names with a `count` are spelt out. */
export const MAX_MEMBERS = 5_000_000;
export const MAX_TIMES = 100_000;
export const MAX_PHASES = 1000;
/** Entries under the `tests` of one component. */
export const MAX_TESTS = 100;

/** A block is at most four lists and mappings deep: `{ network: { edges: [[…]] } }`. */
const MAX_DEPTH = 4 * MAX_NESTING + 8;

/** Runs `read`, and refuses input that nests too deep for the call stack. */
export function withinStack<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    // The first is how V8 and Safari say it, the second how Firefox does.
    throw /^RangeError: .*stack|^InternalError: too much recursion/.test(String(error)) ? tooDeep() : error;
  }
}

export function tooDeep(): LimitError {
  return new LimitError(
    `the nesting passes the limit of ${MAX_NESTING} levels, or something contains itself`,
  );
}

export function tooManyUnits(path: FieldPath): LimitError {
  return new LimitError(`with the copies of blocks, the model passes the limit of ${MAX_UNITS} units`, {
    path,
  });
}

/** Refuses data that is circular, too deep, or too large once its shared parts (YAML aliases) are spelt out. */
export function checkSize(data: unknown): void {
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++values > MAX_MEMBERS) throw new LimitError(`the input passes the limit of ${MAX_MEMBERS} values`);
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
    if (depth > MAX_DEPTH) throw tooDeep();
    if (Array.isArray(value)) for (const child of value) visit(child, depth + 1);
    else for (const key in value) visit(value[key as keyof object], depth + 1);
  };
  visit(data, 0);
}

/** The range of a distribution's times, and its highest rate: products of three of them are still numbers. */
export const MIN_TIME = 1e-100;
export const MAX_TIME = 1e100;
export const MAX_RATE = 1e100;
/** Of a cost, a capacity, a demand or the use of a resource. It keeps every total finite. */
export const MAX_AMOUNT = 1e100;
/** A constant rate may be far lower, to stand for a failure that all but never happens. */
export const MIN_RATE = 1e-300;
export const MAX_MEAN = 1e300;
