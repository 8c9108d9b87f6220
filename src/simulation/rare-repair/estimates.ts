// From sums of weights to estimates, and whether their errors can be trusted.
import { SUM } from "../../kernels/events/rare/layout.js";
import { bindingCrews, isDynamicTree, type System } from "../../model/system.js";
import { Z_95 } from "../../numerics/normal.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { triggersOf } from "../repairable/order.js";
import type { Interval } from "../result.js";
import { meanError, meanInterval, proportionInterval } from "../statistics.js";

/** Above this relative variance of the estimated variance, a few trials carry the error. */
const UNSTEADY = 0.1;
/** Above this relative error, few trials carry the estimate itself. */
const ROUGH = 0.1;
/** About this share of the trials that come upon a planned outage make use of it. */
const AIMED_SHARE = 0.03;

const CAUSES = {
  noHit: "no trial met it, in all or part of the time",
  unsteered:
    "trials cannot be steered to a failure that the end of a (nearly) fixed life or a `not` brings about",
  order: "it rests on few trials, which may have missed an order of failures and repairs (run more trials)",
  queue: "trials cannot be steered to a wait for a crew or a part that a trigger's units have taken",
};

export interface Point {
  readonly value: number;
  /** From the scatter of the weights. */
  readonly error: number;
  /** The relative variance of that error's square. */
  readonly unsteadiness: number;
  /** The plain trials' upper bound on what none of them has met. */
  readonly bound: number;
  /** As much of that bound as the error must allow for, and why. */
  readonly unseen: number;
  readonly cause?: keyof typeof CAUSES | undefined;
}

export const SURE_ZERO: Point = { value: 0, error: 0, unsteadiness: 0, unseen: 0, bound: 0 };

/** `luck` is the share of the time in the briefest outages that trials cannot be aimed at, or 1. */
export function pointOf(
  trials: number,
  plainTrials: number,
  sums: readonly number[],
  isUnsteered: boolean,
  luck: number,
): Point {
  const batches = sums[SUM.batches]!;
  const [, bound] = proportionInterval(0, Math.min(plainTrials, batches));
  const value = sums[SUM.weights]! / trials;
  if (!(value > 0)) return { ...SURE_ZERO, bound, unseen: bound, cause: isUnsteered ? "unsteered" : "noHit" };
  const [scaled, squares] = [sums[SUM.scaled]!, sums[SUM.squares]!];
  const leastUnsteadiness = luck < 1 ? Math.min(1 / (AIMED_SHARE * trials * luck), 1) : 0;
  const unsteadiness = Math.max(sums[SUM.fourthPowers]! / squares / squares, leastUnsteadiness);
  const point =
    batches > 1 && Number.isFinite(unsteadiness)
      ? { value, error: value * ((meanError(scaled, squares, batches) * batches) / scaled), unsteadiness }
      : { value, error: value, unsteadiness: 1 };
  return { ...point, bound, ...(isUnsteered ? { unseen: bound, cause: "unsteered" } : { unseen: 0 }) };
}

/** The chance of any of some outcomes that exclude each other, and were estimated apart. */
export function sumOfPoints(points: readonly Point[]): Point {
  const error = Math.hypot(...points.map((point) => point.error));
  const value = points.reduce((sum, point) => sum + point.value, 0);
  const unseen = Math.hypot(...points.map((point) => point.unseen));
  return {
    value,
    error,
    unsteadiness: points.reduce(
      (sum, point) => sum + point.unsteadiness * (point.error / error || 0) ** 4,
      0,
    ),
    unseen,
    bound: Math.hypot(...points.map((point) => point.bound)),
    cause: points.findLast(({ cause }) => cause)?.cause,
  };
}

const isBoundedOnly = ({ unseen, error }: Point) => unseen > Z_95 * error;
const isRough = ({ value, error, unsteadiness }: Point) => unsteadiness > UNSTEADY || error > ROUGH * value;
export const errorOf = ({ error, unseen }: Point) => Math.hypot(error, unseen / Z_95);

/** In a dynamic fault tree with repair, the scatter of the weights may not show what the trials have missed. */
export function doubtsOf(system: System): (point: Point) => Point {
  if (!system.repairable || !isDynamicTree(system)) return (point) => point;
  const crews = bindingCrews(system.units, system.crews);
  const queues = triggersOf(system).some(({ units }) =>
    units.some(({ component: { repair, crew, spare } }) => repair && (spare || crews.has(crew))),
  );
  return (point) =>
    queues || point.error > ROUGH * point.value
      ? { ...point, unseen: point.bound, cause: queues ? "queue" : "order" }
      : point;
}

export function relativeErrorOf(point: Point): number {
  const error = errorOf(point);
  return error === 0 ? 0 : isRough(point) ? Infinity : error / point.value;
}

/**
 * Weights are skewed, so an estimate that is too low has too low an error as well. The upper limit makes up for that by
 * the first term of the Cornish–Fisher expansion. The root of the unsteadiness bounds the skewness.
 */
function upperErrorOf(point: Point): number {
  const widening = 1 + (Math.sqrt(point.unsteadiness) * (2 * Z_95 ** 2 + 1)) / (6 * Z_95);
  return errorOf({ ...point, error: widening * point.error });
}

export function curveOf(points: readonly Point[]) {
  const values = points.map(({ value }) => Math.min(value, 1));
  const intervals = points.map(
    (point, i): Interval => [
      meanInterval(values[i]!, point.error)[0],
      meanInterval(values[i]!, upperErrorOf(point), 1)[1],
    ],
  );
  return {
    reliability: values.map((value) => 1 - value),
    unreliability: values,
    standardError: points.map(errorOf),
    reliabilityInterval: intervals.map(([low, high]): Interval => [1 - high, 1 - low]),
    unreliabilityInterval: intervals,
  };
}

function warningOf(point: Point): string | undefined {
  if (!isBoundedOnly(point))
    return isRough(point)
      ? "rests on few trials, so it and its standard error may be too low. Run more trials"
      : undefined;
  return `may be far too low, because ${CAUSES[point.cause!]}. Its standard error and its interval reach to the bound that the plain trials give`;
}

export function warningsOf(measure: string, times: readonly number[], points: readonly Point[]): string[] {
  const warnings = points.map(warningOf);
  return [...new Set(warnings)].flatMap((warning) => {
    if (!warning) return [];
    const [first, ...others] = times.filter((_, i) => warnings[i] === warning);
    const more = others.length === 0 ? "" : ` and ${others.length} later one${others.length > 1 ? "s" : ""}`;
    return `The ${measure} at time ${roundToDigits(first!, 6)}${more} ${warning}.`;
  });
}

const UNMET_ORDERS =
  "In a dynamic fault tree with repair, trials may miss a way of failing, such as one in which a unit fails twice. The errors allow for that only where the trials show signs of it. Confirm the estimates with ten times the trials, or with `analyze`.";

export const orderNotes = (system: System) =>
  system.repairable && isDynamicTree(system) ? [UNMET_ORDERS] : [];
