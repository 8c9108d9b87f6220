// The ways to write a lognormal distribution, each turned into the `mu` and `sigma` of its logarithm.
import * as v from "valibot";
import { between, fields, mustBe, mustBeNumber } from "./fields.js";
import { numeralAdvice } from "./numerals.js";

const MAX_MU = 231;
const MIN_SIGMA = 1e-12;
/** The 95th percentile of the standard normal distribution. */
const Z_95TH_PERCENTILE = 1.6448536269514722;

const FORMS = ["mu sigma", "median errorFactor", "mean sd", "median sigma", "mean errorFactor"];
const KEYS = ["mu", "median", "mean", "sigma", "errorFactor", "sd"] as const;
const OF_THE_LOGARITHM = "`mu` and `sigma` are of the natural logarithm of the time";

type Written = { type: "lognormal" } & { [Key in (typeof KEYS)[number]]?: number };

/** Those whose `mu` was worked out, so that nobody can have mistaken it for a time. */
export const derivedLognormals = /* @__PURE__ */ new WeakSet<object>();

const ofLogarithm = (min: number, max: number) =>
  between(
    min,
    max,
    mustBe(`a number from ${min} to ${max}`, (input) =>
      typeof input === "string" ? numeralAdvice(input) : OF_THE_LOGARITHM,
    ),
  );

const keysOf = (spec: Written) => KEYS.filter((key) => spec[key] !== undefined);

export function plainLognormal(spec: Written) {
  const { type, median, mean, sd, errorFactor } = spec;
  const sigma =
    spec.sigma ??
    (errorFactor ? Math.log(errorFactor) / Z_95TH_PERCENTILE : Math.sqrt(Math.log1p((sd! / mean!) ** 2)));
  const mu = spec.mu ?? (median ? Math.log(median) : Math.log(mean!) - sigma ** 2 / 2);
  return { type, mu, sigma };
}

function plainForm(spec: Written) {
  const plain = plainLognormal(spec);
  if (spec.mu === undefined) derivedLognormals.add(plain);
  return plain;
}

export function lognormalSchema(time: v.GenericSchema<unknown, number>): v.GenericSchema {
  const aboveOne = mustBeNumber("a number above 1, the 95th percentile over the median");
  return v.pipe(
    fields({
      type: v.literal("lognormal"),
      mu: v.optional(ofLogarithm(-MAX_MU, MAX_MU)),
      sigma: v.optional(ofLogarithm(MIN_SIGMA, 1000)),
      median: v.optional(time),
      errorFactor: v.optional(v.pipe(v.number(aboveOne), v.gtValue(1, aboveOne), v.finite(aboveOne))),
      mean: v.optional(time),
      sd: v.optional(time),
    }),
    v.check(
      (spec) => FORMS.includes(keysOf(spec).join(" ")),
      ({ input }) =>
        `needs one of the pairs ${FORMS.map((form) => form.replace(" ", " and ")).join(", ")}, ` +
        `but has ${keysOf(input).join(" and ") || "none"}; ${OF_THE_LOGARITHM}`,
    ),
    v.transform(plainForm),
    v.check(
      ({ mu, sigma }) => Math.abs(mu) <= MAX_MU && sigma >= MIN_SIGMA && sigma <= 1000,
      ({ input }) =>
        `has too ${input.sigma < 1 ? "narrow" : "wide"} a spread: its sigma would be ${input.sigma}`,
    ),
  );
}
