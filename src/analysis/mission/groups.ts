// Without repair, a dynamic block that shares nothing and feels no `hazardFactors` fails once and for all, whatever the
// phases need. To the diagrams of a mission it is then one more unit, whose life is the block's curve.
import { reachable } from "../../collections/reachable.js";
import { Lifetime } from "../../distributions/lifetime.js";
import type { MissionCurve } from "../../distributions/mission-curve.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import { cumulativeHazardOf, timeToCumulativeHazard } from "../../distributions/survival.js";
import { MissionDiagrams } from "../../exact/mission.js";
import type { Backend } from "../../kernels/backend.js";
import { isStressed } from "../../model/phases.js";
import { isUnit, mapNodes, systemOf } from "../../model/rewrite.js";
import { childrenOf, isDependentGroup, type Node, nodesUnder, type System } from "../../model/system.js";
import { systemCurve } from "../system-curve.js";

class CurveLife extends Lifetime {
  constructor(readonly curve: SolvedCurve) {
    super();
  }

  cumulativeHazard = (t: number) => cumulativeHazardOf(this.curve.at(t));
  hazard = (t: number) => this.curve.at(t).hazard;
  timeAt = (hazard: number) => timeToCumulativeHazard(this.curve, hazard);

  /** An integral of the hazard would miss a jump. */
  override hazardOver(age: number, duration: number): number {
    if (!this.curve.breakpoints.some((t) => t > age && t <= age + duration))
      return super.hazardOver(age, duration);
    return this.cumulativeHazard(age + duration) - this.cumulativeHazard(age);
  }
}

/** Undefined unless all its dynamic blocks are such. Throws a LimitError where one has no curve. */
export function overGroups(part: System, backend: Backend | undefined): MissionCurve | undefined {
  const { root } = part;
  if (root.kind !== "phases" || part.repairable || !part.coherent) return undefined;
  const outer = [
    ...reachable<Node>(root.children, (node) => (isDependentGroup(node) ? [] : childrenOf(node))),
  ];
  const groups = new Map(
    outer.filter(isDependentGroup).map((group) => [group as Node, [...nodesUnder(group)].filter(isUnit)]),
  );
  const members = [...groups.values()].flat();
  const isShared = members.length + outer.filter(isUnit).length > part.units.length;
  if (isShared || members.some((unit) => isStressed(unit, root))) return undefined;

  const lives: CurveLife[] = [];
  const asUnits = mapNodes(root, (node, original) => {
    const unit = groups.get(original)?.[0];
    if (!unit) return node;
    const life = lives[lives.push(new CurveLife(systemCurve(systemOf(original, part), backend))) - 1]!;
    return { ...unit, component: { ...unit.component, life, newLife: life } };
  });
  const diagrams = new MissionDiagrams(systemOf(asUnits, part), backend);
  return {
    at: (phase, elapsed) => diagrams.at(phase, elapsed),
    size: diagrams.size,
    accuracy: () => lives.reduce((sum, { curve }) => sum + curve.accuracy(), diagrams.accuracy()),
  };
}
