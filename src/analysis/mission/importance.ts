// What each unit does to the risk of a mission, with the measures of a dynamic fault tree. Only the unit's own part of the
// mission need be solved again, and decision diagrams not even that.
import { remembering } from "../../collections/remembering.js";
import { Chance } from "../../distributions/chance.js";
import { Exponential } from "../../distributions/exponential.js";
import type { MissionCurve } from "../../distributions/mission-curve.js";
import { cumulativeHazardOf, pointOf } from "../../distributions/survival.js";
import { attempt, LimitError } from "../../errors.js";
import { MissionDiagrams, type UnitEffect } from "../../exact/mission.js";
import type { Backend } from "../../kernels/backend.js";
import { factorOn, momentOf, noteLateTimes, withinMission } from "../../model/phases.js";
import { mapNodes, systemOf, voteOf } from "../../model/rewrite.js";
import { type Node, phasesOf, type System, type Unit, type UnitType } from "../../model/system.js";
import { estimateMission } from "../../simulation/mission.js";
import {
  BY_UNIT,
  birnbaumOf,
  excess,
  firstAlike,
  isTooNoisy,
  type Solution,
  sound,
} from "../importance/comparison.js";
import { FAILED, onlyLiving, variantOf } from "../parts/variants.js";
import { describeCurves } from "./analyze.js";
import { partsOf, solvePart } from "./parts.js";

/** A part that cannot be computed is simulated four times for each unit, with so many times the usual trials in all. */
const [MAX_SIMULATED_UNITS, SIMULATIONS] = [100, 4];

const IN_MISSIONS =
  "In a mission, a unit's probability is that of at least one failure, and Fussell-Vesely is not defined.";
const BY_DIFFERENCE =
  "Some measures are differences of two risks, and have only the absolute accuracy of those.";

/** The curve of a part, or why it has none. */
type Outcome = Solution & { readonly curve: MissionCurve | LimitError };

/** A mission that needs this unit alone. Only upkeep bears on its first failure. */
function needing(unit: Unit, part: System): System {
  const mission = phasesOf(part)!;
  const { life, service, tests } = unit.component;
  const component = service || tests ? unit.component : onlyLiving(unit.component, life);
  const series = voteOf(1, [{ ...unit, component }]);
  return systemOf({ ...mission, children: mission.children.map(() => series) }, part);
}

/** The part without repair or factors, and with one life for all units, whose median is this time. */
function evened(part: System, time: number): System {
  const life = time > 0 ? new Exponential(Math.LN2 / time) : new Chance(0.5, 0.5);
  const even = variantOf(part.root, undefined, undefined, (type) => onlyLiving(type, life));
  const unstressed = (node: Node): Node =>
    node.kind === "phases"
      ? { ...node, phases: node.phases.map((phase) => ({ ...phase, factors: new Map() })) }
      : node;
  return systemOf(mapNodes(even, unstressed), part);
}

export function missionEffects(system: System, asked: number | undefined, backend: Backend | undefined) {
  const mission = phasesOf(system)!;
  const time = asked ?? system.model.missionTime ?? mission.phases.at(-1)!.end;
  const [last, elapsed] = momentOf(mission, time);
  const lengths = [...mission.phases.slice(0, last).map(({ duration }) => duration), elapsed];
  const simulated = { reason: "", error: 0 };

  /** `refusal` spares it another search for a curve that is known to be out of reach. */
  function solve(part: System, refusal?: LimitError): Outcome {
    const computed =
      refusal ??
      attempt(() => {
        const curve = solvePart(part, backend);
        const gathered = lengths.reduce((sum, length, i) => sum + cumulativeHazardOf(curve.at(i, length)), 0);
        return { ...pointOf(gathered, 0), curve };
      });
    if (!(computed instanceof LimitError)) return computed;
    const { length: count } = part.units;
    if (count > MAX_SIMULATED_UNITS)
      throw new LimitError(
        `${computed.reason}, and more than ${MAX_SIMULATED_UNITS} units would be simulated one by one`,
      );
    const estimates = estimateMission(part, { times: [time], backend }, SIMULATIONS / (4 * count + 2));
    const [unreliability, error] = [estimates.unreliability[0]!, estimates.standardError[0]!];
    simulated.reason ||= computed.reason;
    simulated.error = Math.max(simulated.error, error);
    return { reliability: 1 - unreliability, unreliability, error, curve: computed };
  }

  /** What `find` gives for each unit of a part. It is asked once for those that are alike. */
  function forUnits<Found>(part: System, find: (unit: Unit) => Found): Found[] {
    const factorsOf = (unit: Unit) => `${phasesOf(part)!.phases.map((phase) => factorOn(unit, phase))}`;
    return firstAlike(part.root, part.units, factorsOf).map(remembering((i: number) => find(part.units[i]!)));
  }

  function effectOf(unit: Unit, part: System, whole: Outcome, wantsRise: boolean): UnitEffect {
    const { curve } = whole;
    if (curve instanceof MissionDiagrams) return curve.effectOf(unit, last, elapsed);
    const given = (type: UnitType) =>
      solve(
        systemOf(variantOf(part.root, unit, type), part),
        curve instanceof LimitError ? curve : undefined,
      );
    const perfect = given(sound(unit.component));
    const rise = wantsRise ? excess(given(onlyLiving(unit.component, FAILED)), perfect) : Number.NaN;
    return { ifWorking: perfect.unreliability, rise, gain: excess(whole, perfect) };
  }

  /** The effects on the whole, which is kept while all its parts are. */
  function effectsOn(parts: readonly System[], wantsRise: boolean) {
    const solved = parts.map((part) => solve(part));
    const gathered = solved.map(cumulativeHazardOf);
    const after = [0];
    for (const each of gathered.toReversed()) after.push(after.at(-1)! + each);
    const failure = -Math.expm1(-after.at(-1)!);
    if (wantsRise && isTooNoisy({ unreliability: failure, error: simulated.error }))
      throw new LimitError(
        `${simulated.reason}, and simulated missions are too seldom lost to tell the units apart`,
      );
    let before = 0;
    const effects = parts.flatMap((part, i) => {
      const { reliability: kept, unreliability: lost } = pointOf(before + after[parts.length - 1 - i]!, 0);
      before += gathered[i]!;
      return forUnits(part, (unit) => {
        const { ifWorking, rise, gain } = effectOf(unit, part, solved[i]!, wantsRise);
        return { rise: kept * rise, gain: kept * gain, ifWorking: lost + kept * ifWorking };
      });
    });
    return { curves: solved.map(({ curve }) => curve), effects, failure };
  }

  const parts = partsOf(system);
  const units = parts.flatMap((part) => part.units);
  const { curves, effects, failure } = effectsOn(parts, true);
  const owns = parts.flatMap((part) => forUnits(part, (unit) => solve(needing(unit, part)).unreliability));
  const method = simulated.reason
    ? `Approximate: some probabilities are simulated, because ${simulated.reason}. Their standard errors are up to ${simulated.error.toPrecision(2)}.`
    : `Computed, not simulated, with no rare-event approximation: ${describeCurves(curves as MissionCurve[])}.`;
  const isComputed = !simulated.reason;
  const span = withinMission(mission, time);
  const structural = effectsOn(
    parts.map((part) => evened(part, span)),
    false,
  ).effects.map(({ gain }) => 2 * gain);
  return {
    time,
    units,
    failure,
    parts: effects.map((effect, i) => ({
      ...effect,
      failure: owns[i]!,
      birnbaum: birnbaumOf(units[i]!, system, owns[i]!, effect),
      ifFailed: effect.ifWorking + effect.rise,
      inFailedCut: Number.NaN,
    })),
    structural,
    method,
    notes: [
      ...noteLateTimes(mission, [time]),
      BY_UNIT,
      IN_MISSIONS,
      ...(curves.every((curve) => curve instanceof MissionDiagrams) ? [] : [BY_DIFFERENCE]),
      ...(isComputed && simulated.reason ? ["The structural importance is simulated."] : []),
    ],
  };
}
