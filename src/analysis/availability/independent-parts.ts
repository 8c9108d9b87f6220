// The parts of a structure, each with the source of its history.
import { likenessOf } from "../../behaviour/alike.js";
import { type NodeFor, supported } from "../../behaviour/support.js";
import { getOrMake, numberIn } from "../../collections/maps.js";
import { RenewalWork } from "../../exact/renewal/work.js";
import type { IndependentPart, Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import type { Budget } from "../../numerics/budget.js";
import { groupSource } from "./group.js";
import type { Copies } from "./over-time.js";
import type { PartSource } from "./part.js";
import { SINGLE_UNIT, unitSource } from "./unit.js";

export const PARTS = {
  name: "the availability of independent parts",
  supports: ["standby", "loadSharing", ...SINGLE_UNIT.supports],
} as const;

export interface IndependentParts {
  readonly structure: Structure;
  /** Units that are alike have one source, so that the structure counts them. */
  readonly sources: readonly (Copies & { readonly history: PartSource })[];
  /** The place of a part's source. */
  placeOf(part: IndependentPart): number;
  sourceOf(part: IndependentPart): PartSource;
}

export function independentParts(structure: Structure, backend?: Backend, budget?: Budget): IndependentParts {
  const known = new Map<string, PartSource>();
  const work = new RenewalWork();
  const make = (part: NodeFor<typeof PARTS>): PartSource => {
    switch (part.kind) {
      case "unit":
        return getOrMake(known, likenessOf(part.component), () => unitSource(part, work));
      case "standby":
      case "loadSharing":
        return groupSource(part, backend, budget);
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
