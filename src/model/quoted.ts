// The types of what users may write. The schemas turn it into the plain types, which are all that the engines know.
import type { Distribution } from "../distributions/types.js";
import type { Block, Component } from "./types.js";

/** A time or a rate: a number in the model's `timeUnit`, or text with a unit, such as "5 y", "120 FIT" or "0.3 /y". */
export type Figure = number | string;

/** Other ways to write an exponential `life` or `repair`. */
export interface Shorthands<Value = Figure> {
  /** The mean operating time between failures. */
  mtbf?: Value;
  mttf?: Value;
  failureRate?: Value;
  /** The mean time to repair; 0 takes no time. */
  mttr?: Value;
}

type Family<Name extends string> = { type: Name | Capitalize<Name> };

type QuotedDistribution =
  | Distribution
  | (Family<"exponential"> & ({ rate: Figure } | { lambda: Figure } | { mean: Figure }))
  | (Family<"weibull"> & { location?: Figure } & ({ shape: number } | { beta: number }) &
      ({ scale: Figure } | { eta: Figure }))
  | (Family<"lognormal"> &
      (
        | { mu: number; sigma: number }
        | { median: Figure; sigma: number }
        | { median: Figure; errorFactor: number }
        | { mean: Figure; errorFactor: number }
        | { mean: Figure; sd: Figure }
      ))
  | (Family<"mixture"> & { share: number; shape1: number; scale1: Figure; shape2: number; scale2: Figure })
  | (Family<"gamma"> & { shape: number; scale: Figure })
  | (Family<"normal"> & { mean: Figure; sd: Figure })
  | (Family<"uniform"> & { min: Figure; max: Figure })
  | (Family<"fixed"> & { value: Figure })
  | (Family<"hazard"> & { points: readonly (readonly [Figure, Figure])[] });

/** The keys of inputs and options whose numbers are times or rates. */
type FigureKey =
  | ("missionTime" | "age" | "every" | "first" | "duration" | "leadTime" | "downtimeCost" | "discountRate")
  | ("time" | "renewEvery" | "target");

/** The keys under which more of them lie. */
type OuterKey =
  | ("life" | "repair" | "service" | "tests" | "markov" | "replacement" | "minor" | "major")
  | ("allocation" | "subsystems" | "options" | "phases");

type QuotedComponent = WithUnits<Component> & Shorthands;

type QuotedField<Key, Value> = Value extends undefined
  ? Value
  : Key extends FigureKey
    ? WithUnits<Value> | string
    : Key extends OuterKey
      ? WithUnits<Value>
      : Key extends "times"
        ? ArrayLike<Figure>
        : Key extends "values"
          ? readonly Figure[]
          : Key extends "transitions"
            ? readonly (readonly [string | number, string | number, Figure | QuotedDistribution])[]
            : [Key, Value] extends ["components", Readonly<Record<string, Component>>]
              ? Readonly<Record<string, QuotedComponent>>
              : Key extends "sparePart"
                ? string | QuotedComponent
                : Key extends "spares" | "parameters"
                  ? { [Name in keyof Value]: WithUnits<Value[Name]> }
                  : Value;

type WithUnits<Plain> = Plain extends Distribution
  ? QuotedDistribution
  : Plain extends readonly (infer Item)[]
    ? readonly WithUnits<Item>[]
    : { [Key in keyof Plain]: QuotedField<Key, Plain[Key]> };

/** A life that is fitted to its records. */
type Fitted<Name> = Family<"weibull" | "gamma" | "lognormal" | "normal" | "exponential"> & {
  data: object;
  shape?: number | Name;
};

/** With lives that are fitted, standby groups that are only a list, and a `Name` for any number. */
type WithNames<Value, Name> = Value extends number
  ? Value | Name
  : Value extends string | boolean | undefined | ArrayBufferView | ((t: number) => number)
    ? Value
    :
        | {
            [Key in keyof Value]: WithNames<
              Value[Key] | (Key extends "standby" ? readonly Block[] : never),
              Name
            >;
          }
        | (Value extends { type: "gamma" } ? Fitted<Name> : never);

/**
 * A model, a distribution, a problem or options, with figures as engineers quote them: `mtbf: "5 y"`. A model or a
 * problem may also have lives with `data` and, if it has `parameters`, their names for numbers.
 */
export type Quoted<Plain> = Plain extends unknown
  ? "parameters" extends keyof Plain
    ? WithNames<WithUnits<Plain>, never> | (WithNames<WithUnits<Plain>, string> & { parameters: object })
    : WithUnits<Plain>
  : never;
