// What a run may have missed. An outcome that is decided once can be too rare for the trials, and yet carry a mean:
// a system that is down for good, or lasts far longer. Pilot trials of each such stratum tell how much it would add.

import { hiddenClasses } from "../../behaviour/proof-tests.js";
import { requireSupport } from "../../behaviour/support.js";
import { once, remembering } from "../../collections/remembering.js";
import { pointOf } from "../../distributions/survival.js";
import { attempt, ifPossible } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { TOTALS } from "../../kernels/events/tally.js";
import { isDynamicTree, type System, type Unit, type UnitType } from "../../model/system.js";
import type { Job } from "../job.js";
import { compileSystem } from "./compile.js";
import { hasAnyPlannedOutage } from "./endless.js";
import { hazardBy, outlookOf } from "./outlook.js";
import { FOLLOW_NONE, followPilot, loadProgram, OUTCOME_PILOT } from "./program.js";
import { type Conditions, type FixedReliability, RESIDUAL_ANALYSIS } from "./residual.js";
import { conditionsOf, lesserChance, type Stratum, stratify } from "./strata.js";
import { sumsByTime } from "./sums.js";

const STRATA = { strata: 64, work: 4e5 };
/** Of all the pilots' results together. */
const MOST_ROWS = 1e6;
/** A stratum that is expected in so many trials shows in their scatter. */
const SEEN = 10;
/** An error of this share of the scatter widens it by 3%. */
const SLIGHT = 0.25;

export const RARELY_LONG =
  "after a rare outcome at time 0 the system lasts too long to simulate, and such lives may make up most of the mean";

/** Says so where the errors below are 0 only because the outcomes are not known. */
export function unseenNotes(system: System): string[] {
  const refusal = attempt(() => requireSupport(RESIDUAL_ANALYSIS, system));
  return refusal
    ? [
        `The standard errors make no allowance for outcomes that are too rare for the trials, because ${refusal.reason}.`,
      ]
    : [];
}

/** The standard error for the chance of what no trial has met: 1.96 of them pass the 95% bound of 3.7 / trials. */
export function unseenChance(trials: number): number {
  return 2 / trials;
}

/** None where nothing is left to chance. */
function strataOf(system: System, conditions: Conditions, most = STRATA.strata) {
  const open = [...conditions.values()].some((fixed) => lesserChance(fixed) > 0);
  return open ? stratify(system, conditions, { ...STRATA, strata: most }).strata : [];
}

const rareAmong = (strata: readonly Stratum[], trials: number) =>
  strata.length > 1 ? strata.filter(({ chance }) => chance * trials < SEEN) : [];

/**
 * The fixed reliability that is down as long as a unit is by failures that are never mended, on average up to the horizon:
 * by Simpson's rule. Undefined if it has none.
 */
function averageReliability(system: System, type: UnitType, horizon: number): FixedReliability | undefined {
  const { life, repair, service } = type;
  if (repair && !outlookOf(system, type).deadEnd) return undefined;
  const share = repair ? hiddenClasses(type).at(-1)!.share : 1;
  const at = (t: number) => (repair || service ? pointOf(share * hazardBy(type, t), 0) : life.at(t));
  const [start, middle, end] = [at(0), at(horizon / 2), at(horizon)];
  const mean = (key: keyof FixedReliability) => (start[key] + 4 * middle[key] + end[key]) / 6;
  return { reliability: mean("reliability"), unreliability: mean("unreliability") };
}

/** The standard error to add to a mean of so many trials, for outcomes that would shift it by so much. */
function errorFor(outcomes: readonly { chance: number; shift: number }[], trials: number): number {
  const sum = outcomes.reduce((total, { chance, shift }) => total + chance * Math.abs(shift), 0);
  return Math.min(sum, unseenChance(trials) * Math.max(0, ...outcomes.map(({ shift }) => Math.abs(shift))));
}

/** The chance that all these draws turn out well, or 0 if the system may be better off where one does not. */
function chanceOfBest(system: System, conditions: Conditions): number {
  if (!system.coherent || system.entangled || isDynamicTree(system) || hasAnyPlannedOutage(system)) return 0;
  return [...conditions.values()].reduce((product, { reliability }) => product * (reliability || 1), 1);
}

/**
 * The error to add to the `scatter` of an MTTF from so many trials. It is Infinity if a pilot trial can never fail,
 * and undefined if the trials of a stratum take more than `allowance` steps to fail.
 */
export function unseenLives(system: System, allowance: number, backend: Backend | undefined) {
  const fixedOf = ({ component: { life } }: Unit) => (life.timeless ? life.at(0) : undefined);
  const drawn = once(() => conditionsOf(system, fixedOf));
  const strata = once(() => strataOf(system, drawn()));
  const best = once(() => (drawn().size > 0 ? chanceOfBest(system, drawn()) : 1));
  const lifeIn = remembering(({ conditions }: Stratum) => {
    const sums = followPilot(system, compileSystem(system, conditions), allowance, backend);
    if (sums?.[TOTALS.endless]) return Infinity;
    return sums?.[TOTALS.abandoned] === 0 ? sums[TOTALS.life]! / OUTCOME_PILOT.trials : undefined;
  });
  return (mttf: number, scatter: number, trials: number): number | undefined => {
    // No outcome outlasts the best, whose mean is at most mttf / best. If the trials have met that, no pilot may be needed.
    const bound = (Math.min(1 - best(), unseenChance(trials)) * mttf) / best();
    if (best() * trials >= SEEN && bound <= SLIGHT * scatter) return bound;
    const outcomes = [];
    for (const stratum of rareAmong(strata(), trials)) {
      const life = lifeIn(stratum);
      if (life === undefined || life === Infinity) return life;
      outcomes.push({ chance: stratum.chance, shift: life - mttf });
    }
    return errorFor(outcomes, trials);
  };
}

/** The error to add to the mean downtime or number of failures, by the one of the job's ascending times with an index. */
export function unseenOutages(system: System, job: Job) {
  const { times } = job;
  // The pilots take at most a quarter of the work of the run.
  const most = Math.ceil(Math.min(job.trials / 4, MOST_ROWS / times.length, STRATA.strata));
  const trials = Math.min(Math.ceil(job.trials / 4 / most), OUTCOME_PILOT.trials);
  const fixedOf = ({ component }: Unit) => averageReliability(system, component, times.at(-1)!);
  const strata = once(() => strataOf(system, conditionsOf(system, fixedOf), most));
  const meansIn = remembering(({ conditions }: Stratum) => {
    const { program, run } = loadProgram(system, compileSystem(system, conditions), job);
    const sums = ifPossible(() => run({ ...OUTCOME_PILOT, trials, ...FOLLOW_NONE }));
    if (!sums) return times.map((downtime) => ({ downtime, failures: 1 }));
    return sumsByTime(program, sums).map(({ downtime, failures }) => ({
      downtime: downtime / trials / program.downtimeScale,
      failures: failures / trials,
    }));
  });
  return (measure: "downtime" | "failures", index: number, mean: number, count: number): number => {
    const outcomes = rareAmong(strata(), count).map((stratum) => ({
      chance: stratum.chance,
      shift: meansIn(stratum)[index]![measure] - mean,
    }));
    return errorFor(outcomes, count);
  };
}
