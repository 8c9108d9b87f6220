// A check on the cost rate that shares none of its integrals: draw the failures of each cycle one by one, and add
// up what they cost. Cycles are independent, so the rate is the mean cost over the mean length (both discounted),
// and its standard error follows by the delta method.
import { LimitError } from "../errors.js";
import type { BackendOption } from "../kernels/backend.js";
import { sample } from "../simulation/sample.js";
import { followsCalendar } from "./optimise.js";
import { type Cycle, discountedTime, type Process } from "./process.js";

/** About a minute of work. */
const MAX_EVENTS = 3e8;
const BATCH = 2 ** 17;
/** 2^52 over the golden ratio, so that the batches of nearby seeds never meet. */
const SEED_STRIDE = 2_783_377_641_436_327;

export interface CostSimulation {
  costRate: number;
  standardError: number;
  /** The number of cycles. */
  trials: number;
  seed: number;
}

type Settings = BackendOption & Pick<CostSimulation, "trials" | "seed">;

/** Draws from the exponential distribution with mean 1. */
function exponentialStream({ seed, backend }: Settings): () => number {
  const out = new Float64Array(BATCH);
  let next = BATCH;
  let batchSeed = seed;
  return () => {
    if (next === BATCH) {
      sample({ type: "exponential", rate: 1 }, BATCH, { seed: batchSeed, out, backend });
      batchSeed = (batchSeed + SEED_STRIDE) % 2 ** 52;
      next = 0;
    }
    return out[next++]!;
  };
}

/** Serves one new unit until a failure replaces it or it reaches the age `limit`. Costs are discounted to its start. */
function serveUnit(process: Process, limit: number, draw: () => number): { age: number; cost: number } {
  const { minor, major, replacementChance, discountRate } = process;
  const replacementHazard = -Math.log1p(-replacementChance);
  let age = limit;
  let cost = 0;
  for (let hazard = draw(); ; hazard += draw()) {
    const t = major.timeAt(hazard);
    if (t >= limit) break;
    const isReplaced = draw() < replacementHazard;
    cost += Math.exp(-discountRate * t) * (isReplaced ? process.replacementCost : process.majorRepairCost);
    if (!isReplaced) continue;
    age = t;
    break;
  }
  for (let hazard = draw(); process.minorRepairCost > 0; hazard += draw()) {
    const t = minor.timeAt(hazard);
    if (t >= age) break;
    cost += Math.exp(-discountRate * t) * process.minorRepairCost;
  }
  return { age, cost };
}

function runCycle(process: Process, interval: number, draw: () => number): { cost: number; length: number } {
  const { discountRate, plannedCost } = process;
  const onCalendar = followsCalendar(process) && interval < Infinity;
  let time = 0;
  let total = 0;
  do {
    const left = interval - time;
    const { age, cost } = serveUnit(process, left, draw);
    total += Math.exp(-discountRate * time) * cost;
    time = age < left ? time + age : interval;
  } while (onCalendar && time < interval);
  if (time === interval) total += Math.exp(-discountRate * time) * plannedCost;
  return { cost: total, length: discountedTime(discountRate, time) };
}

/** Simulates the policy whose undiscounted cycle is `expected`. Null if that has no finite length and cost. */
export function simulateCosts(process: Process, expected: Cycle, settings: Settings): CostSimulation | null {
  const { trials, seed } = settings;
  const failures = expected.majorFailures + (process.minorRepairCost > 0 ? expected.minorFailures : 0);
  if (!(expected.length > 0 && expected.length + failures < Infinity)) return null;
  if (trials * (1 + failures) > MAX_EVENTS) {
    throw new LimitError(`would simulate more than the limit of ${MAX_EVENTS} events`, { option: "trials" });
  }
  const draw = exponentialStream(settings);
  // Welford's updates, for two variables. Lengths are in mean cycles, so that their squares cannot overflow.
  const mean = { cost: 0, length: 0 };
  const scatter = { cost: 0, length: 0, mixed: 0 };
  for (let count = 1; count <= trials; count++) {
    const cycle = runCycle(process, expected.interval, draw);
    const cost = cycle.cost - mean.cost;
    const length = cycle.length / expected.length - mean.length;
    const share = (count - 1) / count;
    mean.cost += cost / count;
    mean.length += length / count;
    scatter.cost += share * cost * cost;
    scatter.length += share * length * length;
    scatter.mixed += share * cost * length;
  }
  const ratio = mean.cost / mean.length;
  const residual = Math.max(scatter.cost - 2 * ratio * scatter.mixed + ratio ** 2 * scatter.length, 0);
  const standardError = Math.sqrt(residual / (trials - 1) / trials) / mean.length / expected.length;
  return { costRate: ratio / expected.length, standardError, trials, seed };
}
