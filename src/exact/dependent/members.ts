// The members of a group as tabulated lives. A member that is a block runs and waits as a whole, so it is one life,
// provided that all its units age at one pace while it waits.
import { getOrMake } from "../../collections/maps.js";
import { Fixed } from "../../distributions/fixed.js";
import { Lifetime } from "../../distributions/lifetime.js";
import type { SolvedCurve } from "../../distributions/solved-curve.js";
import {
  cumulativeHazardOf,
  FOREVER,
  type SurvivalCurve,
  type SurvivalPoint,
  timeToCumulativeHazard,
} from "../../distributions/survival.js";
import type { Node } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import type { DynamicBlock } from "../logic/formula.js";
import { compileStructure, type IndependentPart } from "../structure.js";
import { samplerOf, withKinksFound } from "./lives.js";
import { type Instant, logAtInstant } from "./tabulated/instant.js";
import { LifeTable, TabulatedCurve } from "./tabulated/life-table.js";
import type { Atom } from "./tabulated/measure.js";
import type { Peak } from "./tabulated/piece.js";

/** A few seconds of work. */
const MAX_EVALUATIONS = 40_000_000;

function logDensityOf(life: Lifetime, t: number): number {
  const cumulative = life.cumulativeHazard(t);
  return cumulative < 1e5 ? Math.log(life.hazard(t)) - cumulative : -Infinity;
}

export function logDensityAt({ reliability, hazard }: SurvivalPoint): number {
  return reliability > 0 && hazard > 0 && hazard < Infinity
    ? Math.log(hazard) + Math.log(reliability)
    : -Infinity;
}

/** The peaks of a curve's density if they are known, and else the middle of its fall. */
export function peaksOf(curve: SurvivalCurve): readonly Peak[] {
  if (curve instanceof TabulatedCurve) return curve.life.peaks;
  const [start, end] = [cumulativeHazardOf(curve.at(0)), cumulativeHazardOf(curve.at(FOREVER))];
  if (!(end > start)) return [];
  const time = timeToCumulativeHazard(curve, start + Math.min(1, (end - start) / 2));
  return [{ time, spread: Math.min(time, 1 / curve.at(time).hazard || time) }];
}

function jumpOf(curve: SurvivalCurve, time: number): Atom {
  const after = curve.at(time);
  if (time === 0) return { time, mass: after.unreliability };
  const before = curve.at(time * (1 - Number.EPSILON));
  const early = after.unreliability < 0.5;
  return {
    time,
    mass: early ? after.unreliability - before.unreliability : before.reliability - after.reliability,
  };
}

function jumpTimesOf(curve: SurvivalCurve): readonly number[] {
  if (curve instanceof Fixed) return curve.breakpoints;
  if (curve instanceof TabulatedCurve) return curve.life.atoms.map(({ time }) => time);
  return curve instanceof Lifetime ? [] : curve.breakpoints;
}

export class Members {
  /** For one group, in evaluations of an integrand. */
  readonly budget = new Budget(
    MAX_EVALUATIONS,
    `it has too many members, or too many kinks in their lives, to integrate in ${MAX_EVALUATIONS} evaluations`,
  ).atPace(300);
  private readonly lives = new Map<SurvivalCurve, LifeTable>();

  constructor(private readonly solveGroup: (group: DynamicBlock) => SolvedCurve) {}

  /** The curve of a node that runs from time 0, with the curves of its parts and the sum of their errors. */
  curveOf(node: Node): { curve: SurvivalCurve; parts: SurvivalCurve[]; error: () => number } {
    const structure = compileStructure(node);
    const groups: SolvedCurve[] = [];
    const lives = new Map<Lifetime, Lifetime>();
    const solve = (part: IndependentPart): SurvivalCurve => {
      if (part.kind !== "unit") return groups[groups.push(this.solveGroup(part)) - 1]!;
      return getOrMake(lives, part.component.life, withKinksFound);
    };
    const curves = new Map(structure.parts.map((part) => [part, solve(part)]));
    return {
      curve: structure.curve((part) => curves.get(part)!),
      parts: [...lives.values(), ...groups],
      error: () => groups.reduce((sum, group) => sum + group.accuracy(), 0),
    };
  }

  lifeOf(node: Node): LifeTable {
    if (node.kind !== "unit") {
      const { curve, parts, error } = this.curveOf(node);
      return curve instanceof TabulatedCurve ? curve.life : this.tabulated(curve, parts, error);
    }
    const { life } = node.component;
    return getOrMake(this.lives, life, () => this.tabulated(withKinksFound(life), [life], () => 0));
  }

  private tabulated(curve: SurvivalCurve, parts: readonly SurvivalCurve[], error: () => number): LifeTable {
    const jumps = new Set([0, ...parts.flatMap(jumpTimesOf)]);
    const measure = {
      logDensity:
        curve instanceof Lifetime
          ? samplerOf(curve, logDensityOf)
          : (at: Instant) => logAtInstant((t) => logDensityAt(curve.at(t)), at),
      atoms: [...jumps].map((time) => jumpOf(curve, time)),
      breakpoints: curve.breakpoints,
      peaks: (parts.length > 1 ? [curve, ...parts] : [curve]).flatMap(peaksOf),
      get error() {
        return error();
      },
    };
    return LifeTable.of(measure, this.budget, curve.at(FOREVER).reliability);
  }
}
