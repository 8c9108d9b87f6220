// Simulates a repairable system event by event, in independent trials from time 0 to the latest time asked for.

import { supports } from "../../behaviour/support.js";
import { once } from "../../collections/remembering.js";
import { FIRST_COMPONENT, OF_OUTAGES, TOTALS } from "../../kernels/events/tally.js";
import type { System } from "../../model/system.js";
import { yearIn } from "../../model/time-units.js";
import { countAtMost } from "../../numerics/search.js";
import { type Engine, type Tally, trialsIn } from "../job.js";
import { type MeanEstimates, meanLeftOut } from "../result.js";
import { curveFromCounts, meanError, meanInterval, proportionError, relativeErrorOf } from "../statistics.js";
import { compileSystem } from "./compile.js";
import { downtimeQuantiles } from "./downtime.js";
import { ENDLESS } from "./endless.js";
import { type Estimate, ledgerByTime, ledgerEstimates, lossAndCost, withFirstInstant } from "./ledger.js";
import { longestOutage } from "./outlook.js";
import { isStateAtTime, type RepairableJob } from "./plan.js";
import { FOLLOW_NONE, loadProgram, type Program } from "./program.js";
import { RESIDUAL_ANALYSIS } from "./residual.js";
import type { RepairableEstimates } from "./result.js";
import { errorOfCount, errorOfDowntime, sharesOf, sumsByTime } from "./sums.js";
import { RARELY_LONG, unseenLives, unseenNotes, unseenOutages } from "./unseen.js";
import { firstAtRisk } from "./worst-case.js";

/** Fewer lives than this, if they are not those of all trials, are no estimate of their mean. */
const FEW_LIVES = 30;
/** The bounds on the steps for following the trials of a rare outcome. */
const PILOT_STEPS = { least: 4e6, most: 8e7 };

const endlessLife = (): MeanEstimates => ({
  mttf: Infinity,
  mttfStandardError: 0,
  mttfInterval: [Infinity, Infinity],
  notes: [ENDLESS],
});

function meanLife(
  system: System,
  { lifeScale }: Program,
  { sums, trials }: Tally,
  unseenError: ReturnType<typeof unseenLives>,
  mayLast: boolean | undefined,
): MeanEstimates {
  const followed = sums[TOTALS.followed]!;
  const abandoned = sums[TOTALS.abandoned]!;
  const mttf = sums[TOTALS.life]! / followed / lifeScale;

  if (sums[TOTALS.endless]! > 0) return endlessLife();
  if (mayLast || !supports(RESIDUAL_ANALYSIS, system)) {
    return meanLeftOut("it is not known whether this system is sure to fail");
  }
  if (abandoned > 0) {
    return meanLeftOut(
      `${abandoned} of ${followed} trials had not failed when the limit on the work was reached. It is more than about ${mttf.toPrecision(3)}`,
    );
  }
  if (trials < 2) return meanLeftOut("it needs at least two trials");
  if (followed < Math.min(FEW_LIVES, trials)) {
    return meanLeftOut(
      "the system fails too seldom to run trials to their first failure within the limit on the work",
    );
  }
  const scatter = meanError(sums[TOTALS.life]!, sums[TOTALS.lifeSquared]!, followed) / lifeScale;
  if (!(scatter < Infinity)) return meanLeftOut("the simulated lives span too many orders of magnitude");
  const unseen = unseenError(mttf, scatter, followed);
  if (unseen === undefined) return meanLeftOut(RARELY_LONG);
  if (unseen === Infinity) return endlessLife();
  const error = Math.hypot(scatter, unseen);
  const part = `The MTTF is from ${followed} of the trials, to limit the work of running them to their first failure.`;
  const notes = followed < trials ? [part] : [];
  return { mttf, mttfStandardError: error, mttfInterval: meanInterval(mttf, error), notes };
}

/** The estimates that follow `times`. */
function curves(
  system: System,
  program: Program,
  times: readonly number[],
  { sums, trials }: Tally,
  unseenError: ReturnType<typeof unseenOutages>,
  outage: number,
) {
  const { downtimeScale } = program;
  const ascending = sumsByTime(program, sums);
  const places = times.map((t) => countAtMost(program.times, t) - 1);
  const rows = places.map((place) => ascending[place]!);
  const curveOf = (key: "down" | "firstFailures") => {
    const counts = rows.map((row) => row[key]);
    return curveFromCounts(counts, trials);
  };
  const point = curveOf("down");
  const downtime = rows.map((row, i) => Math.min(row.downtime / trials / downtimeScale, times[i]!));
  const downtimeError = rows.map((row, i) =>
    Math.hypot(
      errorOfDowntime(row, trials, times[i]! * downtimeScale, outage * downtimeScale) / downtimeScale,
      unseenError("downtime", places[i]!, downtime[i]!, trials),
    ),
  );
  const failures = rows.map((row) => row.failures / trials);
  const failuresError = rows.map((row, i) =>
    Math.hypot(
      errorOfCount(row.failures, row.failuresSquared, trials),
      unseenError("failures", places[i]!, failures[i]!, trials),
    ),
  );
  const year = yearIn(system.model.timeUnit);
  const perYear = (totals: number[]) => times.map((t, i) => (t > 0 ? (totals[i]! / t) * year! : null));
  return {
    ...(isStateAtTime(system) ? point : curveOf("firstFailures")),
    availability: point.reliability,
    unavailability: point.unreliability,
    availabilityStandardError: point.standardError,
    availabilityInterval: point.reliabilityInterval,
    meanAvailability: times.map((t, i) => (t > 0 ? 1 - downtime[i]! / t : point.reliability[i]!)),
    meanAvailabilityStandardError: times.map((t, i) =>
      t > 0 ? downtimeError[i]! / t : proportionError(rows[i]!.down, trials),
    ),
    failures,
    failuresStandardError: failuresError,
    downtime,
    downtimeStandardError: downtimeError,
    ...(year && {
      downtimePerYear: perYear(downtime),
      downtimePerYearStandardError: perYear(downtimeError),
      failuresPerYear: perYear(failures),
      failuresPerYearStandardError: perYear(failuresError),
    }),
    ...ledgerEstimates(system, program, places, { sums, trials }, outage),
  };
}

/** Runs the shares of a job with these times, and follows the trials that its MTTF is taken from. */
export function followedTrials(job: RepairableJob, system: System, times: readonly number[]) {
  const { seed, following } = job;
  const loaded = loadProgram(system, compileSystem(system), { times, backend: job.backend });
  const { program, backend, run } = loaded;
  const pilotSteps = Math.min(Math.max(2 * (following?.allowance ?? 0), PILOT_STEPS.least), PILOT_STEPS.most);
  const lifeError = unseenLives(system, pilotSteps, backend);
  return {
    ...loaded,
    run(share: number): Tally {
      const trials = trialsIn(job, share);
      if (!following) return { trials, sums: run({ seed, share, trials, ...FOLLOW_NONE }) };
      const { every, allowance } = following;
      const firstFollowed = (every - ((share * job.shareTrials) % every)) % every;
      return { trials, sums: run({ seed, share, trials, firstFollowed, followEvery: every, allowance }) };
    },
    meanLife(total: Tally): MeanEstimates {
      const known = job.endless ? endlessLife() : job.noMean && meanLeftOut(job.noMean);
      return known || meanLife(system, program, total, lifeError, job.mayLast);
    },
  };
}

export function repairableEngine(job: RepairableJob, system: System): Engine<RepairableEstimates> {
  const { times, seed } = job;
  const kernelTimes = system.model.demand ? withFirstInstant(times) : times;
  const { program, backend, run, meanLife } = followedTrials(job, system, kernelTimes);
  const outageError = unseenOutages(system, { ...job, times: program.times });
  const outage = once(() => longestOutage(system));
  const asked = new Set(times);
  const atRisk = once(() => firstAtRisk(system, program.times));

  return {
    run,

    /** Of the unreliability, the unavailability, the lost production and the cost, but for each where it is sure to be 0. */
    relativeError({ sums, trials }) {
      const ledger = ledgerByTime(program, sums);
      return sumsByTime(program, sums).reduce((worst, { firstFailures, down }, i) => {
        const t = program.times[i]!;
        if (!asked.has(t)) return worst;
        const amounts =
          t > 0 && program.hasLedger ? lossAndCost(program, ledger[i]!, trials, Math.min(outage(), t)) : {};
        return Math.max(
          worst,
          i >= atRisk().failed ? relativeErrorOf(firstFailures, trials) : 0,
          i >= atRisk().down || down > 0 ? relativeErrorOf(down, trials) : 0,
          ...Object.values<Estimate>(amounts).map(({ mean, error }) => (mean > 0 ? error / mean : 0)),
        );
      }, 0);
    },

    estimate(total) {
      const whole = sumsByTime(program, total.sums).at(-1)!;
      const sharesIn = (key: keyof typeof OF_OUTAGES) =>
        sharesOf(program, total, FIRST_COMPONENT + OF_OUTAGES[key], [whole[key], whole[`${key}Squared`]]);
      const { notes, ...life } = meanLife(total);
      if (whole.failures === 0 && times.some((t) => t > 0)) {
        notes.unshift(
          "The system failed in no trial, so the estimates of 0 mean little. Read the intervals, or run more trials.",
        );
      }
      return {
        times: [...times],
        ...curves(system, program, times, total, outageError, outage()),
        downtimeQuantiles: downtimeQuantiles(program, total),
        downtimeShares: sharesIn("downtime"),
        failureShares: sharesIn("failures"),
        ...life,
        trials: total.trials,
        seed,
        backend,
        method: `Discrete-event simulation of ${total.trials} trials. Each estimate has a standard error, and the intervals are 95% confidence intervals.`,
        notes: [...system.notes, ...notes, ...unseenNotes(system)],
      };
    },
  };
}
