// A safety function over its mission: each figure is computed if it can be, and else simulated.
import type { AvailabilitySource } from "../analysis/availability/source.js";
import { availabilitySource } from "../analysis/repairable.js";
import { once } from "../collections/remembering.js";
import { attempt, LimitError } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import type { Node, System } from "../model/system.js";
import { sortedDistinct } from "../numerics/search.js";
import { Ledger } from "../simulation/job.js";
import { repairableEngine } from "../simulation/repairable/engine.js";
import { planEvents } from "../simulation/repairable/plan.js";
import type { RepairableEstimates } from "../simulation/repairable/result.js";

export interface Mission {
  readonly time: number;
  readonly trials?: number | undefined;
  readonly seed: number;
  readonly backend?: Backend | undefined;
}

export interface Figure {
  readonly value: number;
  /** Only where it is simulated. */
  readonly standardError?: number;
}

export const sourceOf = (system: System, { backend }: Mission, watched?: readonly Node[]) =>
  availabilitySource(system, { backend, watched });

export function computedPfd(source: AvailabilitySource, { time }: Mission): number {
  return Math.min(source.timesUntil(time).downTime / time, 1);
}

/** At time 0, at these times, and at the end. The run stops early once its estimates so far `suffice`. */
function simulateMission(
  system: System,
  { time, trials, seed, backend }: Mission,
  times: readonly number[] = [],
  suffice?: (estimates: RepairableEstimates) => boolean,
): RepairableEstimates {
  const { job } = planEvents(system, { times: sortedDistinct([0, ...times, time]), trials, seed, backend });
  const engine = repairableEngine({ ...job, noMean: "it is not asked for" }, system);
  const ledger = new Ledger(job, engine);
  for (let shares = 1; ; shares *= 2) {
    while (ledger.nextShare < shares && !ledger.done)
      ledger.add(ledger.nextShare, engine.run(ledger.nextShare));
    if (ledger.done || suffice?.(ledger.finish())) return ledger.finish();
  }
}

function simulatedPfd({ times, downtime, downtimeStandardError }: RepairableEstimates): Figure {
  const time = times.at(-1)!;
  return { value: downtime.at(-1)! / time, standardError: downtimeStandardError.at(-1)! / time };
}

/** An estimate is clear of a bound once it is so many standard errors from it, and its own relative error is this small. */
const CLEAR = { errors: 5, relativeError: 0.05 };

/** With a `bound`, a simulation takes only the trials that it needs to show on which side of that the PFD lies. */
export function pfdOf(system: System, mission: Mission, bound?: number): Figure {
  const value = attempt(() => computedPfd(sourceOf(system, mission), mission));
  if (!(value instanceof LimitError)) return { value };
  const isClear = (estimates: RepairableEstimates) => {
    const { value, standardError = 0 } = simulatedPfd(estimates);
    return (
      Math.abs(value - bound!) > CLEAR.errors * standardError && standardError < CLEAR.relativeError * value
    );
  };
  return simulatedPfd(simulateMission(system, mission, [], bound ? isClear : undefined));
}

export interface Figures {
  readonly pfd: Figure;
  /** Absent where the PFD had to be simulated. */
  readonly source: AvailabilitySource | undefined;
  /** The expected numbers in the mission. A function that is down from the start has not failed in it. */
  failures(): Figure;
  hiddenFailures(): Figure;
  estimates(): RepairableEstimates;
  /** Why something was simulated, if anything has been so far. */
  obstacle(): LimitError | undefined;
}

/** The source is to watch these `blocks`, and a simulation to estimate the unavailability at these times. */
export function figuresOf(
  system: System,
  mission: Mission,
  blocks: readonly Node[],
  timesToWatch: () => number[],
): Figures {
  const { time } = mission;
  const estimates = once(() => simulateMission(system, mission, timesToWatch()));
  const source = once(() => sourceOf(system, mission, blocks));
  let obstacle: LimitError | undefined;
  const figure = (compute: () => number, read: (estimates: RepairableEstimates) => Figure): Figure => {
    const value = attempt(compute);
    if (!(value instanceof LimitError)) return { value };
    const estimate = read(estimates());
    obstacle ??= value;
    return estimate;
  };
  const pfd = figure(() => computedPfd(source(), mission), simulatedPfd);
  const accounts = () => {
    const { accounts } = source();
    if (accounts) return accounts;
    throw new LimitError("failures are not counted by the method that gave the PFD");
  };
  const isTested = system.units.some(({ component }) => component.tests);
  return {
    pfd,
    source: obstacle ? undefined : source(),
    failures: () =>
      figure(
        () => Math.max(accounts().failures(time) - source().levelAt(0).down, 0),
        ({ failures, failuresStandardError }) => ({
          value: Math.max(failures.at(-1)! - failures[0]!, 0),
          standardError: failuresStandardError.at(-1)!,
        }),
      ),
    hiddenFailures: () =>
      figure(
        () => (isTested ? accounts().hiddenFailures(time) : 0),
        ({ hiddenFailures, hiddenFailuresStandardError }) => ({
          value: hiddenFailures!.at(-1)! - hiddenFailures![0]!,
          standardError: hiddenFailuresStandardError!.at(-1)!,
        }),
      ),
    estimates,
    obstacle: () => obstacle,
  };
}
