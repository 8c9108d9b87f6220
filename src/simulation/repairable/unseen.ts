// What a run may have missed. An outcome that is decided once can be too rare for the trials, and yet carry a mean:
// a system that is down for good, or lasts far longer. Pilot trials of each such stratum tell how much it would add.
import { once, remembering } from "../../collections/remembering.js";
import { ifPossible } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { TOTALS } from "../../kernels/events/tally.js";
import type { System } from "../../model/system.js";
import type { Job } from "../job.js";
import { compileSystem } from "./compile.js";
import { FOLLOW_NONE, followPilot, loadProgram, OUTCOME_PILOT } from "./program.js";
import { fatesOf, type Stratum, stratify } from "./strata.js";
import { sumsByTime } from "./sums.js";

const MOST_STRATA = 64;
/** Of all the pilots' results together. */
const MOST_ROWS = 1e6;
/** A stratum that is expected in so many trials shows in their scatter. */
const SEEN = 10;

export const RARELY_LONG =
  "The MTTF is left out: after a rare outcome at time 0 the system lasts too long to follow, and that may carry the mean.";

/** The standard error for the chance of what no trial has met: 1.96 of them pass the 95% bound of 3.7 / trials. */
export function unseenChance(trials: number): number {
  return 2 / trials;
}

const rareAmong = (strata: readonly Stratum[], trials: number) =>
  strata.length > 1 ? strata.filter(({ chance }) => chance * trials < SEEN) : [];

/** The standard error to add to a mean of so many trials, for outcomes that would shift it by so much. */
function errorFor(outcomes: readonly { chance: number; shift: number }[], trials: number): number {
  const sum = outcomes.reduce((total, { chance, shift }) => total + chance * Math.abs(shift), 0);
  return Math.min(sum, unseenChance(trials) * Math.max(0, ...outcomes.map(({ shift }) => Math.abs(shift))));
}

/**
 * The error to add to an MTTF from so many trials. It is Infinity if a pilot trial can never fail, and undefined if
 * the trials of a stratum take more than `allowance` steps to fail.
 */
export function unseenLives(system: System, allowance: number, backend: Backend | undefined) {
  const strata = once(() => {
    const fates = fatesOf(system, ({ component: { life } }) => (life.timeless ? life.at(0) : undefined));
    return fates.size > 0 ? stratify(system, fates, MOST_STRATA).strata : [];
  });
  const lifeIn = remembering(({ fates }: Stratum) => {
    const sums = followPilot(system, compileSystem(system, fates), allowance, backend);
    if (sums?.[TOTALS.endless]) return Infinity;
    return sums?.[TOTALS.abandoned] === 0 ? sums[TOTALS.life]! / OUTCOME_PILOT.trials : undefined;
  });
  return (mttf: number, trials: number): number | undefined => {
    const outcomes = [];
    for (const stratum of rareAmong(strata(), trials)) {
      const life = lifeIn(stratum);
      if (life === undefined || life === Infinity) return life;
      outcomes.push({ chance: stratum.chance, shift: life - mttf });
    }
    return errorFor(outcomes, trials);
  };
}

/**
 * The error to add to the mean downtime or number of failures by the ascending time with an index. A unit that may fail
 * by the last time, and is not repaired, is taken to fail at once.
 */
export function unseenOutages(system: System, job: Job, times: readonly number[]) {
  // The pilots take at most a quarter of the work of the run.
  const most = Math.ceil(Math.min(job.trials / 4, MOST_ROWS / times.length, MOST_STRATA));
  const trials = Math.min(Math.ceil(job.trials / 4 / most), OUTCOME_PILOT.trials);
  const stratified = once(() => {
    const fates = fatesOf(system, ({ component: { life, repair } }) =>
      repair ? undefined : life.at(times.at(-1)!),
    );
    return fates.size > 0 ? stratify(system, fates, most) : { strata: [], rest: 0 };
  });
  const worst = times.map((downtime) => ({ downtime, failures: 1 }));
  const meansIn = remembering(({ fates }: Stratum) => {
    const { program, run } = loadProgram(system, compileSystem(system, fates), job);
    const sums = ifPossible(() => run({ ...OUTCOME_PILOT, trials, ...FOLLOW_NONE }));
    if (!sums) return worst;
    return sumsByTime(program, sums).map(({ downtime, failures }) => ({
      downtime: downtime / trials / program.downtimeScale,
      failures: failures / trials,
    }));
  });
  return (measure: "downtime" | "failures", index: number, mean: number, count: number): number => {
    const { strata, rest } = stratified();
    const outcomes = rareAmong(strata, count).map((stratum) => ({
      chance: stratum.chance,
      shift: meansIn(stratum)[index]![measure] - mean,
    }));
    if (rest > 0) outcomes.push({ chance: rest, shift: worst[index]![measure] - mean });
    return errorFor(outcomes, count);
  };
}
