// A replacement problem as users write it, and its schema.
import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import { distributionSchema } from "./distribution-schema.js";
import { between, type FieldsOf, fields, headerFields, nonNegative, oneOf, probability } from "./fields.js";
import { asRate } from "./figures.js";
import { MAX_AMOUNT } from "./limits.js";
import type { Header } from "./types.js";

/** Failures that always get a minimal repair, which leaves the unit as old as it was. */
interface MinorFailures {
  life: Distribution;
  repairCost: number;
}

/** Failures that end in a replacement, unless a minimal repair succeeds. */
interface MajorFailures {
  life: Distribution;
  /** The whole cost of a replacement after a failure. Needed unless `repairProbability` is 1. */
  replacementCost?: number;
  /** 0 by default. */
  repairProbability?: number;
  /** Needed if `repairProbability` is above 0. */
  repairCost?: number;
}

export interface ReplacementProblem extends Header {
  replacement: {
    plannedCost: number;
    /** Continuous, per unit of time; 0 by default. */
    discountRate?: number;
    minor?: MinorFailures;
    major?: MajorFailures;
    /** `age` (default) restarts the clock at each replacement; `block` keeps a fixed calendar. */
    schedule?: "age" | "block";
  };
}

export const cost = v.pipe(nonNegative, between(0, MAX_AMOUNT));

const majorSchema = v.pipe(
  fields({
    life: distributionSchema,
    replacementCost: v.optional(cost),
    repairProbability: v.optional(probability),
    repairCost: v.optional(cost),
  } satisfies FieldsOf<MajorFailures>),
  v.forward(
    v.check((major) => major.replacementCost !== undefined || major.repairProbability === 1, "is required"),
    ["replacementCost"],
  ),
  v.forward(
    v.check(
      (major) => major.repairCost !== undefined || !major.repairProbability,
      "is required where repairProbability is above 0",
    ),
    ["repairCost"],
  ),
);

export const replacementSchema: v.GenericSchema<unknown, ReplacementProblem> = fields({
  ...headerFields,
  replacement: v.pipe(
    fields({
      plannedCost: cost,
      discountRate: v.optional(asRate(nonNegative)),
      minor: v.optional(
        fields({ life: distributionSchema, repairCost: cost } satisfies FieldsOf<MinorFailures>),
      ),
      major: v.optional(majorSchema),
      schedule: v.optional(oneOf(["age", "block"])),
    } satisfies FieldsOf<ReplacementProblem["replacement"]>),
    v.check(({ minor, major }) => Boolean(minor ?? major), "needs `minor` or `major` failures, or both"),
  ),
});
