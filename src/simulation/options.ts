import * as v from "valibot";
import type { BackendOption } from "../kernels/backend.js";
import { between, flag, positive, wholeNumber } from "../model/fields.js";
import type { SetOption } from "../model/types.js";
import { optionFields, setOption, timesOption } from "../model/validate.js";

export interface SimulateOptions extends BackendOption, SetOption {
  /** In any order. By default the model's mission time, or else a grid that shows the whole curve. */
  times?: ArrayLike<number>;
  /** A million by default, fewer for a very large model. With `precision`, the most that may be run. */
  trials?: number;
  /** A whole number, 1 by default. One seed gives the same bits on both back ends and on any number of threads. */
  seed?: number;
  /** Samples failures by importance, for an unreliability or an unavailability too small to meet by chance. */
  rare?: boolean;
  /** Runs until the relative standard error is at most this at every time. */
  precision?: number;
}

export const DEFAULT_SEED = 1;

export const simulateFields = {
  set: setOption,
  times: /* @__PURE__ */ v.optional(timesOption),
  trials: /* @__PURE__ */ v.optional(/* @__PURE__ */ wholeNumber(1)),
  seed: /* @__PURE__ */ v.optional(/* @__PURE__ */ wholeNumber(0), DEFAULT_SEED),
  rare: /* @__PURE__ */ v.optional(flag, false),
  precision: /* @__PURE__ */ v.optional(/* @__PURE__ */ v.pipe(positive, /* @__PURE__ */ between(0, 1))),
};

export const simulateOptionsSchema = /* @__PURE__ */ optionFields(simulateFields);

/** The options, checked and with their defaults. */
export type SimulateSettings = v.InferOutput<typeof simulateOptionsSchema>;
