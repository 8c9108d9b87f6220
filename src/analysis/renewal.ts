// A system without repair whose units are all made new every T, for as long as it works:
// R(t) = R(T)ⁿ R(t − nT), and MTTF = ∫₀ᵀ R dt / Q(T). Only the first period starts from the units' ages.
import { DYNAMIC_TREES, requireSupport, STATIC_BLOCKS } from "../behaviour/support.js";
import { meanLife } from "../distributions/mean-life.js";
import { cumulativeHazardOf, type SurvivalCurve } from "../distributions/survival.js";
import { InputError } from "../errors.js";
import { isInService } from "../model/plant.js";
import { resolveSystem } from "../model/resolve.js";
import type { System } from "../model/system.js";
import { evenTimes } from "../model/time-grid.js";
import { bLivesOf, tabulate } from "./curve-measures.js";
import { describeMethod, typicalLife } from "./lifetime.js";
import type { AnalyzeSettings } from "./options.js";
import type { Analysis } from "./result.js";
import { systemCurve } from "./system-curve.js";

/** With these, a system whose units are all new is as it was at the start. */
const RENEWAL = { name: "periodic renewal", supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES] } as const;

/** The system as a renewal leaves it: the same one, if no unit has an age. */
export function renewed(system: System): System {
  requireSupport(RENEWAL, system);
  if (system.units.every(({ component }) => component.life === component.newLife)) return system;
  const components = Object.entries(system.model.components).map(([name, part]) => [
    name,
    { ...part, age: 0 },
  ]);
  return resolveSystem({ ...system.model, components: Object.fromEntries(components) });
}

/** How many renewals have been made by time t, and the time since the last. A time within rounding of one counts it. */
export function splitAtRenewal(t: number, interval: number): { renewals: number; since: number } {
  const rest = t % interval;
  const since = interval - rest < Math.min(4 * Number.EPSILON * t, 1e-6 * interval) ? 0 : rest;
  return { renewals: Math.round((t - since) / interval), since };
}

export function renewalCurve(first: SurvivalCurve, later: SurvivalCurve, interval: number): SurvivalCurve {
  const overFirst = cumulativeHazardOf(first.at(interval));
  const overLater = cumulativeHazardOf(later.at(interval));
  return {
    breakpoints: [],
    at(t) {
      const { renewals, since } = splitAtRenewal(t, interval);
      if (renewals === 0) return first.at(t);
      const current = later.at(since);
      const between = renewals > 1 && overLater > 0 ? (renewals - 1) * overLater : 0;
      const total = overFirst + between + cumulativeHazardOf(current);
      return { reliability: Math.exp(-total), unreliability: -Math.expm1(-total), hazard: current.hazard };
    },
  };
}

export function checkRenewable(system: System): void {
  const obstacle =
    (system.repairable && "repair, service or tests") ||
    (isInService(system) && "`demand` or costs") ||
    (!system.coherent && "`not`");
  if (obstacle) throw new InputError(`applies only to models without ${obstacle}`, { option: "renewEvery" });
}

export function renewalTimes(interval: number): number[] {
  return evenTimes(0, 4 * interval, interval / 4);
}

/** The failures to expect by each time, if each is put right by a renewal: its length over the mean time between them. */
export function correctiveActions(times: readonly number[], meanTimeBetween: number): number[] {
  return times.map((t) => (t === 0 ? 0 : t / meanTimeBetween));
}

export function analyzeRenewal(
  system: System,
  interval: number,
  { times, backend }: AnalyzeSettings,
): Analysis {
  const guess = typicalLife(system);
  const fresh = renewed(system);
  const first = systemCurve(system, backend);
  const later = fresh === system ? first : systemCurve(fresh, backend);
  const curve = renewalCurve(first, later, interval);

  const inFirst = meanLife(first, { guess, until: interval });
  const inLater = later === first ? inFirst : meanLife(later, { guess, until: interval });
  const fromNew = inLater.value / later.at(interval).unreliability;
  const surviving = first.at(interval).reliability;
  const { notes, ...table } = tabulate(curve, times ?? renewalTimes(interval), guess ?? 1);
  if (system.units.some(({ component }) => component.life.timeless)) {
    notes.push("A fixed probability is decided anew at each renewal.");
  }
  return {
    ...table,
    mttf: inFirst.value + (surviving > 0 ? surviving * fromNew : 0),
    bLives: bLivesOf(curve, guess),
    correctiveActions: correctiveActions(table.times, fromNew),
    method: `${describeMethod(later, inLater)} All units are made new every ${interval}.`,
    notes: [...system.notes, ...notes],
  };
}
