// When to replace a unit that wears out: the interval with the least cost per unit of time.

import * as v from "valibot";
import type { BackendOption } from "../kernels/backend.js";
import { probability, wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import type { ReplacementProblem } from "../model/replacement.js";
import type { SetOption } from "../model/types.js";
import { optionFields, setOption, timesOption, validateOptions } from "../model/validate.js";
import { roundToDigits } from "../numerics/rounding.js";
import { blockHorizon } from "./block-cycles.js";
import { type BestInterval, followsCalendar, optimise, undiscountedCycle } from "./optimise.js";
import { type Cycle, type Process, product, resolveProcess } from "./process.js";
import { type CostSimulation, simulateCosts } from "./simulate-costs.js";

export interface RiskOption extends BackendOption, SetOption {
  /** Allows only intervals in which a major failure has at most this chance. */
  maxRisk?: number;
}

export interface ReplaceOptions extends RiskOption {
  /** The intervals of the cost curve; by default, a grid around the best. */
  times?: ArrayLike<number>;
  /** Simulates so many cycles of the best policy, as a check on its cost. */
  trials?: number;
  /** Of the simulation; 1 by default. */
  seed?: number;
}

/** What to expect in one cycle, not discounted. */
export interface CycleCounts {
  length: number;
  minorRepairs: number;
  majorRepairs: number;
  failureReplacements: number;
  plannedReplacements: number;
}

export interface ReplacementResult extends BestInterval {
  /** The intervals around the best that cost at most 1% more. */
  nearOptimal: { from: number; to: number };
  perCycle: CycleCounts;
  curve: { intervals: number[]; costRates: number[] };
  simulation?: CostSimulation | null;
  method: string;
  notes: string[];
}

export const riskFields = { maxRisk: v.optional(probability), set: setOption };

const optionsSchema = optionFields({
  ...riskFields,
  times: v.optional(timesOption),
  trials: v.optional(wholeNumber(2, 1e9)),
  seed: v.optional(wholeNumber(0), 1),
});

const NEAR = 1.01;
/** Below this, a saving is worth a warning. */
const SMALL_SAVING = 1e-4;

/** Round intervals up to about three times the best, or past the usual life where there is no best. */
function curveIntervals(process: Process, interval: number): number[] {
  const { minor, major, discountRate } = process;
  const scales = [3 * interval, major.timeAt(3), minor.timeAt(10), 3 / discountRate, 1];
  const span = scales.find((scale) => scale > 0 && scale < Infinity)!;
  const end = followsCalendar(process) ? Math.min(span, blockHorizon(process)) : span;
  const decade = 10 ** Math.floor(Math.log10(end / 40));
  const step = decade * [1, 2, 5, 10].find((multiple) => 40 * multiple * decade >= end * (1 - 1e-9))!;
  return Array.from({ length: Math.floor(end / step) }, (_, i) => roundToDigits((i + 1) * step, 12));
}

function countsOf({ replacementChance }: Process, cycle: Cycle): CycleCounts {
  return {
    length: cycle.length,
    minorRepairs: cycle.minorFailures,
    majorRepairs: product(1 - replacementChance, cycle.majorFailures),
    failureReplacements: product(replacementChance, cycle.majorFailures),
    plannedReplacements: cycle.plannedReplacements,
  };
}

function notesOn({ interval, saving, capped }: BestInterval): string[] {
  if (capped) return ["The cap on the risk decides the interval: without it, a longer one would cost less."];
  if (interval === Infinity) return ["Planned replacement saves nothing. Run the unit to failure."];
  if (interval === 0) return ["A planned replacement is free, so the shortest interval is the best."];
  return saving < SMALL_SAVING ? ["The saving is under 0.01%: running to failure is nearly as good."] : [];
}

/** Finds the interval between planned replacements that costs least in the long run. */
export function replace(
  problem: Quoted<ReplacementProblem>,
  options?: Quoted<ReplaceOptions>,
): ReplacementResult {
  return replaceIn(problem, options);
}

/** As `replace`, where the problem may have been resolved already. */
export function replaceIn(
  problem: Quoted<ReplacementProblem>,
  options?: Quoted<ReplaceOptions>,
  resolved?: Process,
): ReplacementResult {
  const { maxRisk, times, trials, seed, backend, set } = validateOptions(optionsSchema, options, problem);
  const process = resolved ?? resolveProcess(problem, set);
  const reach = times?.reduce((a, b) => Math.max(a, b));
  const { best, curve, method } = optimise(process, maxRisk, reach);
  const [from, to] = curve.rangeAround(best, NEAR * best.costRate);
  const intervals = times ?? curveIntervals(process, best.interval);
  const cycle = undiscountedCycle(process, best.interval);
  const simulation =
    trials === undefined ? undefined : simulateCosts(process, cycle, { trials, seed, backend });
  const notes = [...process.notes, ...notesOn(best)];
  if (simulation === null)
    notes.push("Nothing was simulated, as a cycle of this policy has no finite length.");
  return {
    ...best,
    nearOptimal: { from, to },
    perCycle: countsOf(process, cycle),
    curve: { intervals, costRates: intervals.map((t) => curve.costRateAt(t)) },
    ...(simulation !== undefined && { simulation }),
    method,
    notes,
  };
}
