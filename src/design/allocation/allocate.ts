// Redundancy allocation: which parts, and how many, for each k-out-of-n subsystem of a series system.
// With −ln R counted as one more resource, the most reliable design and the cheapest one that meets a target
// are the same multiple-choice knapsack problem, minimised along different axes.

import * as v from "valibot";
import { InputError } from "../../errors.js";
import type { BackendOption } from "../../kernels/backend.js";
import type { AllocationProblem } from "../../model/allocation.js";
import { allocationSchema } from "../../model/allocation.js";
import { flag, probability, text } from "../../model/fields.js";
import type { Quoted } from "../../model/quoted.js";
import { quote, suggest } from "../../model/suggest.js";
import type { Model, SetOption } from "../../model/types.js";
import { optionFields, setOption, validateOptions } from "../../model/validate.js";
import { readPlain } from "../../parameters/template.js";
import { SearchBudget } from "./budget.js";
import { knapsackOf } from "./configurations.js";
import { type Design, describeDesign, modelOf } from "./design.js";
import { type Problem, type Resource, resolveProblem } from "./problem.js";
import { bestDesign, frontOf } from "./search.js";
import { findShortage, targetTooHigh } from "./shortage.js";

export interface AllocateOptions extends BackendOption, SetOption {
  /** Finds the cheapest design with at least this reliability, instead of the most reliable one. */
  target?: number;
  /** Adds every design within the limits that is the most reliable for its cost. */
  front?: boolean;
  /** The resource that counts as the cost; by default `cost`, or the only one there is. */
  minimize?: string;
}

export interface AllocationResult extends Design {
  limits: Record<string, number>;
  /** The resource that counted as the cost, with `target` or `front`. */
  minimize?: string;
  target?: number;
  /** Cheapest first. */
  front?: Design[];
  /** The design as a system model, for any other analysis. */
  model: Model;
  method: string;
  notes: string[];
}

const optionsSchema = optionFields({
  set: setOption,
  target: v.optional(probability),
  front: v.optional(flag, false),
  minimize: v.optional(text),
});

function costResource({ resources }: Problem, name: string | undefined): Resource {
  const names = resources.map((resource) => resource.name);
  const wanted = name ?? (names.length === 1 ? names[0]! : "cost");
  const found = resources[names.indexOf(wanted)];
  if (found) return found;
  const fault =
    name === undefined ? "must say which resource is the cost" : `no resource is named ${quote(name)}`;
  throw new InputError(`${fault}${suggest(wanted, names)}`, { option: "minimize" });
}

/** The most −ln R that meets a target, allowing for rounding: two units of 0.9 meet 0.99. */
function hazardCap(target: number): number {
  return target === 1 ? 0 : -Math.log(target) * (1 + 1e-13) + Number.EPSILON / 2;
}

/** Finds the provably best design. Throws an InputError that names the binding resource if none exists. */
export function allocate(input: Quoted<AllocationProblem>, options?: AllocateOptions): AllocationResult {
  const { target, front, minimize, set } = validateOptions(optionsSchema, options);
  const problem = readPlain(allocationSchema, input, set, resolveProblem);
  const cost = target !== undefined || front ? costResource(problem, minimize) : undefined;
  if (minimize !== undefined && !cost) {
    throw new InputError("applies only with a target or the front", { option: "minimize" });
  }

  const budget = new SearchBudget();
  const others = problem.resources.filter((resource) => resource !== cost && resource.limit < Infinity);
  const mostReliable = knapsackOf(problem, cost ? [cost, ...others] : others, budget);
  const goal =
    target === undefined
      ? mostReliable
      : { ...mostReliable, caps: mostReliable.caps.with(0, hazardCap(target)), objective: 1 };
  const configurations = bestDesign(goal, budget);
  if (!configurations) {
    const shortage = findShortage(problem, budget);
    throw shortage ?? targetTooHigh(problem, describeDesign(problem, bestDesign(mostReliable, budget)!));
  }

  const chosen = target === undefined ? "more reliable" : `lower in ${cost!.name} and meets the target`;
  return {
    ...describeDesign(problem, configurations),
    limits: { ...problem.input.allocation.limits },
    ...(cost && { minimize: cost.name }),
    ...(target !== undefined && { target }),
    ...(front && { front: frontOf(mostReliable, 1, budget).map((point) => describeDesign(problem, point)) }),
    model: modelOf(problem, configurations),
    method: `Exact, by dynamic programming with Lagrangian bounds: no design within the limits is ${chosen}.`,
    notes: [...problem.notes],
  };
}
