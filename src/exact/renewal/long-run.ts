// The long run of a unit without a calendar, by the renewal-reward theorem, and of one that ends up for good in one state.
import { hiddenClasses } from "../../behaviour/proof-tests.js";
import { UNIT_KEYS } from "../../behaviour/unit.js";
import { Fixed } from "../../distributions/fixed.js";
import type { Level, Work } from "../../distributions/history.js";
import { meanLife } from "../../distributions/mean-life.js";
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { firstServiceOf } from "../../model/plant.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";

/** Means over time. */
export interface LongRun {
  readonly level: Level;
  readonly work: Work;
}

export interface Renewals extends LongRun {
  /** The mean time from one renewal to the next. */
  readonly length: number;
  /** Whether that time is always the same, so that the level never settles. */
  readonly isLattice: boolean;
}

const atRest = (up: number, down: number): LongRun => ({
  level: { up, down, flow: 0, hiddenFlow: 0 },
  work: { repairs: 0, services: 0 },
});

/** Where sooner or later the unit stays down, or never fails again and is not serviced. */
export function finalState(type: UnitType): LongRun | undefined {
  const { life, newLife, repair, service } = type;
  const lasting = (repair ? repair.at(FOREVER).reliability : 1) > 0;
  if (service) {
    if (lasting && newLife.cumulativeHazard(service.every) > 0) return atRest(0, 1);
    if (!lasting || life.cumulativeHazard(firstServiceOf(type)) === 0) return undefined;
    throw new LimitError(
      `${quote(type.name)} can fail for good only before its first service, so it has no one long run`,
    );
  }
  // The chances that a failure is mended, and that it is the last.
  const unseen = hiddenClasses(type).find(({ tests }) => tests.length === 0)?.share ?? 0;
  const stuck = unseen + (1 - unseen) * (repair ? repair.at(FOREVER).reliability : 1);
  const [first, later] = [life.at(FOREVER), newLife.at(FOREVER)];
  const ends = later.reliability + later.unreliability * stuck;
  if (ends === 0) return undefined;
  const renewed = first.unreliability * (1 - stuck);
  return atRest(
    first.reliability + (renewed * later.reliability) / ends,
    first.unreliability * stuck + (renewed * later.unreliability * stuck) / ends,
  );
}

/** For a unit with no calendar and no `finalState`, whose repairs make it new or else leave it as old as it was. */
export function renewalReward(type: UnitType): Renewals {
  const { name, newLife, repair, service } = type;
  const every = service?.every ?? Infinity;
  const isMinimal = UNIT_KEYS.restoration(type);
  const { reliability, unreliability } = service ? newLife.at(every) : { reliability: 0, unreliability: 1 };
  const [repairs, services] = isMinimal ? [newLife.cumulativeHazard(every), 1] : [unreliability, reliability];
  let upTime = every;
  if (newLife instanceof Fixed) upTime = Math.min(newLife.value, every);
  else if (!service) upTime = newLife.mean();
  else if (!isMinimal && repairs > 0) upTime = meanLife(newLife, { until: every }).value;
  const downTime =
    (repairs > 0 ? repairs * repair!.mean() : 0) +
    (services > 0 ? services * (service?.duration?.mean() ?? 0) : 0);
  const length = upTime + downTime;
  if (length === 0 || repairs === Infinity || Math.min(upTime, downTime) === Infinity)
    throw new LimitError(`the mean life and mean repair time of ${quote(name)} are both infinite, or both 0`);
  const isFixed = (delay: unknown) => delay === undefined || delay instanceof Fixed;
  const isLattice =
    services === 1 && (repairs === 0 || repair!.mean() === 0) && (isMinimal || repairs === 0)
      ? isFixed(service?.duration)
      : newLife instanceof Fixed && repairs > 0 && isFixed(repair);
  const flow = repairs / length;
  return {
    level: { up: 1 / (1 + downTime / upTime), down: 1 / (1 + upTime / downTime), flow, hiddenFlow: 0 },
    work: { repairs: flow, services: services / length },
    length,
    isLattice,
  };
}
