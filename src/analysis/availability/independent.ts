// Where no unit ever waits for a crew, units and dependent groups fail and recover independently, and the system's
// availability is its structure function of theirs: no chain is needed, whatever the number of units. The failure
// frequency is the sum of each part's, weighted by the probability that the part is critical.

import { likenessOf } from "../../behaviour/alike.js";
import { type NodeFor, STATIC_BLOCKS, supported, supports } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import { once, remembering } from "../../collections/remembering.js";
import { FOREVER, type SurvivalCurve } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import { type Alternation, failureFrequency } from "../../exact/frequency.js";
import { compileStructure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { failureRates, frozenAt } from "../../markov/chain.js";
import { NO_DECAY, slower } from "../../markov/spectrum/eigenvalues.js";
import { dot } from "../../markov/vectors.js";
import {
  crewsBind,
  type DependentGroup,
  hasRepair,
  type Node,
  type System,
  UNLIMITED_CREWS,
} from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { groupCurve } from "../group-curve.js";
import { occupancy } from "./occupancy.js";
import {
  type AvailabilitySource,
  chainSource,
  type Level,
  levelOf,
  levelOrLimit,
  type PartSource,
} from "./source.js";
import { unitSource } from "./unit.js";

const PARTS = {
  name: "the availability of independent parts",
  supports: ["standby", "loadSharing", "repair"],
} as const;
const STRUCTURE = { ...PARTS, supports: [...STATIC_BLOCKS, ...PARTS.supports] } as const;

/** Whether no unit ever waits for a crew, and each group keeps its units to itself. */
export function hasIndependentParts(system: System): boolean {
  return !crewsBind(system) && !system.entangled && supports(STRUCTURE, system.root);
}

function repairedGroupSource(source: AvailabilitySource): PartSource {
  const { chain, transient } = source.markov!;
  // A recovery is a failure of the chain with up and down swapped.
  const swapped = { ...chain, down: chain.down.map((flag) => 1 - flag) };
  return {
    ...source,
    recoveriesAt: (t) => dot(transient.probabilitiesAt(t), failureRates(frozenAt(swapped, t))),
  };
}

function groupSource(part: DependentGroup, backend: Backend | undefined, budget?: Budget): PartSource {
  const chain = once(() =>
    chainSource(buildChain({ root: part, crews: UNLIMITED_CREWS }), matrixKernels(backend), false, budget),
  );
  if (hasRepair(part)) return repairedGroupSource(chain());
  const curve = groupCurve(part, backend);
  return {
    levelAt: (t) => levelOf(curve.at(t)),
    limit: () => ({ ...levelOf(curve.at(FOREVER)), flow: 0 }),
    recoveriesAt: () => 0,
    decay: () => chain().decay(),
    breakpoints: curve.breakpoints,
    accuracy: () => curve.accuracy(),
    method: () => curve.method,
  };
}

/** The structure takes a part's frequency as a density, and the long run as the time Infinity. */
function asCurve(source: PartSource): SurvivalCurve {
  return {
    at(t) {
      const { up, down, flow } = levelOrLimit(source, t);
      return { reliability: up, unreliability: down, hazard: up > 0 ? flow / up : 0 };
    },
    breakpoints: source.breakpoints,
  };
}

/** In the long run a part recovers as often as it fails. */
function alternationOf(source: PartSource, t: number): Alternation {
  const { up, down, flow } = levelOrLimit(source, t);
  const recoveries = t === Infinity ? flow : source.recoveriesAt(t);
  return { reliability: up, unreliability: down, failures: flow, recoveries };
}

/** One source for all units that are alike, so that the structure counts them. */
function partSources(
  parts: readonly Node[],
  backend: Backend | undefined,
  budget?: Budget,
): Map<Node, PartSource> {
  const known = new Map<string, PartSource>();
  const sourceOf = (part: NodeFor<typeof PARTS>): PartSource => {
    switch (part.kind) {
      case "unit":
        return getOrMake(known, likenessOf(part.component), () => unitSource(part));
      case "standby":
      case "loadSharing":
        return groupSource(part, backend, budget);
    }
  };
  return new Map(parts.map((part) => [part, sourceOf(supported(PARTS, part))]));
}

/** For a system that `hasIndependentParts`. */
export function independentSource(
  system: System,
  backend: Backend | undefined,
  budget?: Budget,
): AvailabilitySource {
  const structure = compileStructure(system.root, backend);
  const sourceOf = partSources(structure.parts, backend, budget);
  const curves = new Map([...new Set(sourceOf.values())].map((source) => [source, asCurve(source)]));
  const sources = [...curves.keys()];
  const curve = structure.curve((part) => curves.get(sourceOf.get(part)!)!);
  const netLevelAt = (t: number) => levelOf(curve.at(t));
  let isTooLarge = false;
  /** With `not`, the curve's hazard nets failures against recoveries. */
  const levelAt = (t: number): Level => {
    const level = netLevelAt(t);
    if (system.coherent) return level;
    const alternationAt = remembering((source: PartSource) => alternationOf(source, t));
    const alternations = structure.parts.map((part) => alternationAt(sourceOf.get(part)!));
    const flow = isTooLarge ? undefined : ifPossible(() => failureFrequency(structure, alternations));
    isTooLarge = flow === undefined;
    return { ...level, flow: flow ?? Number.NaN };
  };
  const methodsOfParts = () =>
    [...new Set(sources.map((source) => source.method()))].filter(Boolean).slice(0, 3);
  return {
    levelAt,
    timesUntil: occupancy(netLevelAt, curve.breakpoints, system.units),
    limit: once(() => ({ ...levelAt(Infinity), method: "the long run of each part" })),
    decay: () => sources.reduce((slowest, source) => slower(slowest, source.decay()), NO_DECAY),
    method: () => [structure.method, ...methodsOfParts()].join("; "),
    accuracy: () => sources.reduce((worst, source) => Math.max(worst, source.accuracy()), 1e-9),
    breakpoints: curve.breakpoints,
  };
}
