// The most probable cut sets at one time. A set's probability is the product of its parts'.
import { ifPossible } from "../../errors.js";
import type { CutFamilies } from "../../exact/cuts/families.js";
import { mostProbable } from "../../exact/cuts/most-probable.js";
import { chancesOf, type Probability } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { jointAvailability } from "../../markov/importance.js";
import { crewsBind, type System, UNLIMITED_CREWS } from "../../model/system.js";
import { dependenceNote, type LifeOf, PartChances, tiedUnits } from "./part-chances.js";

/** A mean over a period can change the order, so it is taken for this many more sets than are wanted. */
const FURTHER_SETS = 100;

interface Request {
  readonly top: number;
  readonly time: number;
  readonly lifeOf: LifeOf;
  readonly backend: Backend | undefined;
}

/** Whether crews are all that ties the units, so that the probabilities are those with enough of them. */
export function ignoresCrews(system: System): boolean {
  const isFree = system.units.every(({ component }) => !component.spare && !component.idleWhileDown);
  return crewsBind(system) && !system.entangled && isFree;
}

const productOf = (set: readonly number[], points: readonly Probability[]) =>
  set.reduce((product, part) => product * points[part]!.unreliability, 1);

/** `fromParts` is the system's probability of failure as the parts give it, of which each set has its share. */
export function probableSets(given: System, structure: Structure, cuts: CutFamilies, request: Request) {
  const { top, time, lifeOf, backend } = request;
  const system = ignoresCrews(given) ? { ...given, crews: UNLIMITED_CREWS } : given;
  const failureOf = (points: readonly Probability[]) =>
    chancesOf(structure, (_, i) => points[i]!)[structure.root]!;
  const likeliest = (points: readonly Probability[], count: number) => {
    const failures = points.map(({ unreliability }) => unreliability);
    return mostProbable(cuts, failures, count).map((set) => ({ set, probability: productOf(set, points) }));
  };

  const isTied = tiedUnits(system, structure).size > 0;
  const joint = isTied && ifPossible(() => jointAvailability(system, time, matrixKernels(backend)));
  if (joint) {
    const points = structure.parts.map((part) => {
      const { failure } = joint.parts.get(part)!;
      return { reliability: 1 - failure, unreliability: failure };
    });
    const [fromParts, isApproximate] = [failureOf(points), points.length > 1];
    const notes = isApproximate ? [dependenceNote(fromParts, { value: joint.failure, error: 0 })] : [];
    return {
      sets: likeliest(points, top),
      fromParts,
      failureProbability: joint.failure,
      isApproximate,
      methods: [joint.method],
      notes,
    };
  }

  const chances = new PartChances(system, structure, time, lifeOf, backend);
  const { points } = chances;
  const sets = likeliest(points, chances.keepsPhases ? top + FURTHER_SETS : top);
  const work = sets.reduce((sum, { set }) => sum + set.length, 10 * points.length);
  const means = chances.meansOf(1 + sets.length, work, (now) => [
    failureOf(now),
    ...sets.map(({ set }) => productOf(set, now)),
  ]);
  if (means) {
    for (const [i, each] of sets.entries()) each.probability = means[1 + i]!;
    sets.sort((a, b) => b.probability - a.probability);
  }
  const fromParts = means?.[0] ?? failureOf(points);
  return { sets: sets.slice(0, top), fromParts, ...chances.conclusion(fromParts) };
}
