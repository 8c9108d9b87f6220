// Draws by the inverse CDF, from a table of it that is built as far as the draws reach.
import * as v from "valibot";
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import { InputError, LimitError } from "../errors.js";
import type { BackendOption } from "../kernels/backend.js";
import { drawKernels } from "../kernels/rows.js";
import { distributionSchema } from "../model/distribution-schema.js";
import { text, typedArray, wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import { optionFields, validate, validateOptions } from "../model/validate.js";
import { DEFAULT_SEED } from "./options.js";
import { quantileOf } from "./tails.js";
import { workspaceOf } from "./workspace.js";

export interface SampleOptions extends BackendOption {
  /** A whole number, 1 by default. A longer sample with the same seed starts with the shorter one. */
  seed?: number;
  /** Takes the draws, from its start, in place of a new array. */
  out?: Float64Array;
  /** The unit of the draws, for a distribution whose figures have units. */
  timeUnit?: string;
}

const WIDTH = 1024;

const sampleOptionsSchema = /* @__PURE__ */ optionFields({
  seed: /* @__PURE__ */ v.optional(/* @__PURE__ */ wholeNumber(0), DEFAULT_SEED),
  out: /* @__PURE__ */ v.optional(/* @__PURE__ */ typedArray(Float64Array)),
  timeUnit: /* @__PURE__ */ v.optional(text),
});

function roomFor(count: number, out: Float64Array | undefined): Float64Array {
  if (out && out.length < count) {
    throw new InputError(`has room for ${out.length} draws, not ${count}`, { option: "out" });
  }
  if (out) return out.length === count ? out : out.subarray(0, count);
  try {
    return new Float64Array(count);
  } catch {
    const reason = `${count} draws pass the limit of what one array can hold; draw them in parts, with different seeds`;
    throw new LimitError(reason, { path: ["count"] });
  }
}

/** Independent draws from a distribution, each within 1e-12 relative of its exact quantile. */
export function sample(
  distribution: Quoted<Distribution>,
  count: number,
  options?: SampleOptions,
): Float64Array {
  const quantile = quantileOf(createLifetime(validate(distributionSchema, distribution, [], options ?? {})));
  validate(wholeNumber(0), count, ["count"]);
  const { seed, out, backend } = validateOptions(sampleOptionsSchema, options);
  const space = workspaceOf(drawKernels(backend));
  const draws = roomFor(count, out);

  space.use({ width: WIDTH }, Math.min(count, WIDTH), () => {
    const table = space.tabulate(quantile);
    for (let done = 0; done < count; done += WIDTH) {
      const row = space.apply(table, space.streams(seed, done / WIDTH)(0));
      draws.set(space.view(row, Math.min(WIDTH, count - done)), done);
      space.release(row);
    }
  });
  return draws;
}
