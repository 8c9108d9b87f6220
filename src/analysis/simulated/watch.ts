// The unavailability of one node while all of a system runs, by simulation. Its error is the scatter of several batches.
import type { Behaviour, Element } from "../../behaviour/types.js";
import { LimitError } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import type { Node, System } from "../../model/system.js";
import { DEFAULT_SEED } from "../../simulation/options.js";
import { compileSystem } from "../../simulation/repairable/compile.js";
import {
  cyclesOf,
  FOLLOW_NONE,
  type LoadedProgram,
  loadProgram,
  stepsPerTrial,
} from "../../simulation/repairable/program.js";
import { longRunOf } from "../../simulation/repairable/settling.js";
import { sumsByTime } from "../../simulation/repairable/sums.js";
import { meanError } from "../../simulation/statistics.js";
import { hasCalendar } from "../lockstep.js";

export interface Estimate {
  readonly value: number;
  readonly error: number;
  /** Whether a mean over the last stretch of the time stands for the value at its end. */
  readonly isMean?: boolean;
}

const TOO_LONG = "its trials take too many events";
const BATCHES = 16;
/** However long they are, there is a trial in each batch, unless that takes this many times the steps that were allowed. */
const OVERRUN = 4;
/** The share of the allowed steps that is tried first, its growth, and the relative error that ends the tries. */
const [FIRST_TRY, GROWTH, ENOUGH] = [1 / 64, 8, 0.01];
const WARM_UP_SETTLING_TIMES = 5;
const WINDOW_WARM_UPS = 4;
/** The relative error past which a mean is taken instead, if the two agree within so many standard errors. */
const [NOISY, AGREEMENT] = [0.03, 4];
/** The shares of the time that such a mean may span. Each is twice the next, and the first only shows the trend. */
const STRETCHES = [1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];

/** Adds a last gate that repeats the node, which the kernel then takes for the system. */
function watch(behaviour: Behaviour, node: Node): void {
  const last = behaviour.findLastIndex((element) => element.node === node);
  const next = behaviour[last + 1];
  const joinsMachines = node.kind === "unit" && next?.kind === "vote" && !next.node;
  const inputs = [joinsMachines ? next : behaviour[last]!];
  (behaviour as Element[]).push({ kind: "vote", k: 1, carries: "sum", inputs });
}

function estimateOf(batches: readonly number[]): Estimate {
  const [sum, squares] = [1, 2].map((power) => batches.reduce((total, each) => total + each ** power, 0));
  return { value: sum! / BATCHES, error: meanError(sum!, squares!, BATCHES) };
}

const errorOfChance = (chance: number, trials: number) => Math.sqrt((chance * (1 - chance)) / trials);

/** The unavailability at the program's last time, and its mean from each earlier time until then. */
function runBatches({ program, run }: LoadedProgram, trials: number) {
  const batches = Array.from({ length: BATCHES }, (_, share) =>
    sumsByTime(program, run({ seed: DEFAULT_SEED, share, trials, ...FOLLOW_NONE })),
  );
  const means = program.times.slice(0, -1).map((from, i) => {
    const span = (program.times.at(-1)! - from) * program.downtimeScale;
    return estimateOf(batches.map((rows) => (rows.at(-1)!.downtime - rows[i]!.downtime) / trials / span));
  });
  const all = BATCHES * trials;
  const down = batches.reduce((sum, rows) => sum + rows.at(-1)!.down, 0) / all;
  return { means, point: { value: down, error: Math.max(errorOfChance(down, all), 1 / all) } };
}

/** The shortest mean that is precise, or else the longest. With a steady trend, it is off by as much as it differs from the one before. */
function latestMean(means: readonly Estimate[]): Estimate | undefined {
  const i = Math.max(
    means.findLastIndex(({ value, error }) => value > 0 && error <= ENOUGH * value),
    1,
  );
  const [longer, mean] = [means[i - 1]!, means[i]];
  return (
    mean && { value: mean.value, error: Math.hypot(mean.error, mean.value - longer.value), isMean: true }
  );
}

function spanOf(system: System, time: number) {
  if (time < Infinity)
    return {
      times: [...STRETCHES.map((share) => (1 - share) * time), time],
      warmUp: 0,
      conditions: undefined,
    };
  const longRun = longRunOf(system);
  if (typeof longRun === "string") throw new LimitError(longRun);
  const { conditions, settling, periods } = longRun;
  const warmUp = WARM_UP_SETTLING_TIMES * Math.max(settling, cyclesOf(system)[0] ?? 0, ...periods) || 1;
  if (warmUp === Infinity) throw new LimitError("the system never settles");
  return { times: [0, WINDOW_WARM_UPS * warmUp], warmUp, conditions };
}

/** At a time, or in the long run for Infinity, in at most about so many steps. Throws a LimitError if trials are too long. */
export function simulateUnavailability(
  system: System,
  node: Node,
  time: number,
  steps: number,
  backend: Backend | undefined,
): Estimate {
  const { times, warmUp, conditions } = spanOf(system, time);
  // Each cycle of a unit takes a step at least, so this needs no pilot.
  const mostCycles = (OVERRUN * steps) / BATCHES;
  if (time < Infinity && time > mostCycles * (cyclesOf(system).at(-1) ?? Infinity))
    throw new LimitError(TOO_LONG);
  const adjust = (behaviour: Behaviour) => node === system.root || watch(behaviour, node);
  const unpriced = { ...system, model: { ...system.model, demand: undefined, downtimeCost: undefined } };
  const loaded = loadProgram(system, compileSystem(unpriced, conditions, { adjust }), {
    times,
    warmUp,
    backend,
  });
  const affordable = steps / BATCHES / stepsPerTrial(loaded, DEFAULT_SEED);
  if (affordable * OVERRUN < 1) throw new LimitError(TOO_LONG);
  const canLevel = system.repairable && !system.units.some(({ component }) => hasCalendar(component));
  for (let share = FIRST_TRY; ; share *= GROWTH) {
    const trials = Math.ceil(share * affordable);
    const { means, point } = runBatches(loaded, trials);
    const direct = time === Infinity ? means[0]! : point;
    if (share < 1 && !(direct.value > 0 && direct.error <= ENOUGH * direct.value)) continue;
    if (time === Infinity || point.error <= NOISY * point.value) return direct;
    const mean = canLevel && latestMean(means);
    if (!mean || !(mean.value > 0)) return point;
    const chance = errorOfChance(mean.value, BATCHES * trials);
    const agrees = Math.abs(mean.value - point.value) <= AGREEMENT * Math.max(chance, point.error);
    return agrees && mean.error < chance ? mean : point;
  }
}
