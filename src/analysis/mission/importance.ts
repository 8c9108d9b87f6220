// What each unit does to the risk of a mission: the mission is solved with the unit failed from the start and for good,
// and with the unit unable to fail. Only its own part of the mission need be solved again.
import { append, getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { Chance } from "../../distributions/chance.js";
import type { MissionCurve } from "../../distributions/mission-curve.js";
import { cumulativeHazardOf, pointOf } from "../../distributions/survival.js";
import { attempt, LimitError } from "../../errors.js";
import { MissionDiagrams, type UnitEffect } from "../../exact/mission.js";
import type { Backend } from "../../kernels/backend.js";
import { momentOf, noteLateTimes } from "../../model/phases.js";
import { mapNodes, systemOf } from "../../model/rewrite.js";
import { childrenOf, type Node, phasesOf, runsMembers, type System, type Unit } from "../../model/system.js";
import { estimateMission } from "../../simulation/mission.js";
import { onlyLiving } from "../parts/variants.js";
import { describeCurves } from "./analyze.js";
import { partsOf, solvePart } from "./parts.js";

/** A difference of two risks from chains that is less than this share of them is rounding. */
const ROUNDING = 1e-11;

/** A part that cannot be computed is simulated three times for each unit, with this share of the usual trials. */
const [MAX_SIMULATED_UNITS, TRIAL_SHARE] = [100, 0.2];

const MEANING =
  "In a mission, a measure compares a unit that is failed from the start, and for good, with one that has no failures " +
  "of its own. Its failure probability is that it has been down at least once. Fussell-Vesely is not defined.";
const BY_DIFFERENCE =
  "Some measures are differences of two risks, and have only the absolute accuracy of those.";

/** The part with a fixed probability of failure for each unit that is chosen. */
function deciding(part: System, isChosen: (unit: Unit) => boolean, unreliability: number): System {
  const life = new Chance(1 - unreliability, unreliability);
  const decide = (node: Node): Node =>
    node.kind === "unit" && isChosen(node) ? { ...node, component: onlyLiving(node.component, life) } : node;
  return systemOf(mapNodes(part.root, decide), part);
}

/** A mission that needs one unit alone. It keeps the rest of the part where that may bear on the unit's life. */
function needing(unit: Unit, part: System): System {
  const mission = phasesOf(part)!;
  const isAlone = part.root === mission && !part.nodes.some(runsMembers);
  const { component } = unit;
  const needsNoRepair = isAlone && !component.service && !component.tests;
  const own = needsNoRepair ? { ...unit, component: onlyLiving(component, component.life) } : unit;
  const series: Node = { kind: "vote", id: -1, path: [], k: 1, children: [own] };
  const needs = { ...mission, children: mission.children.map(() => series) };
  if (isAlone) return systemOf(needs, part);
  const { children, rules } = part.root.kind === "dependencies" ? part.root : { children: [], rules: [] };
  const all = [needs, ...children.slice(1), ...mission.children];
  return systemOf({ kind: "dependencies", id: -1, path: [], children: all, rules }, part);
}

/** For each unit, the first that has its life and factors and stands in the same votes, and so has the same effect. */
function modelsIn(part: System): Unit[] {
  const places = new Map<Node, (number | string)[]>();
  for (const node of part.nodes) {
    for (const [i, child] of childrenOf(node).entries())
      append(places, child, node.kind === "vote" ? node.id : `${node.id}.${i}`);
  }
  const { phases } = phasesOf(part)!;
  const first = new Map<string, Unit>();
  return part.units.map((unit) => {
    const key = [unit.component.name, places.get(unit), phases.map(({ factors }) => factors.get(unit.name))];
    return getOrMake(first, JSON.stringify(key), () => unit);
  });
}

export function missionEffects(system: System, asked: number | undefined, backend: Backend | undefined) {
  const mission = phasesOf(system)!;
  const time = asked ?? system.model.missionTime ?? mission.phases.at(-1)!.end;
  const [last, elapsed] = momentOf(mission, time);
  const gatheredIn = (curve: MissionCurve) =>
    mission.phases
      .slice(0, last + 1)
      .reduce(
        (sum, { duration }, i) => sum + cumulativeHazardOf(curve.at(i, i < last ? duration : elapsed)),
        0,
      );
  const simulated = { reason: "", error: 0 };
  /** The cumulative hazard of a part, and its curve unless it had to be simulated. */
  const solve = (part: System): { gathered: number; curve?: MissionCurve } => {
    const solved = attempt(() => {
      const curve = solvePart(part, backend);
      return { gathered: gatheredIn(curve), curve };
    });
    if (!(solved instanceof LimitError)) return solved;
    if (part.units.length > MAX_SIMULATED_UNITS)
      throw new LimitError(
        `${solved.reason}, and more than ${MAX_SIMULATED_UNITS} units would be simulated one by one`,
      );
    const { unreliability, standardError } = estimateMission(part, { times: [time], backend }, TRIAL_SHARE);
    simulated.reason ||= solved.reason;
    simulated.error = Math.max(simulated.error, standardError[0]!);
    return { gathered: -Math.log1p(-unreliability[0]!) };
  };
  const riskOf = (part: System) => -Math.expm1(-solve(part).gathered);
  const minus = (a: number, b: number) => (Math.abs(a - b) > ROUNDING * a ? a - b : 0);

  const effectsIn = (part: System, { gathered, curve }: ReturnType<typeof solve>): UnitEffect[] => {
    const risk = -Math.expm1(-gathered);
    const effectOf = remembering((unit: Unit): UnitEffect => {
      if (curve instanceof MissionDiagrams) return curve.effectOf(unit, last, elapsed);
      const [ifWorking, ifFailed] = [0, 1].map((q) => riskOf(deciding(part, (each) => each === unit, q)));
      return { ifWorking: ifWorking!, birnbaum: minus(ifFailed!, ifWorking!), gain: minus(risk, ifWorking!) };
    });
    return modelsIn(part).map(effectOf);
  };

  /** The effects on the whole, which is kept while all its parts are. */
  const effectsOn = (parts: readonly System[]) => {
    const solved = parts.map(solve);
    const gathered = solved.map((each) => each.gathered);
    const after = [0];
    for (const each of gathered.toReversed()) after.push(after.at(-1)! + each);
    let before = 0;
    const effects = parts.flatMap((part, i) => {
      const { reliability: kept, unreliability: lost } = pointOf(before + after[parts.length - 1 - i]!, 0);
      before += gathered[i]!;
      return effectsIn(part, solved[i]!).map(({ ifWorking, birnbaum, gain }) => ({
        birnbaum: kept * birnbaum,
        gain: kept * gain,
        ifWorking: lost + kept * ifWorking,
        ifFailed: lost + kept * (ifWorking + birnbaum),
        inFailedCut: Number.NaN,
      }));
    });
    return { curves: solved.flatMap(({ curve }) => curve ?? []), effects, failure: -Math.expm1(-before) };
  };

  const parts = partsOf(system);
  const { curves, effects, failure } = effectsOn(parts);
  const failures = parts.flatMap((part) =>
    modelsIn(part).map(remembering((unit) => riskOf(needing(unit, part)))),
  );
  const structural = effectsOn(parts.map((part) => deciding(part, () => true, 0.5))).effects;
  return {
    time,
    units: parts.flatMap(({ units }) => units),
    failure,
    parts: effects.map((effect, i) => ({ ...effect, failure: failures[i]! })),
    structural: structural.map(({ birnbaum }) => birnbaum),
    method: simulated.reason
      ? `Approximate: some probabilities are simulated, because ${simulated.reason}. Their standard errors are up to ${simulated.error.toPrecision(2)}.`
      : `Computed, not simulated, with no rare-event approximation: ${describeCurves(curves)}.`,
    notes: [
      ...noteLateTimes(mission, [time]),
      MEANING,
      ...(parts.length > curves.filter((curve) => curve instanceof MissionDiagrams).length
        ? [BY_DIFFERENCE]
        : []),
    ],
  };
}
