// The schema of a distribution, with the range of each parameter.
import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import { between, exactlyOne, fields, listOf, mustBe, mustBeNumber, mustBeTuple } from "./fields.js";
import { MAX_MEAN, MAX_RATE, MAX_TIME, MIN_RATE, MIN_TIME } from "./limits.js";
import { numeralAdvice } from "./numerals.js";
import { quote, suggest } from "./suggest.js";

function zeroOrBetween(min: number, max: number): v.GenericSchema<number> {
  const message = mustBeNumber(`0, or a number from ${min} to ${max}`);
  return v.pipe(
    between(0, max, message),
    v.check((value) => value === 0 || value >= min, message),
  );
}

const duration = between(MIN_TIME, MAX_TIME);
const instant = zeroOrBetween(MIN_TIME, MAX_TIME);
const rate = zeroOrBetween(MIN_RATE, MAX_RATE);
const shape = between(0.001, 1e8);

const OF_THE_LOGARITHM = "`mu` and `sigma` are of the natural logarithm of the time";
const ofLogarithm = (min: number, max: number) =>
  between(
    min,
    max,
    mustBe(`a number from ${min} to ${max}`, (input) =>
      typeof input === "string" ? numeralAdvice(input) : OF_THE_LOGARITHM,
    ),
  );
const callIt = (key: string) => `call it \`${key}\``;

const hazardPoints = v.pipe(
  listOf(v.strictTuple([instant, between(0, MAX_RATE)], mustBeTuple("a pair [time, rate]"))),
  v.check((points) => points[0]![0] === 0, "must start at time 0"),
  v.check(
    (points) => points.every(([t], i) => i === 0 || t >= points[i - 1]![0]),
    "must be in order of time",
  ),
);

const FAMILIES = [
  v.pipe(
    fields(
      {
        type: v.literal("exponential"),
        rate: v.optional(rate),
        mean: v.optional(between(MIN_TIME, MAX_MEAN)),
      },
      { lambda: callIt("rate"), mttf: callIt("mean"), mtbf: callIt("mean"), mttr: callIt("mean") },
    ),
    exactlyOne(["rate", "mean"]),
  ),
  fields(
    {
      type: v.literal("weibull"),
      shape,
      scale: duration,
      location: v.optional(instant),
    },
    { beta: callIt("shape"), eta: callIt("scale"), gamma: callIt("location") },
  ),
  fields(
    { type: v.literal("lognormal"), mu: ofLogarithm(-231, 231), sigma: ofLogarithm(1e-12, 1000) },
    { mean: OF_THE_LOGARITHM, sd: OF_THE_LOGARITHM, median: "give its natural logarithm as `mu`" },
  ),
  fields({ type: v.literal("gamma"), shape, scale: duration }),
  fields(
    { type: v.literal("normal"), mean: between(-MAX_TIME, MAX_TIME), sd: duration },
    { mu: callIt("mean"), sigma: callIt("sd") },
  ),
  v.pipe(
    fields({ type: v.literal("uniform"), min: instant, max: duration }),
    v.forward(
      v.check(({ min, max }) => max > min, "must be above min"),
      ["max"],
    ),
  ),
  fields({ type: v.literal("fixed"), value: instant }),
  v.pipe(
    fields({
      type: v.literal("hazard"),
      points: v.optional(hazardPoints),
      rate: v.optional(
        v.function(mustBe("a function of time, which only the API takes (a file gives `points`)")),
      ),
    }),
    exactlyOne(["points", "rate"]),
  ),
] as const;

function describeUnknownType({ input, path }: v.VariantIssue): string {
  if (path === undefined)
    return `must be a distribution such as { type: exponential, mean: 100 }, not ${quote(input)}`;
  const types = FAMILIES.map(({ entries }) => entries.type.literal);
  return `${input === undefined ? "is required" : `${quote(input)} is not known`}${suggest(String(input), types)}`;
}

export const distributionSchema = v.variant("type", FAMILIES, describeUnknownType) as v.GenericSchema<
  unknown,
  Distribution
>;
