// The analysis of a mission. The cumulative hazards of its parts add up, and so do those of its phases.
import { remembering } from "../../collections/remembering.js";
import type { MissionCurve } from "../../distributions/mission-curve.js";
import { cumulativeHazardOf, pointOf } from "../../distributions/survival.js";
import { InputError } from "../../errors.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import { isOver, missionTimes, momentOf, noteLateTimes } from "../../model/phases.js";
import { phasesOf, type System } from "../../model/system.js";
import { estimateMission } from "../../simulation/mission.js";
import { tabulate } from "../curve-measures.js";
import type { AnalyzeSettings } from "../options.js";
import type { Analysis } from "../result.js";
import { fromEstimates } from "../simulated/lifetime.js";
import { partsOf, solvePart } from "./parts.js";

export function describeCurves(curves: readonly MissionCurve[]): string {
  const total = (key: "nodes" | "states") => curves.reduce((sum, { size }) => sum + (size[key] ?? 0), 0);
  const [nodes, states] = [total("nodes"), total("states")];
  const means = [
    nodes > 0 && `decision diagrams of ${nodes} nodes over the phases in which units fail`,
    states > 0 && `Markov chains of ${states} states, carried from phase to phase`,
  ];
  return `${curves.length > 1 ? `${curves.length} independent parts, by ` : ""}${means.filter(Boolean).join(" and ")}`;
}

export function analyzeMission(system: System, settings: AnalyzeSettings): Analysis {
  for (const option of ["renewEvery", "states"] as const) {
    if (settings[option]) throw new InputError("cannot be used with `phases`", { option });
  }
  const mission = phasesOf(system)!;
  const times = missionTimes(mission, system.model, settings.times);
  const budget = curvesBudget();
  const curves = partsOf(system).map((part) => solvePart(part, settings.backend, budget));
  const within = (phase: number, elapsed: number) => {
    const points = curves.map((curve) => curve.at(phase, elapsed));
    return {
      gathered: points.reduce((sum, point) => sum + cumulativeHazardOf(point), 0),
      hazard: points.reduce((sum, { hazard }) => sum + hazard, 0),
    };
  };
  const atEnd = remembering((phase: number) => within(phase, mission.phases[phase]!.duration));

  const before = [0];
  const risks = mission.phases.map((_, phase) => {
    const chanceOf = ({ gathered }: { gathered: number }) =>
      Math.exp(-before[phase]!) * -Math.expm1(-gathered);
    before.push(before[phase]! + atEnd(phase).gathered);
    return { probability: chanceOf(atEnd(phase)), atStart: chanceOf(within(phase, 0)) };
  });
  const risk = risks.reduce((sum, { probability }) => sum + probability, 0);
  const at = (time: number) => {
    const [phase, elapsed] = momentOf(mission, time);
    const { gathered, hazard } =
      elapsed < mission.phases[phase]!.duration ? within(phase, elapsed) : atEnd(phase);
    const total = before[phase]! + gathered;
    return pointOf(total, total < Infinity ? (isOver(mission, time) ? 0 : hazard) : Number.NaN);
  };
  const { notes, ...table } = tabulate({ at, breakpoints: [] }, times, mission.phases[0]!.duration);
  const accuracy = curves.reduce((worst, curve) => Math.max(worst, curve.accuracy()), 0).toExponential(0);
  return {
    ...table,
    mttf: null,
    bLives: null,
    phases: mission.phases.map(({ name, start, end }, i) => {
      const { probability, atStart } = risks[i]!;
      return { name, start, end, probability, share: risk > 0 ? probability / risk : null, atStart };
    }),
    method: `Computed, not simulated: ${describeCurves(curves)}. R, Q and the risk of each phase are accurate to ${accuracy} relative.`,
    notes: [...system.notes, ...noteLateTimes(mission, times), ...notes],
  };
}

export function simulateMission(system: System, settings: AnalyzeSettings): Analysis {
  const estimates = estimateMission(system, settings);
  return { ...fromEstimates(estimates), phases: estimates.phases };
}
