// A system at one time, part by part: what importance and cut sets start from.

import { getOrMake } from "../collections/maps.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { type SurvivalCurve, timeToCumulativeHazard } from "../distributions/survival.js";
import type { Probability } from "../exact/sensitivity.js";
import type { IndependentPart, Structure } from "../exact/structure.js";
import type { Backend } from "../kernels/backend.js";
import { hasRepair, nameOf, nodesUnder, type System, UNLIMITED_CREWS, type Unit } from "../model/system.js";
import { type Level, levelOrLimit } from "./availability/source.js";
import { unitSource } from "./availability/unit.js";
import { groupCurve } from "./group-curve.js";
import { typicalLife } from "./lifetime.js";
import { checkNoLockstep } from "./lockstep.js";
import { availabilityAt } from "./repairable.js";

/** What the results for one time have in common. */
export interface ResultAtTime {
  /** Infinity is the long run. */
  time: number;
  /** Whether the probabilities are of having failed by that time or, with repair, of being down then. */
  basis: "reliability" | "availability";
  /** The system's. */
  failureProbability: number;
  method: string;
  notes: string[];
}

const NO_TIME = "No time was given, so";

/** Each part on its own, as if no unit ever waited for a crew. */
export class PartChances {
  private readonly curves = new Map<IndependentPart, SolvedCurve>();
  private readonly availabilityMethods: string[] = [];

  constructor(
    private readonly system: System,
    private readonly structure: Structure,
    private readonly backend: Backend | undefined,
  ) {}

  /** How the dependent groups have been solved. */
  get methods(): Set<string> {
    return new Set([
      ...this.availabilityMethods,
      ...Array.from(this.curves.values(), ({ method }) => method),
    ]);
  }

  /** In the order of the parts. The time Infinity is the long run. */
  at(time: number): Probability[] {
    checkNoLockstep(this.system);
    return this.structure.parts.map((part) => {
      if (!this.system.repairable) return this.curveOf(part).at(time);
      if (part.kind === "unit") {
        const { up, down } = this.levelOf(part, time);
        return { reliability: up, unreliability: down };
      }
      const units = [...nodesUnder(part)].filter((node): node is Unit => node.kind === "unit");
      const alone = {
        ...this.system,
        root: part,
        units,
        crews: UNLIMITED_CREWS,
        repairable: hasRepair(part),
      };
      const { availability, unavailability, method } = availabilityAt(alone, time, this.backend);
      this.availabilityMethods.push(method);
      return { reliability: availability, unreliability: unavailability };
    });
  }

  /** The time that was asked for, or else the one to use, with a note that says which. */
  chooseTime(asked: number | undefined): { time: number; notes: string[] } {
    const { system, structure } = this;
    const given = asked ?? system.model.missionTime;
    if (given !== undefined) return { time: given, notes: [] };
    if (system.repairable) return { time: Infinity, notes: [`${NO_TIME} this is the long run.`] };
    const typical = typicalLife(system);
    if (typical === undefined) return { time: 0, notes: [] };
    if (system.coherent && !system.entangled) {
      const curve = structure.curve((part) => this.curveOf(part));
      const time = timeToCumulativeHazard(curve, -Math.log(0.9), typical);
      if (time > 0 && time < Infinity) return { time, notes: [`${NO_TIME} this is the system's B10 life.`] };
    }
    return { time: typical, notes: [`${NO_TIME} this is the median life of one of the units.`] };
  }

  private levelOf(unit: Unit, time: number): Level {
    return levelOrLimit(unitSource(unit), time);
  }

  private curveOf(part: IndependentPart): SurvivalCurve {
    if (part.kind === "unit") return part.component.life;
    return getOrMake(this.curves, part, () => groupCurve(part, this.backend));
  }
}

/** A different name for each part. A unit keeps its own, and `a.1` is the first unit of `a` before anything else. */
export function namesOf(parts: readonly IndependentPart[]): string[] {
  const owners = new Map<string, IndependentPart>();
  for (const part of parts) {
    if (part.kind !== "unit") continue;
    if (!owners.has(part.name) || part.name !== part.component.name) owners.set(part.name, part);
  }
  return parts.map((part) => {
    let name = nameOf(part);
    for (let copy = 2; getOrMake(owners, name, () => part) !== part; copy++)
      name = `${nameOf(part)} #${copy}`;
    return name;
  });
}
