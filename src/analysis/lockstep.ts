import { supported, UNIT_FEATURES } from "../behaviour/support.js";
import { Fixed } from "../distributions/fixed.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { LimitError } from "../errors.js";
import { quote } from "../model/suggest.js";
import type { System, UnitType } from "../model/system.js";

/** Rest and stocks tie units anyway, and whatever method takes them follows the units together. */
const LOCKSTEP = {
  name: "the check that units do not keep in step",
  supports: [...UNIT_FEATURES],
} as const;

export const hasCalendar = ({ service, tests }: UnitType) =>
  tests !== undefined || service?.schedule === "block";

/** Whether it goes down again and again, in cycles of fixed lengths, so that it never forgets when it started. */
function keepsTime({ newLife, repair, service }: UnitType): boolean {
  const longestRun = service?.schedule === "age" ? service.every : Infinity;
  const canFail = !service || newLife.cumulativeHazard(longestRun) > 0;
  if (canFail && !(repair && (newLife instanceof Fixed || (service && newLife.timeless)))) return false;
  const outages: Lifetime[] = [];
  if (canFail) outages.push(repair!);
  if (service?.schedule === "age" && service.duration && newLife.cumulativeHazard(longestRun) < Infinity)
    outages.push(service.duration);
  return outages.every((outage) => outage instanceof Fixed) && outages.some((outage) => outage.mean() > 0);
}

/** Such a unit keeps its phase for ever, beside another or beside a calendar, so their long-run availabilities do not multiply. */
export function checkNoLockstep({ units }: System): void {
  for (const unit of units) supported(LOCKSTEP, unit);
  const first = units.find(({ component }) => !hasCalendar(component) && keepsTime(component));
  const second =
    first &&
    units.find((unit) => unit !== first && (hasCalendar(unit.component) || keepsTime(unit.component)));
  if (first && second) {
    throw new LimitError(
      `${quote(first.name)} and ${quote(second.name)} go down and come back at fixed times, so they keep in step, which only simulation can follow`,
    );
  }
}
