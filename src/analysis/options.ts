import * as v from "valibot";
import type { BackendOption } from "../kernels/backend.js";
import { between, flag, positive, wholeNumber } from "../model/fields.js";
import { asTime } from "../model/figures.js";
import type { SetOption } from "../model/types.js";
import { optionFields, setOption, timesOption } from "../model/validate.js";
import type { AvailabilityAnalysis } from "./availability/result.js";

export interface AnalyzeOptions extends BackendOption, SetOption {
  /** In any order. By default, a grid that shows the whole curve. */
  times?: ArrayLike<number>;
  /** Refuses, instead of simulating, where no exact or numerical method applies. */
  exact?: boolean;
  /** Makes all units new at this interval, while the system works. For models without repair. */
  renewEvery?: number;
  /** How far the slowest transient must have decayed at `settlingTime`; 1e-4 by default. */
  epsilon?: number;
  /** Adds the probability of each state of the Markov chain. */
  states?: boolean;
  /** The number of trials, should the model have to be simulated. */
  trials?: number;
  /** The seed, should the model have to be simulated. */
  seed?: number;
}

export const analyzeOptionsSchema = optionFields({
  set: setOption,
  times: v.optional(timesOption),
  exact: v.optional(flag, false),
  renewEvery: v.optional(asTime(positive)),
  epsilon: v.optional(v.pipe(positive, between(0, 1)), 1e-4),
  states: v.optional(flag, false),
  trials: v.optional(wholeNumber(2)),
  seed: v.optional(wholeNumber(0)),
});

/** The options, checked and with their defaults. */
export type AnalyzeSettings = v.InferOutput<typeof analyzeOptionsSchema> & {
  /** Whether what is computed of a system in service will do, so that the rest need not be simulated. */
  isEnough?: (computed: AvailabilityAnalysis) => boolean;
  /** Leaves out a steady state that would have to be simulated. */
  withoutLongRuns?: boolean;
};
