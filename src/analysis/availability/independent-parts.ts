// The parts of a structure, each with the source of its history.
import { likenessOf } from "../../behaviour/alike.js";
import { DYNAMIC_TREES, type NodeFor, supported } from "../../behaviour/support.js";
import { getOrMake, numberIn } from "../../collections/maps.js";
import { shapeOf } from "../../exact/modules/modules.js";
import { RenewalWork } from "../../exact/renewal/work.js";
import type { IndependentPart, Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import type { Crews, Unit, UnitType } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { groupSource } from "./group.js";
import type { Copies } from "./over-time.js";
import type { PartSource } from "./part.js";
import { SINGLE_UNIT, unitSource } from "./unit.js";

export const PARTS = {
  name: "the availability of independent parts",
  supports: [...DYNAMIC_TREES, ...SINGLE_UNIT.supports],
} as const;

export interface IndependentParts {
  readonly structure: Structure;
  /** Parts that are alike have one source, so that the structure counts them. */
  readonly sources: readonly (Copies & { readonly history: PartSource })[];
  /** The place of a part's source. */
  placeOf(part: IndependentPart): number;
  sourceOf(part: IndependentPart): PartSource;
}

export function independentParts(
  structure: Structure,
  crews: Crews,
  backend?: Backend,
  budget?: Budget,
): IndependentParts {
  const known = new Map<string, PartSource>();
  const work = new RenewalWork();
  const types = new Map<UnitType, number>();
  const typeOf = ({ component }: Unit) => `${numberIn(types, component)}`;
  const make = (part: NodeFor<typeof PARTS>): PartSource => {
    switch (part.kind) {
      case "unit":
        return getOrMake(known, likenessOf(part.component), () => unitSource(part, work));
      case "standby":
      case "loadSharing":
      case "failsInOrder":
      case "failsFirst":
      case "dependencies":
        // Its accounts go by the names of its components, so only copies of one block have one source.
        return getOrMake(known, shapeOf(part, typeOf), () => groupSource(part, crews, backend, budget));
    }
  };
  const numbers = new Map<PartSource, number>();
  const places = new Map(
    structure.parts.map((part) => [part, numberIn(numbers, make(supported(PARTS, part)))]),
  );
  const sources = Array.from(numbers.keys(), (history) => ({ history, count: 0 }));
  for (const place of places.values()) sources[place]!.count++;
  const placeOf = (part: IndependentPart) => places.get(part)!;
  return { structure, sources, placeOf, sourceOf: (part) => sources[placeOf(part)]!.history };
}
