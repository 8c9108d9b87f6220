// The history of a unit with hidden failures and constant rates, in closed form from each test to the next. It leaves out
// the outage of a test's own `duration`, which is independent of the unit's state.
import { hiddenClasses } from "../../behaviour/proof-tests.js";
import { UNIT_KEYS } from "../../behaviour/unit.js";
import { once } from "../../collections/remembering.js";
import type { Cycle, Level, UnitHistory } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { runningIntegral } from "../../numerics/running-integral.js";
import { cycleOf } from "./cycle.js";
import { Sawtooth, type TestedUnit } from "./sawtooth.js";

const SUPPORTED_KEYS = ["repair", "tests"];

const repairRateOf = ({ repair }: UnitType) =>
  repair?.cumulativeHazard(0) === Infinity ? Infinity : repair?.constantRate;

/** Whether it has tests, a constant hazard, a repair that is exponential or takes no time, and nothing further. */
export function hasTestedClosedForm(type: UnitType): boolean {
  return (
    type.tests !== undefined &&
    type.life.constantRate !== undefined &&
    repairRateOf(type) !== undefined &&
    Object.entries(UNIT_KEYS).every(([key, isUsed]) => SUPPORTED_KEYS.includes(key) || !isUsed(type))
  );
}

function testedUnitOf(type: UnitType): TestedUnit {
  const rate = type.life.constantRate!;
  const classes = rate > 0 ? hiddenClasses(type) : [];
  const { name, diagnosticCoverage } = type;
  return {
    name,
    rates: {
      shown: rate * diagnosticCoverage,
      hidden: rate * (1 - diagnosticCoverage),
      repair: repairRateOf(type)!,
    },
    hiddenRates: classes.map(({ share }) => rate * share),
    tests: type
      .tests!.map((test) => ({
        ...test,
        reveals: classes.filter(({ tests }) => tests.includes(test)).length,
      }))
      .filter(({ reveals }) => reveals > 0),
  };
}

/** The level that it settles to, if it has no cycle. */
function constantLimit({ rates, hiddenRates, tests }: TestedUnit): Level | undefined {
  const { shown, hidden, repair } = rates;
  if (shown + hidden === 0) return { up: 1, down: 0, flow: 0 };
  const deepest = Math.max(0, ...tests.map(({ reveals }) => reveals));
  if (repair === 0 || deepest < hiddenRates.length) return { up: 0, down: 1, flow: 0 };
  if (hiddenRates.length > 0) return undefined;
  const up = 1 / (1 + shown / repair);
  return { up, down: shown / (shown + repair), flow: shown * up };
}

function meanOf(cycle: Cycle, { rates }: TestedUnit): Level {
  const values = new Float64Array(2);
  const integrand = {
    size: 2,
    checked: 2,
    valuesAt(t: number) {
      ({ up: values[0], down: values[1] } = cycle.levelAt(t));
      return values;
    },
    datesBetween: cycle.datesBetween,
    firstWidth: () => cycle.shortestTime,
    tolerance: () => 1e-11,
  };
  const [upTime, downTime] = runningIntegral(
    integrand,
    new Budget(5e7, "the long run of a tested unit"),
  )(cycle.period);
  const [up, down] = [upTime! / (upTime! + downTime!), downTime! / (upTime! + downTime!)];
  return { up, down, flow: (rates.shown + rates.hidden) * up, hiddenFlow: rates.hidden * up };
}

/** Throws a LimitError unless the unit `hasTestedClosedForm`. */
export function testedUnitHistory(type: UnitType): UnitHistory {
  if (!hasTestedClosedForm(type)) {
    throw new LimitError(`${quote(type.name)} is not a tested unit with constant rates and no service`);
  }
  const unit = testedUnitOf(type);
  const sawtooth = new Sawtooth(unit, [1, 0, ...unit.hiddenRates.map(() => 0)]);
  const shortestTime = 1 / sawtooth.stretch.fastestRate;
  const constant = constantLimit(unit);
  const cycle = once(() => (constant ? undefined : cycleOf(unit, shortestTime)));
  const limit = once(() => constant ?? meanOf(cycle()!, unit));
  return {
    levelAt: (t, into) => sawtooth.levelAt(t, into),
    datesBetween: (from, to) => sawtooth.datesFrom(from, to).filter((date) => date > from),
    shortestTime,
    isExponential: true,
    recoveriesAt: (t) => sawtooth.recoveriesAt(t),
    limit,
    cycle,
    workUntil: (t) => ({ repairs: t === Infinity ? limit().flow : sawtooth.repairsUntil(t), services: 0 }),
    method: () => "closed forms from test to test",
    accuracy: () => 1e-11,
  };
}
