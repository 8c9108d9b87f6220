// The availability of one unit that never waits for a crew: an alternating renewal process.
import { supported } from "../../behaviour/support.js";
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { NO_DECAY } from "../../markov/spectrum/eigenvalues.js";
import { quote } from "../../model/suggest.js";
import type { Unit, UnitType } from "../../model/system.js";
import { AGEING_RATES, type Level, levelOf, type PartSource } from "./source.js";

const SINGLE_UNIT = { name: "the availability of a single unit", supports: ["repair"] } as const;

/** Refuses a unit with repair whose times are not both exponential. */
export function requireConstantRates({ name, life, repair }: UnitType): void {
  if (!repair || (life.constantRate !== undefined && repair.constantRate !== undefined)) return;
  const which = life.constantRate === undefined ? "life" : "repair time";
  throw new LimitError(
    `${quote(name)} is repaired and its ${which} is not exponential, so no Markov chain fits`,
  );
}

/** From the means alone, which holds for any distributions. */
function steadyLevel({ name, life, newLife, repair }: UnitType): Level {
  const { reliability, unreliability } = life.at(FOREVER);
  if (!repair) return { up: reliability, down: unreliability, flow: 0 };
  const [upTime, downTime] = [newLife.mean(), repair.mean()];
  if (upTime < Infinity && upTime + downTime > 0) {
    const flow = 1 / (upTime + downTime);
    return { up: upTime * flow, down: 1 / (1 + upTime / downTime), flow };
  }
  if (upTime === Infinity && (downTime < Infinity || unreliability === 0)) return { up: 1, down: 0, flow: 0 };
  throw new LimitError(`the mean life and mean repair time of ${quote(name)} are both infinite, or both 0`);
}

function levelAt(type: UnitType, t: number): Level {
  if (!type.repair) return levelOf(type.life.at(t));
  requireConstantRates(type);
  const [failureRate, repairRate] = [type.life.constantRate!, type.repair.constantRate!];
  const total = failureRate + repairRate;
  if (failureRate === 0) return { up: 1, down: 0, flow: 0 };
  const up = (repairRate + failureRate * Math.exp(-total * t)) / total;
  return { up, down: (failureRate / total) * -Math.expm1(-total * t), flow: up * failureRate };
}

export function unitSource(unit: Unit): PartSource {
  supported(SINGLE_UNIT, unit);
  const type = unit.component;
  const { life, repair } = type;
  return {
    levelAt: (t) => levelAt(type, t),
    limit: () => steadyLevel(type),
    recoveriesAt: (t) => (repair ? levelAt(type, t).down * repair.constantRate! : 0),
    decay() {
      if (life.timeless || life.constantRate === 0) return NO_DECAY;
      if (life.constantRate === undefined) throw new LimitError(AGEING_RATES);
      return { rate: life.constantRate + (repair?.constantRate ?? 0), error: 0 };
    },
    breakpoints: life.breakpoints,
    accuracy: () => 0,
    method: () => "",
  };
}
