// The availability of one unit that never waits for a crew: an alternating renewal process.
import { type Method, supported, supports } from "../../behaviour/support.js";
import type { Level, UnitHistory } from "../../distributions/history.js";
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { unitHistory } from "../../exact/renewal/history.js";
import type { RenewalWork } from "../../exact/renewal/work.js";
import { hasTestedClosedForm, testedUnitHistory } from "../../exact/tested/history.js";
import { NO_DECAY } from "../../markov/spectrum/eigenvalues.js";
import type { Unit, UnitType } from "../../model/system.js";
import { datesAmong, type PartSource } from "./part.js";
import { AGEING_RATES, levelOf } from "./source.js";
import { testsUntil, withTestOutages } from "./test-outages.js";

export const SINGLE_UNIT = {
  name: "the availability of a single unit",
  supports: ["repair", "restoration", "service", "tests"],
} as const;
const CLOSED_FORM: Method = { name: "the closed form of an availability", supports: ["repair"] };

const EXACT = { cycle: () => undefined, accuracy: () => 0, method: () => "" };

function unrepairedHistory({ life }: UnitType): UnitHistory {
  return {
    ...EXACT,
    levelAt: (t) => levelOf(life.at(t)),
    recoveriesAt: () => 0,
    limit: () => ({ ...levelOf(life.at(FOREVER)), flow: 0 }),
    workUntil: (t) => ({ repairs: t === Infinity ? 0 : life.at(t).unreliability, services: 0 }),
    datesBetween: datesAmong(life.breakpoints),
    shortestTime: life.timeAt(Math.LN2) || Infinity,
    isExponential: life.timeless || life.constantRate !== undefined,
  };
}

function exponentialHistory(failureRate: number, repairRate: number): UnitHistory {
  const total = failureRate + repairRate;
  const [steadyUp, steadyDown] = failureRate === 0 ? [1, 0] : [repairRate / total, failureRate / total];
  const levelAt = (t: number): Level => {
    if (failureRate === 0) return { up: 1, down: 0, flow: 0 };
    const up = (repairRate + failureRate * Math.exp(-total * t)) / total;
    return { up, down: steadyDown * -Math.expm1(-total * t), flow: up * failureRate };
  };
  const upTime = (t: number) =>
    total * t > 0 ? steadyUp * t - (steadyDown * Math.expm1(-total * t)) / total : t;
  return {
    ...EXACT,
    levelAt,
    recoveriesAt: (t) => levelAt(t).down * repairRate,
    limit: () => levelAt(Infinity),
    workUntil: (t) => ({ repairs: failureRate * (t === Infinity ? steadyUp : upTime(t)), services: 0 }),
    datesBetween: () => [],
    shortestTime: 1 / total,
    isExponential: true,
  };
}

function historyOf(unit: Unit, work: RenewalWork): UnitHistory {
  const type = unit.component;
  const { life, repair, tests } = type;
  if (supports(CLOSED_FORM, unit)) {
    if (!repair) return unrepairedHistory(type);
    if (life.constantRate !== undefined && repair.constantRate !== undefined)
      return exponentialHistory(life.constantRate, repair.constantRate);
  }
  if (!tests) return unitHistory(type, work);
  return withTestOutages(
    hasTestedClosedForm(type) ? testedUnitHistory(type) : unitHistory(type, work),
    tests,
  );
}

export function unitSource(unit: Unit, work: RenewalWork): PartSource {
  supported(SINGLE_UNIT, unit);
  const { life, repair, service, tests = [], costs } = unit.component;
  const history = historyOf(unit, work);
  return {
    ...history,
    spending(t) {
      const onTests = costs.test > 0 ? costs.test * testsUntil(tests, t) : 0;
      if (costs.repair === 0 && costs.service === 0) return onTests;
      const { repairs, services } = history.workUntil(t);
      return costs.repair * repairs + costs.service * services + onTests;
    },
    decay() {
      if (service || tests.length > 0)
        throw new LimitError("it is not defined for units with service or tests");
      if (life.timeless || life.constantRate === 0) return NO_DECAY;
      const rate = life.constantRate! + (repair ? repair.constantRate! : 0);
      if (Number.isNaN(rate)) throw new LimitError(AGEING_RATES);
      return { rate, error: 0 };
    },
  };
}
