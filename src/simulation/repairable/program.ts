// An event program with its times, and the way to run a share of it.
import { ifPossible, LimitError } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { TOTALS } from "../../kernels/events/tally.js";
import type { EventProgram, EventShare } from "../../kernels/events/types.js";
import { eventKernels } from "../../kernels/events.js";
import type { System, UnitType } from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { CompiledSystem } from "./assemble.js";

/** A trial may take so many steps, and so many more for each unit. A step takes some ten nanoseconds. */
const TRIAL_STEPS = 2e7;
const TRIAL_STEPS_PER_UNIT = 1000;
/** A pilot's random streams lie past those of any run. */
export const PILOT_SHARE = 2 ** 52;

/** The trials that tell what some outcome would do. They are the same for every seed. */
export const OUTCOME_PILOT = { seed: 0, share: PILOT_SHARE + 2, trials: 16 };

export const FOLLOW_NONE = { firstFollowed: -1, followEvery: 1, allowance: 0 };

export type Program = CompiledSystem & EventProgram;

export interface LoadedProgram {
  readonly program: Program;
  readonly backend: Backend;
  /** Throws a LimitError if a trial runs out of steps. */
  run(share: EventShare): Float64Array;
  /** The lives of a share's trials, for a system without repair. */
  lives(seed: number, share: number, trials: number): Iterable<number>;
}

/** The typical times after which a unit's story repeats: from failure to failure, service to service, or test to test. */
function cyclesOfUnit({ newLife, repair, service, tests, spare }: UnitType): number[] {
  const waiting = spare?.stock === 0 ? spare.leadTime.timeAt(Math.LN2) : 0;
  const failing = newLife.timeAt(Math.LN2) + (repair?.timeAt(Math.LN2) ?? Infinity) + waiting;
  const planned = [...(service ? [service] : []), ...(tests ?? [])].map(({ every }) => every);
  // Planned work that comes sooner than a failure gives the curves their shape.
  return planned.some((every) => every < failing) ? planned : [failing, ...planned];
}

/** Those of all units, in ascending order. */
export function cyclesOf({ units }: System): number[] {
  return [...new Set(units.map(({ component }) => component))]
    .flatMap(cyclesOfUnit)
    .filter((cycle) => cycle > 0 && cycle < Infinity)
    .sort((a, b) => a - b);
}

/** A power of two near 1 / time: scaling by it rounds nothing. */
function scaleFor(time: number): number {
  return time > 1e-300 ? 2 ** -Math.ceil(Math.log2(Math.min(time, 1e307))) : 1;
}

export function tooLong({ times, trialSteps }: Program, reached: number): LimitError {
  const limit = `a trial passes the limit of ${trialSteps} events`;
  if (reached === 0) return new LimitError(`${limit} at time 0: some life and its repair both take no time`);
  const far = `by time ${roundToDigits(reached, 3)}, short of ${times.at(-1)}`;
  return new LimitError(`${limit} ${far}; ask for earlier times, or for the steady state from analyze`, {
    option: "times",
  });
}

/** A run may have so many dates of one calendar. */
const MAX_DATES = 1_000_000;

function requireFewDates({ calendars }: CompiledSystem, end: number): void {
  const crowded = calendars.find(({ first, every }) => (end - first) / every > MAX_DATES);
  if (!crowded) return;
  const dates = `a calendar with a date every ${roundToDigits(crowded.every, 6)} passes the limit of ${MAX_DATES} dates`;
  throw new LimitError(
    `${dates} by time ${roundToDigits(end, 6)}; lengthen its \`every\`, or ask for earlier times`,
  );
}

export function loadProgram(
  system: System,
  compiled: CompiledSystem,
  { times, warmUp = 0, backend }: { times: readonly number[]; warmUp?: number; backend?: Backend },
): LoadedProgram {
  const ascending = sortedDistinct(times);
  const horizon = ascending.at(-1)!;
  requireFewDates(compiled, 2 * warmUp + horizon);
  const program = {
    ...compiled,
    times: ascending,
    warmUp,
    downtimeScale: scaleFor(horizon),
    costScale: scaleFor(Math.max(compiled.largestCost, compiled.lossCost * horizon)),
    lifeScale: scaleFor(cyclesOf(system)[0] ?? horizon),
    trialSteps: TRIAL_STEPS + TRIAL_STEPS_PER_UNIT * compiled.processes,
  };
  const kernels = eventKernels(backend);
  return {
    program,
    backend: kernels.backend,
    run(share) {
      const outcome = kernels.runShare(program, share);
      if ("stoppedAt" in outcome) throw tooLong(program, outcome.stoppedAt);
      return outcome.tally;
    },
    *lives(seed, share, trials) {
      const kernel = kernels.kernelWith(program);
      kernel.openShare(seed, share);
      for (let trial = 0; trial < trials; trial++) yield kernel.drawLife();
    },
  };
}

/** The tally of pilot trials that are followed to their first failure, with lives in plain time. */
export function followPilot(
  system: System,
  compiled: CompiledSystem,
  allowance: number,
  backend: Backend | undefined,
): Float64Array | undefined {
  const { program, run } = loadProgram(system, compiled, { times: [0], backend });
  const sums = ifPossible(() => run({ ...OUTCOME_PILOT, firstFollowed: 0, followEvery: 1, allowance }));
  if (sums) sums[TOTALS.life]! /= program.lifeScale;
  return sums;
}

/** The steps that a trial takes to the horizon, its start included, judged by a pilot of bounded length. */
export function stepsPerTrial({ program, run }: LoadedProgram, seed: number): number {
  const PILOT_STEPS = 2e4;
  const PILOT_TRIALS = 64;
  const start = 1 + program.processes + program.blocks / 4;
  const average = (trials: number) =>
    start + run({ seed, share: PILOT_SHARE, trials, ...FOLLOW_NONE })[TOTALS.steps]! / trials;
  const first = average(1);
  const trials = Math.min(Math.floor(PILOT_STEPS / first), PILOT_TRIALS);
  return trials > 1 ? average(trials) : first;
}
