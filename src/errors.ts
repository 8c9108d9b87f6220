// The three errors that the library throws. A LimitError is also how one method hands a job on to the next.

/** The way from the top of an input to one of its fields: `["components", "pump", "life"]`. */
export type FieldPath = readonly (string | number)[];

/** Where in the input a fault lies, as far as that is known. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  /** The field of the model or data. */
  readonly path?: FieldPath;
  /** The name of the option, where the fault is in the options of a call. */
  readonly option?: string;
}

/** An option that would settle what an input leaves open. */
export interface Choice {
  readonly option: string;
  /** Those that it could take here. None where the value is free, as a date is. */
  readonly values: readonly string[];
}

function formatPath(path: FieldPath): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("");
}

function describe(reason: string, { file, line, path = [], option }: Place): string {
  const position = line === undefined ? file : file === undefined ? `line ${line}` : `${file}, line ${line}`;
  return [position, option, formatPath(path), reason].filter(Boolean).join(": ");
}

/** The input was refused. The command reports it with exit status 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    /** What is wrong and what is allowed, without the place. */
    readonly reason: string,
    readonly place: Place = {},
    /** Where the input could mean several things: the options that say which. */
    readonly choices: readonly Choice[] = [],
  ) {
    super(describe(reason, place));
  }

  /** The same error, with more known of its place. */
  at(place: Place): this {
    return restated(this, this.reason, place);
  }
}

/** The same error, in other words. */
export function restated<Kind extends InputError>(error: Kind, reason: string, place?: Place): Kind {
  const Class = error.constructor as new (reason: string, place: Place, choices: readonly Choice[]) => Kind;
  return new Class(reason, { ...error.place, ...place }, error.choices);
}

/** The input is valid, but lies beyond the size or the kind that the method can handle. */
export class LimitError extends InputError {
  override readonly name: string = "LimitError";
}

/** An iteration did not reach its stated accuracy, so there is no number to give. */
export class ConvergenceError extends Error {
  override readonly name: string = "ConvergenceError";
}

/** The result of `work`, or the LimitError that stopped it. */
export function attempt<Result>(work: () => Result): Result | LimitError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return error;
    throw error;
  }
}

/** The result of `work`, or undefined if it passes a limit. */
export function ifPossible<Result>(work: () => Result): Result | undefined {
  const result = attempt(work);
  return result instanceof LimitError ? undefined : result;
}

/** The result of `work`, or why the input allows none. */
export function orReason<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof ConvergenceError) return error.message;
    throw error;
  }
}
