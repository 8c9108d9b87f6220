// From a failure process to its best interval, under either schedule.
import { InputError, LimitError } from "../errors.js";
import { roundToDigits } from "../numerics/rounding.js";
import { AgeCycles } from "./age-cycles.js";
import { BlockCycles, blockHorizon } from "./block-cycles.js";
import { CostCurve } from "./cost-curve.js";
import { type Cycle, justBefore, type Process, type Season } from "./process.js";

/** A discounted chance of reaching an age that leaves no trace in the costs. */
const NEGLIGIBLE = 1e-13;

export interface BestInterval {
  /** Infinity if it is best never to replace a working unit. */
  interval: number;
  /** The cost per unit of time; with discounting, the steady rate that has the same present value. */
  costRate: number;
  /** The present value of all future costs, where they are discounted. */
  discountedCost?: number;
  runToFailureCostRate: number;
  /** The share of `runToFailureCostRate` that the interval saves. Only a cap on the risk can make it negative. */
  saving: number;
  /** The chance of at least one major failure in a cycle. */
  risk: number;
  /** Whether `maxRisk` decided the interval. */
  capped: boolean;
}

interface Optimum {
  readonly best: BestInterval;
  readonly curve: CostCurve;
  readonly method: string;
}

/** Without replacements after failure, a calendar and an age come to the same. */
export function followsCalendar({ schedule, replacementChance, major }: Process): boolean {
  switch (schedule) {
    case "age":
      return false;
    case "block":
      return replacementChance > 0 && major.constantRate !== 0;
  }
}

/** The longest interval within which a major failure has at most the chance `maxRisk`. */
function longestInterval({ major }: Process, maxRisk = 1): number {
  const longest = maxRisk < 1 ? major.timeAt(-Math.log1p(-maxRisk)) : Infinity;
  if (longest > 0) return longest;
  throw new InputError("is met by no interval, as a major failure can come at any age", {
    option: "maxRisk",
  });
}

function describeMethod(calendar: BlockCycles | undefined, interval: number): string {
  const search = "A global search over all intervals";
  if (!calendar) return `${search}, on costs integrated to about 1e-11; the interval is good to 1e-8.`;
  const accuracy = 10 ** Math.ceil(Math.log10(calendar.errorUpTo(interval)));
  const digits = `${accuracy.toExponential(0)}; the interval is good to about ${(100 * accuracy).toExponential(0)}`;
  return `${search}, on costs from the renewal equation, solved by collocation to about ${digits}.`;
}

/** A sentence on a cycling hazard whose later ages count. Throws a LimitError where it could not be followed. */
function describeSeason(season: Season, ages: AgeCycles, best: BestInterval): string[] {
  const { failure, from } = season;
  switch (season.kind) {
    case "irregular": {
      // Where a unit is kept for ever, its cost is that of a few late samples, which are no mean of cycles that last.
      const isSampled = season.lasts && ages.at(Infinity).length === Infinity;
      if ((best.runToFailureCostRate < Infinity && !isSampled) || best.interval <= from) return [];
      const reason = "cycles too often to follow, and has no simple trend; give its mean over a cycle";
      throw new LimitError(reason, { path: ["replacement", failure, "life"] });
    }
    case "averaged": {
      if (ages.at(from).plannedReplacements < NEGLIGIBLE) return [];
      const error = (10 ** Math.ceil(Math.log10(Math.max(season.error, 1e-9)))).toExponential(0);
      return [
        `The ${failure} hazard cycles, so past the age of ${roundToDigits(from, 2)} it is taken as its mean over a cycle, which is good to about ${error}.`,
      ];
    }
  }
}

/** The curve will be asked for intervals up to `reach`. */
export function optimise(process: Process, maxRisk?: number, reach = 0): Optimum {
  const longest = longestInterval(process, maxRisk);
  const ages = new AgeCycles(process);
  const runToFailureCostRate = ages.runToFailureCostRate();
  const calendar = followsCalendar(process)
    ? new BlockCycles(process, ages, Math.max(blockHorizon(process), longest < Infinity ? longest : 0, reach))
    : undefined;
  const curve = new CostCurve(process, calendar ?? ages, runToFailureCostRate, longest);
  const { interval, costRate } = curve.optimum();
  const capped = interval === longest && longest < Infinity;
  const saving = costRate === runToFailureCostRate ? 0 : 1 - costRate / runToFailureCostRate;
  const best = {
    interval,
    costRate,
    ...(process.discountRate > 0 && { discountedCost: costRate / process.discountRate }),
    runToFailureCostRate,
    saving: capped ? saving : Math.max(saving, 0),
    risk: -Math.expm1(-process.major.cumulativeHazard(justBefore(interval))),
    capped,
  };
  const seasons = process.seasons.flatMap((season) => describeSeason(season, ages, best));
  return { best, curve, method: [describeMethod(calendar, interval), ...seasons].join(" ") };
}

/** The cycle of a policy, without discounting. */
export function undiscountedCycle(process: Process, interval: number): Cycle {
  const plain = { ...process, discountRate: 0 };
  const ages = new AgeCycles(plain);
  const onCalendar = followsCalendar(process) && interval > 0 && interval < Infinity;
  return (onCalendar ? new BlockCycles(plain, ages, interval) : ages).at(justBefore(interval));
}
