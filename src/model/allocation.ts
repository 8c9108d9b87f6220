// A redundancy allocation problem as users write it, and its schema.
import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import { distributionSchema } from "./distribution-schema.js";
import {
  between,
  exactlyOne,
  type FieldsOf,
  fields,
  flag,
  headerFields,
  listOf,
  named,
  nonNegative,
  probability,
  text,
  wholeNumber,
} from "./fields.js";
import { asTime } from "./figures.js";
import { MAX_AMOUNT } from "./limits.js";
import type { Header } from "./types.js";

export const MAX_SUBSYSTEM_UNITS = 10_000;

/** A part that a subsystem can be built of. Give one of `reliability`, `unreliability` and `life`. */
export interface PartOption {
  name: string;
  reliability?: number;
  unreliability?: number;
  life?: Distribution;
  /** What one unit takes of each resource; nothing of those that are left out. */
  uses?: Readonly<Record<string, number>>;
}

export interface Subsystem {
  name: string;
  /** How many of its units must work; 1 by default. */
  k?: number;
  /** The most units that it can hold; by default, as many as the limits allow. */
  max?: number;
  options: readonly PartOption[];
}

export interface AllocationProblem extends Header {
  allocation: {
    /** The mission time, for options with a `life`. */
    time?: number;
    limits?: Readonly<Record<string, number>>;
    /** Whether one subsystem may hold unlike options; false by default. */
    mixing?: boolean;
    /** They are in series. */
    subsystems: readonly Subsystem[];
  };
}

const amounts = v.optional(named(between(0, MAX_AMOUNT)));
const units = v.optional(wholeNumber(1, MAX_SUBSYSTEM_UNITS));

const optionSchema = v.pipe(
  fields({
    name: text,
    reliability: v.optional(probability),
    unreliability: v.optional(probability),
    life: v.optional(distributionSchema),
    uses: amounts,
  } satisfies FieldsOf<PartOption>),
  exactlyOne(["reliability", "unreliability", "life"]),
);

export const allocationSchema: v.GenericSchema<unknown, AllocationProblem> = fields({
  ...headerFields,
  allocation: fields({
    time: v.optional(asTime(nonNegative)),
    limits: amounts,
    mixing: v.optional(flag),
    subsystems: listOf(
      fields({
        name: text,
        k: units,
        max: units,
        options: listOf(optionSchema),
      } satisfies FieldsOf<Subsystem>),
    ),
  } satisfies FieldsOf<AllocationProblem["allocation"]>),
});
