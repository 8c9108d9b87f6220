// A system without repair that no exact or numerical method reaches, by simulation.
import type { SurvivalCurve } from "../../distributions/survival.js";
import type { System } from "../../model/system.js";
import { estimateLifetime } from "../../simulation/lifetime/estimate.js";
import type { Estimates } from "../../simulation/result.js";
import type { AnalyzeSettings } from "../options.js";
import { correctiveActions, renewalCurve, renewalTimes, renewed, splitAtRenewal } from "../renewal.js";
import type { Analysis } from "../result.js";

/** The part of an analysis that any simulation gives. */
export function fromEstimates(estimates: Estimates): Analysis {
  const { times, reliability, unreliability, standardError, mttf, mttfStandardError } = estimates;
  const { trials, seed, method, notes } = estimates;
  const curves = { times, reliability, unreliability, standardError, hazard: times.map(() => null) };
  return { ...curves, mttf, mttfStandardError, bLives: null, trials, seed, method, notes };
}

export function simulateLifetime(system: System, settings: AnalyzeSettings): Analysis {
  const estimates = estimateLifetime(system, settings);
  const analysis = fromEstimates(estimates);
  if (!system.coherent) return analysis;
  const [B1, B10, B50] = estimates.quantiles([0.01, 0.1, 0.5]) as [number, number, number];
  const notes = [
    ...analysis.notes,
    "Simulation gives no hazard. The B-lives are quantiles of the simulated lives.",
  ];
  return { ...analysis, bLives: { B1, B10, B50 }, notes };
}

/** The estimated curve, known at its own times only, with so many standard errors added to the unreliability. */
function curveOf(
  { times, reliability, unreliability, standardError }: Estimates,
  errors: number,
): SurvivalCurve {
  const indexOf = new Map(times.map((t, i) => [t, i]));
  return {
    breakpoints: [],
    at(t) {
      const i = indexOf.get(t)!;
      const shift = Math.min(errors * standardError[i]!, reliability[i]!);
      return { reliability: reliability[i]! - shift, unreliability: unreliability[i]! + shift, hazard: 0 };
    },
  };
}

/**
 * One period is simulated, and the renewal formulas do the rest. A standard error is the change that comes of
 * moving every estimate by its own to the worse side, which allows for any correlation between them.
 */
export function simulateRenewal(system: System, interval: number, settings: AnalyzeSettings): Analysis {
  const times = settings.times ?? renewalTimes(interval);
  const within = [...new Set([interval, ...times.map((t) => splitAtRenewal(t, interval).since)])];
  const period = (start: System) => estimateLifetime(start, { ...settings, times: within, until: interval });
  const fresh = renewed(system);
  const first = period(system);
  const later = fresh === system ? first : period(fresh);

  const measuresAt = (errors: number) => {
    const [firstCurve, laterCurve] = [curveOf(first, errors), curveOf(later, errors)];
    const timeIn = ({ mttf, mttfStandardError }: Estimates) => mttf! - errors * mttfStandardError!;
    const fromNew = timeIn(later) / laterCurve.at(interval).unreliability;
    const surviving = firstCurve.at(interval).reliability;
    const curve = renewalCurve(firstCurve, laterCurve, interval);
    const mttf = timeIn(first) + (surviving > 0 ? surviving * fromNew : 0);
    return { points: times.map((t) => curve.at(t)), fromNew, mttf };
  };
  const [{ points, fromNew, mttf }, worse] = [measuresAt(0), measuresAt(1)];
  const failed = later.unreliability[0]! > 0;
  return {
    ...fromEstimates(first),
    times,
    reliability: points.map((point) => point.reliability),
    unreliability: points.map((point) => point.unreliability),
    standardError: points.map((point, i) => worse.points[i]!.unreliability - point.unreliability),
    hazard: times.map(() => null),
    mttf: failed ? mttf : null,
    mttfStandardError: failed ? mttf - worse.mttf : null,
    ...(failed && { correctiveActions: correctiveActions(times, fromNew) }),
    method: `${first.method} All units are made new every ${interval}.`,
    notes: [
      ...first.notes,
      ...(failed ? [] : ["No trial failed within a period, so the MTTF is left out. Run more trials."]),
    ],
  };
}
