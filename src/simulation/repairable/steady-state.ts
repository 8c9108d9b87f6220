// The long run of a repairable system, by independent replications. Each forgets its start in a warm-up of many
// settling times, of random length so that no periodic system is always seen in one phase, and is then watched for
// four times as long. If the two halves of that window disagree, all is done again with a longer warm-up.
// What is decided once is not left to the replications: each stratum of it has its own, and is weighted by its chance.

import { FOREVER } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import { TOTALS } from "../../kernels/events/tally.js";
import { isRepaired, type System } from "../../model/system.js";
import type { Job } from "../job.js";
import { meanError } from "../statistics.js";
import { compileSystem } from "./compile.js";
import { cyclesOf, FOLLOW_NONE, loadProgram, stepsPerTrial } from "./program.js";
import { DOWN, UP } from "./residual.js";
import type { SteadyState } from "./result.js";
import { longRunOf } from "./settling.js";
import { type Stratum, stratify } from "./strata.js";
import { errorOfDowntime, errorOfMean, ROUNDING, type SumsAtTime, sumsByTime, uptimeOf } from "./sums.js";
import { unseenChance } from "./unseen.js";

interface SteadyEstimates {
  /** Null where the long run is out of reach; the notes say why. */
  readonly steadyState: SteadyState | null;
  readonly standardError: SteadyState | null;
  readonly notes: string[];
}

/** The work of one attempt. */
const STEPS = 1e7;
const ATTEMPTS = 5;
const FEWEST_TRIALS = { inAll: 50, inStratum: 10 };
const STRATA = { strata: 128, work: 1e7 };
/** This share of the work is divided evenly among the strata, and the rest by their chances. */
const EVEN_SHARE = 0.25;
const FEW_FAILURES = 10;
const WARM_UP_SETTLING_TIMES = 5;
const WINDOW_WARM_UPS = 4;
/** The halves disagree if they are so many standard errors apart. The warm-up then grows by the second number. */
const DRIFT = 4;
const GROWTH = 8;

/** The replications of one stratum. */
interface Replications {
  readonly chance: number;
  readonly trials: number;
  /** The length of the window, scaled as the downtimes are. */
  readonly span: number;
  readonly half: SumsAtTime;
  readonly whole: SumsAtTime;
  /** The sum of each one's downtime times its failures. */
  readonly product: number;
}

const sumOver = <T extends { chance: number }>(strata: readonly T[], value: (stratum: T) => number) =>
  strata.reduce((sum, stratum) => sum + stratum.chance * value(stratum), 0);
const errorOver = (runs: readonly Replications[], error: (run: Replications) => number) =>
  Math.hypot(...runs.map((run) => run.chance * error(run)));

/** Whether the second half of the window differs from the first by more than chance. */
function drifts(runs: readonly Replications[]): boolean {
  return (["downtime", "failures"] as const).some((measure) => {
    const over = (part: "half" | "whole") => ({
      mean: sumOver(runs, (run) => run[part][measure] / run.trials),
      error: errorOver(runs, (run) =>
        errorOfMean(run[part][measure], run[part][`${measure}Squared`], run.trials, 0),
      ),
    });
    const [half, whole] = [over("half"), over("whole")];
    const error = Math.sqrt(Math.max(4 * half.error ** 2 - whole.error ** 2, 0));
    return Math.abs(whole.mean - 2 * half.mean) > DRIFT * error + 0.1 * whole.error + ROUNDING * whole.mean;
  });
}

type Settings = Pick<Job, "seed" | "backend">;

/** Undefined if too few fit into the work allowed. */
function replicate(
  system: System,
  strata: readonly Pick<Stratum, "chance" | "conditions">[],
  warmUp: number,
  { seed, backend }: Settings,
): Replications[] | undefined {
  const window = WINDOW_WARM_UPS * warmUp;
  const times = [window / 2, window];
  const total = sumOver(strata, () => 1);
  const runs: Replications[] = [];
  for (const [share, { chance, conditions }] of strata.entries()) {
    const loaded = loadProgram(system, compileSystem(system, conditions), { times, warmUp, backend });
    const affordable = STEPS / stepsPerTrial(loaded, seed);
    if (affordable < FEWEST_TRIALS.inAll) return undefined;
    const part = EVEN_SHARE / strata.length + (1 - EVEN_SHARE) * (chance / total);
    const trials = Math.max(Math.floor(part * affordable), FEWEST_TRIALS.inStratum);
    const sums = loaded.run({ seed, share, trials, ...FOLLOW_NONE });
    const [half, whole] = sumsByTime(loaded.program, sums) as [SumsAtTime, SumsAtTime];
    const span = window * loaded.program.downtimeScale;
    runs.push({ chance, trials, span, half, whole, product: sums[TOTALS.downtimeByFailures]! });
  }
  return runs;
}

/** The chances that the system is up and down for good, and of the outcomes that the replications may have missed. */
interface Remainder {
  readonly up: number;
  readonly down: number;
  readonly unseen: number;
}

/** The standard error of a stratum's mean of (x − ratio × failures), with x its share of time up or down. */
function residualError(run: Replications, side: "up" | "down", ratio: number): number {
  const { trials, span, product } = run;
  const { downtime, downtimeSquared, failures, failuresSquared } = run.whole;
  // The uptime is the span less the downtime, and a constant adds nothing to the scatter.
  const slope = (side === "up" ? -ratio : ratio) * span;
  const squares = downtimeSquared - 2 * slope * product + slope ** 2 * failuresSquared;
  return meanError(downtime - slope * failures, squares, trials) / span;
}

/** `fastest` is about the most failures that the units together have in a unit of time. */
function estimate(
  runs: readonly Replications[],
  window: number,
  rest: Remainder,
  fastest: number,
): SteadyEstimates {
  const { unseen } = rest;
  const up =
    rest.up + sumOver(runs, ({ whole, trials, span }) => uptimeOf(whole, trials, span) / trials / span);
  const down = rest.down + sumOver(runs, ({ whole, trials, span }) => whole.downtime / trials / span);
  const failures = sumOver(runs, ({ whole, trials }) => whole.failures / trials);
  const seen = runs.reduce((sum, { whole }) => sum + whole.failures, 0);
  const trials = runs.reduce((sum, run) => sum + run.trials, 0);

  // A stratum without downtime has the error of one outage: as long as those of the others, or else of the whole window.
  const { downtime, downtimeSquared } = runs.find(({ whole }) => whole.failures > 0)?.whole ?? {};
  const outage = downtime ? downtimeSquared! / downtime : undefined;
  const sampling = errorOver(
    runs,
    (run) => errorOfDowntime(run.whole, run.trials, run.span, outage) / run.span,
  );
  const error = Math.hypot(sampling, unseen);
  const unseenFailures = unseen * fastest * window;
  const failuresError = errorOver(runs, (run) =>
    errorOfMean(run.whole.failures, run.whole.failuresSquared, run.trials, 1),
  );
  const enough = seen >= FEW_FAILURES;
  const meanTime = (share: number) => (enough ? (window * share) / failures : null);
  const meanTimeError = (side: "up" | "down", share: number) => {
    const ratio = share / failures;
    const scatter = errorOver(runs, (run) =>
      Math.hypot(residualError(run, side, ratio), run.whole.failures > 0 ? 0 : ratio / run.trials),
    );
    return meanTime(Math.hypot(scatter, unseen, ratio * unseenFailures));
  };
  const notes = [
    `The steady state is from ${trials} runs of length ${window.toPrecision(3)}, each after a warm-up. A change much slower than that would go unseen.`,
    unseen > sampling &&
      "The standard error of the steady state is mostly a bound on outcomes that are decided once and are too rare for these runs to meet.",
    !enough &&
      `The mean up and down times are left out, because these runs had only ${seen} system failures.`,
  ].filter((note) => typeof note === "string");
  return {
    steadyState: {
      availability: up / (up + down),
      unavailability: down / (up + down),
      failureFrequency: failures / window,
      meanUpTime: meanTime(up),
      meanDownTime: meanTime(down),
    },
    standardError: {
      availability: error,
      unavailability: error,
      failureFrequency: Math.hypot(failuresError, unseenFailures) / window,
      meanUpTime: meanTimeError("up", up),
      meanDownTime: meanTimeError("down", down),
    },
    notes,
  };
}

function exactSteadyState(up: number, down: number): SteadyEstimates {
  const [meanUpTime, meanDownTime] = [up > 0 ? Infinity : null, down > 0 ? Infinity : null];
  const none = { availability: 0, unavailability: 0, failureFrequency: 0 };
  const end = down === 0 ? "working" : up === 0 ? "down" : "working or down";
  return {
    steadyState: { availability: up, unavailability: down, failureFrequency: 0, meanUpTime, meanDownTime },
    standardError: { ...none, meanUpTime: meanUpTime && 0, meanDownTime: meanDownTime && 0 },
    notes: [`The steady state is exact: the system ends up ${end} for good.`],
  };
}

function leftOut(reason: string): SteadyEstimates {
  const note = `The steady state is left out, because ${reason}. Ask for the availability at late times instead.`;
  return { steadyState: null, standardError: null, notes: [note] };
}

export function simulateSteadyState(system: System, settings: Settings): SteadyEstimates {
  const longRun = longRunOf(system);
  if (!longRun) return leftOut("it is not known how long a system of this kind takes to settle");
  const { conditions, settling, undecided } = longRun;
  const { strata, rest } = stratify(system, conditions, STRATA);
  const chanceOf = (end: number) => sumOver(strata, ({ state }) => Number(state === end));
  const [up, down] = [chanceOf(UP), chanceOf(DOWN)];
  const open = strata.filter(({ state }) => state >= 0);
  if (open.length === 0 && rest === 0) return exactSteadyState(up, down);

  /** By strata, unless they leave out more than plain replications would, or one takes too long. */
  const attempt = (warmUp: number): [Replications[], Remainder] | undefined => {
    const unseenIn = (runs: Replications[]) =>
      Math.max(...runs.map((run) => run.chance * unseenChance(run.trials)));
    const runs = open.length > 0 && replicate(system, open, warmUp, settings);
    if (runs && rest <= unseenIn(runs))
      return [runs, { up, down, unseen: rest + (undecided ? unseenIn(runs) : 0) }];
    const plain =
      (strata.length !== 1 || rest > 0) && replicate(system, [{ chance: 1, conditions }], warmUp, settings);
    if (!plain) return undefined;
    const unseen = Math.min(unseenIn(plain), strata.length > 0 || undecided ? 1 : rest);
    return [plain, { up: 0, down: 0, unseen }];
  };

  const cycles = cyclesOf(system);
  // A run that is shorter than any cycle would spend its steps on starting.
  let warmUp = WARM_UP_SETTLING_TIMES * Math.max(settling, cycles[0] ?? 0) || 1;
  for (let attempts = 0; attempts < ATTEMPTS && warmUp < FOREVER; attempts++, warmUp *= GROWTH) {
    const [runs, remainder] = ifPossible(() => attempt(warmUp)) ?? [];
    if (!runs) break;
    if (drifts(runs)) continue;
    const fastest = system.units.filter(isRepaired).length / (cycles[0] ?? Infinity);
    return estimate(runs, WINDOW_WARM_UPS * warmUp, remainder!, fastest);
  }
  return leftOut("the system did not settle within the limit on the work");
}
