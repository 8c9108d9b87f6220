// The schema of a distribution, with the range of each parameter. However one is written, it gives the plain form.

import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import {
  between,
  eitherOf,
  exactlyOne,
  fields,
  isMapping,
  listOf,
  mustBe,
  mustBeNumber,
  mustBeTuple,
} from "./fields.js";
import { asRate, asTime } from "./figures.js";
import { MAX_MEAN, MAX_RATE, MAX_TIME, MIN_RATE, MIN_TIME } from "./limits.js";
import { derivedLognormals, lognormalSchema } from "./lognormal-schema.js";
import { quote, suggest } from "./suggest.js";
import type { Uncertain } from "./types.js";

export function zeroOrBetween(min: number, max: number): v.GenericSchema<number> {
  const message = mustBeNumber(`0, or a number from ${min} to ${max}`);
  return v.pipe(
    between(0, max, message),
    v.check((value) => value === 0 || value >= min, message),
  );
}

export const duration = asTime(between(MIN_TIME, MAX_TIME));
export const instant = asTime(zeroOrBetween(MIN_TIME, MAX_TIME));
export const constantRate = asRate(zeroOrBetween(MIN_RATE, MAX_RATE));
export const exponentialMean = asTime(between(MIN_TIME, MAX_MEAN));
const shape = between(0.001, 1e8);

const callIt = (key: string) => `call it \`${key}\``;

const hazardPoints = v.pipe(
  listOf(v.strictTuple([instant, asRate(between(0, MAX_RATE))], mustBeTuple("a pair [time, rate]"))),
  v.check((points) => points[0]![0] === 0, "must start at time 0"),
  v.check(
    (points) => points.every(([t], i) => i === 0 || t >= points[i - 1]![0]),
    "must be in order of time",
  ),
);

const FAMILIES: Readonly<Record<Distribution["type"], v.GenericSchema>> = {
  exponential: v.pipe(
    fields(
      {
        type: v.literal("exponential"),
        rate: v.optional(constantRate),
        lambda: v.optional(constantRate),
        mean: v.optional(exponentialMean),
      },
      { mttf: callIt("mean"), mtbf: callIt("mean"), mttr: callIt("mean") },
    ),
    exactlyOne(["rate", "mean", "lambda"]),
    v.transform((spec) => (spec.lambda === undefined ? spec : { type: spec.type, rate: spec.lambda })),
  ),
  weibull: v.pipe(
    fields(
      {
        type: v.literal("weibull"),
        shape: v.optional(shape),
        scale: v.optional(duration),
        location: v.optional(instant),
        beta: v.optional(shape),
        eta: v.optional(duration),
      },
      { gamma: callIt("location") },
    ),
    exactlyOne(["shape", "beta"]),
    exactlyOne(["scale", "eta"]),
    v.transform(({ type, beta, eta, shape = beta, scale = eta, location }) =>
      location === undefined ? { type, shape, scale } : { type, shape, scale, location },
    ),
  ),
  mixture: fields({
    type: v.literal("mixture"),
    share: between(1e-15, 1 - 1e-15, mustBeNumber("a number above 0 and below 1")),
    shape1: shape,
    scale1: duration,
    shape2: shape,
    scale2: duration,
  }),
  lognormal: lognormalSchema(duration),
  gamma: fields({ type: v.literal("gamma"), shape, scale: duration }),
  normal: fields(
    { type: v.literal("normal"), mean: asTime(between(-MAX_TIME, MAX_TIME)), sd: duration },
    { mu: callIt("mean"), sigma: callIt("sd") },
  ),
  uniform: v.pipe(
    fields({ type: v.literal("uniform"), min: instant, max: duration }),
    v.forward(
      v.check(({ min, max }) => max > min, "must be above min"),
      ["max"],
    ),
  ),
  fixed: fields({ type: v.literal("fixed"), value: instant }),
  hazard: v.pipe(
    fields({
      type: v.literal("hazard"),
      points: v.optional(hazardPoints),
      rate: v.optional(
        v.function(mustBe("a function of time, which only the API takes (a file gives `points`)")),
      ),
    }),
    exactlyOne(["points", "rate"]),
  ),
};

const families = new Map<unknown, v.GenericSchema>(Object.entries(FAMILIES));

const derivedLognormal = v.pipe(
  FAMILIES.lognormal,
  v.transform((spec) => derivedLognormals.add(spec as object) && spec),
);

const notADistribution = mustBe("a distribution such as { type: exponential, mean: 100 }");

/** The schema of a distribution whose `type` is not in small letters, or is not known. */
function respelt(given: unknown): v.GenericSchema {
  const type = typeof given === "string" && given.toLowerCase();
  const family = families.get(type);
  if (family) {
    return v.pipe(
      v.any(),
      v.transform((spec) => ({ ...spec, type })),
      family,
    );
  }
  const fault = given === undefined ? "is required" : `${quote(given)} is not known`;
  const reason = fault + suggest(String(given), Object.keys(FAMILIES));
  return v.object({ type: v.never(reason) }, reason);
}

export const distributionSchema = v.lazy((input) => {
  if (input === undefined) return v.union([...families.values()], notADistribution);
  if (!isMapping(input)) return v.never(notADistribution);
  if (input.type === "lognormal" && derivedLognormals.has(input)) return derivedLognormal;
  return families.get(input.type) ?? respelt(input.type);
}) as v.GenericSchema<unknown, Distribution>;

const isBeta = (input: unknown) => isMapping(input) && /^beta$/i.test(String(input.type));

/** The distribution of a parameter that is not known exactly. */
export const uncertainSchema = /* @__PURE__ */ (() =>
  eitherOf(
    distributionSchema,
    v.pipe(
      fields({ type: v.string(), alpha: shape, beta: shape }),
      v.transform((spec) => ({ ...spec, type: "beta" })),
    ),
    isBeta,
  ))() as v.GenericSchema<unknown, Uncertain>;
