// A repair that leaves the unit as old as it was. Its failures are then a Poisson process in its running time, whose
// intensity is the hazard (Barlow and Hunter, 1960).
import { Fixed } from "../../distributions/fixed.js";
import type { UnitHistory } from "../../distributions/history.js";
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { firstServiceOf } from "../../model/plant.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";

/**
 * Refuses any other `restoration` below 1. The repair must also take no time, except for the long run under service by
 * age, which needs only its mean unless all times are fixed.
 */
export function requireMinimalRepair(type: UnitType, wanted: "course" | "long run"): void {
  const { name, newLife, life, repair, restoration, service, tests } = type;
  const refuse = (cause: string) => {
    throw new LimitError(
      `${quote(name)} has a \`restoration\` below 1 and ${cause}, so no renewal equation fits`,
    );
  };
  if (restoration > 0 && newLife.constantRate === undefined) refuse("above 0");
  if (tests) refuse("hidden failures");
  const isRandom = [repair, service?.duration].some((delay) => delay && !(delay instanceof Fixed));
  const needsOnlyMean = wanted === "long run" && service?.schedule === "age" && isRandom;
  if (repair!.mean() > 0 && !needsOnlyMean) refuse("a repair that takes time");
  if (newLife.cumulativeHazard(0) > 0) refuse("a fixed probability");
  if (!service) return;
  if (newLife.cumulativeHazard(service.every) + life.cumulativeHazard(firstServiceOf(type)) === Infinity)
    refuse("a life that must end before its service");
}

/** Without service. */
export function minimalRepairHistory(type: UnitType): UnitHistory {
  const { name, life } = type;
  const checked = (t: number) => {
    requireMinimalRepair(type, "course");
    if (t < Infinity ? life.cumulativeHazard(t) < Infinity : finalHazard < Infinity) return t;
    throw new LimitError(
      `${quote(name)} is never made younger, so its failures come ever faster without bound`,
    );
  };
  // A hazard that still changes so late goes to 0 or to infinity.
  const [late, later] = [life.hazard(Math.sqrt(FOREVER)), life.hazard(FOREVER)];
  const finalHazard =
    Math.abs(later - late) <= 1e-9 * late && late < Infinity ? later : later < late ? 0 : Infinity;
  const flowAt = (t: number) => life.hazard(checked(t));
  return {
    levelAt: (t) => ({ up: 1, down: 0, flow: flowAt(t) }),
    recoveriesAt: flowAt,
    datesBetween: (from, to) => life.breakpoints.filter((t) => t > from && t < to),
    shortestTime: life.timeAt(Math.LN2) || Infinity,
    limit() {
      requireMinimalRepair(type, "long run");
      return { up: 1, down: 0, flow: finalHazard < Infinity ? finalHazard : Number.NaN };
    },
    cycle: () => undefined,
    workUntil: (t) => ({
      repairs: checked(t) < Infinity ? life.cumulativeHazard(t) : finalHazard,
      services: 0,
    }),
    method: () => "minimal repair",
    accuracy: () => 0,
  };
}
