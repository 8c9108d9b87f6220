// Where no unit ever waits for a crew, units and dependent groups fail and recover independently, and the system's
// availability is its structure function of theirs: no chain is needed, whatever the number of units. The failure
// frequency is the sum of each part's, weighted by the probability that the part is critical.
import { getOrMake } from "../../collections/maps.js";
import { once, remembering } from "../../collections/remembering.js";
import { FOREVER, type SurvivalCurve, type SurvivalPoint } from "../../distributions/survival.js";
import { ifPossible, LimitError } from "../../errors.js";
import { type Alternation, failureFrequency } from "../../exact/frequency.js";
import { compileStructure, type IndependentPart } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { buildChain } from "../../markov/build/explore.js";
import { failureRates, frozenAt } from "../../markov/chain.js";
import { NO_DECAY, slower } from "../../markov/spectrum/eigenvalues.js";
import { dot } from "../../markov/vectors.js";
import { hasRepair, type System, type UnitType } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { groupCurve } from "../group-curve.js";
import { checkMemoryless } from "./exponential.js";
import { occupancy } from "./occupancy.js";
import { type AvailabilitySource, chainSource, type Level } from "./source.js";

type PartSource = Pick<AvailabilitySource, "levelAt" | "decay" | "breakpoints" | "accuracy" | "method"> & {
  limit(): Level;
  /** The frequency with which the part comes back up. */
  recoveriesAt(t: number): number;
};

/** From the means alone, which holds for any distributions. */
function steadyLevel({ life, newLife, repair }: UnitType): Level {
  const { reliability, unreliability } = life.at(FOREVER);
  if (!repair) return { up: reliability, down: unreliability, flow: 0 };
  const [upTime, downTime] = [newLife.mean(), repair.mean()];
  if (upTime < Infinity && upTime + downTime > 0) {
    const flow = 1 / (upTime + downTime);
    return { up: upTime * flow, down: 1 / (1 + upTime / downTime), flow };
  }
  if (upTime === Infinity && (downTime < Infinity || unreliability === 0)) return { up: 1, down: 0, flow: 0 };
  throw new LimitError("a unit's mean life and mean repair time are both infinite, or both 0");
}

/** A unit that never waits for a crew, at a time or, for Infinity, in the long run. */
export function unitLevel(type: UnitType, t: number): Level {
  if (t === Infinity) return steadyLevel(type);
  if (!type.repair) return levelOf(type.life.at(t));
  checkMemoryless(type);
  const [failing, mending] = [type.life.constantRate!, type.repair.constantRate!];
  const total = failing + mending;
  if (failing === 0) return { up: 1, down: 0, flow: 0 };
  const up = (mending + failing * Math.exp(-total * t)) / total;
  return { up, down: (failing / total) * -Math.expm1(-total * t), flow: up * failing };
}

function levelOf({ reliability: up, unreliability: down, hazard }: SurvivalPoint): Level {
  return { up, down, flow: up > 0 ? up * hazard : 0 };
}

function unitSource(type: UnitType): PartSource {
  const { life, repair } = type;
  return {
    levelAt: (t) => unitLevel(type, t),
    limit: () => steadyLevel(type),
    recoveriesAt: (t) => (repair ? unitLevel(type, t).down * repair.constantRate! : 0),
    decay() {
      if (life.timeless || life.constantRate === 0) return NO_DECAY;
      if (life.constantRate === undefined) throw new LimitError("its rates go on changing with age");
      return { rate: life.constantRate + (repair?.constantRate ?? 0), error: 0 };
    },
    breakpoints: life.breakpoints,
    accuracy: () => 0,
    method: () => "",
  };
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

function partSource(part: IndependentPart, backend: Backend | undefined, budget?: Budget): PartSource {
  if (part.kind === "unit") return unitSource(part.component);
  const chain = once(() =>
    chainSource(buildChain({ root: part, crews: Infinity }), matrixKernels(backend), false, budget),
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
      const { up, down, flow } = t === Infinity ? source.limit() : source.levelAt(t);
      return { reliability: up, unreliability: down, hazard: up > 0 ? flow / up : 0 };
    },
    breakpoints: source.breakpoints,
  };
}

/** In the long run a part recovers as often as it fails. */
function alternationOf(source: PartSource, t: number): Alternation {
  const { up, down, flow } = t === Infinity ? source.limit() : source.levelAt(t);
  const recoveries = t === Infinity ? flow : source.recoveriesAt(t);
  return { reliability: up, unreliability: down, failures: flow, recoveries };
}

/** One source for all units with the same distributions, so that the structure counts them as alike. */
function partSources(
  parts: readonly IndependentPart[],
  backend: Backend | undefined,
  budget?: Budget,
): Map<IndependentPart, PartSource> {
  const known = new Map<unknown, Map<unknown, PartSource>>();
  return new Map(
    parts.map((part) => {
      const [life, repair] = part.kind === "unit" ? [part.component.life, part.component.repair] : [part];
      const byRepair = getOrMake(known, life, () => new Map());
      return [part, getOrMake(byRepair, repair, () => partSource(part, backend, budget))];
    }),
  );
}

/** For a system whose crews do not bind and whose groups keep their units to themselves. */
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
