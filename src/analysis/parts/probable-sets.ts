// The most probable cut sets at one time. A set's probability is the product of its parts'.
import { ifPossible } from "../../errors.js";
import type { CutFamilies } from "../../exact/cuts/families.js";
import { mostProbable } from "../../exact/cuts/most-probable.js";
import { isModular } from "../../exact/modules/modules.js";
import { chancesOf, type Probability } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { jointAvailability } from "../../markov/importance.js";
import { crewsBind, type System, UNLIMITED_CREWS } from "../../model/system.js";
import { dependenceNote, type Overlap, overlapOf } from "./overlap.js";
import { type LifeOf, PartChances, tiedUnits } from "./part-chances.js";

/** A mean over a period or an overlap can change the order, so this many more sets are looked at than are wanted. */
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
  return crewsBind(system) && !system.entangled && !isModular(system) && isFree;
}

const productOf = (set: readonly number[], points: readonly Probability[]) =>
  set.reduce((product, part) => product * points[part]!.unreliability, 1);

type Sets = { set: readonly number[]; probability: number }[];

/** The first so many, once those that hold several overlapping parts have been raised. None passes its least likely part. */
function firstOf(
  sets: Sets,
  top: number,
  points: readonly Probability[],
  overlap: Overlap | undefined,
): Sets {
  const raised = sets.map(({ set, probability }) => {
    if (!overlap || set.filter((part) => overlap.parts.has(part)).length < 2) return { set, probability };
    const most = set.reduce((least, part) => Math.min(least, points[part]!.unreliability), overlap.failure);
    return { set, probability: Math.min(overlap.factor * probability, most) };
  });
  return (overlap ? raised.sort((a, b) => b.probability - a.probability) : raised).slice(0, top);
}

/** Each set has its share of `fromParts`: the system's probability of failure on which the sets' own rest. */
export function probableSets(given: System, structure: Structure, cuts: CutFamilies, request: Request) {
  const { top, time, lifeOf, backend } = request;
  const system = ignoresCrews(given) ? { ...given, crews: UNLIMITED_CREWS } : given;
  const failureOf = (points: readonly Probability[]) =>
    chancesOf(structure, (_, i) => points[i]!)[structure.root]!;
  const likeliest = (points: readonly Probability[], count: number) => {
    const failures = points.map(({ unreliability }) => unreliability);
    return mostProbable(cuts, failures, count).map((set) => ({ set, probability: productOf(set, points) }));
  };

  const tied = tiedUnits(system, structure);
  const joint = tied.size > 0 && ifPossible(() => jointAvailability(system, time, matrixKernels(backend)));
  if (joint) {
    const points = structure.parts.map((part) => {
      const { failure } = joint.parts.get(part)!;
      return { reliability: 1 - failure, unreliability: failure };
    });
    const [fromParts, isApproximate] = [failureOf(points), points.length > 1];
    const whole = { value: joint.failure, error: 0 };
    const overlap = overlapOf(system, structure, tied, points, fromParts, whole);
    const notes = isApproximate ? [dependenceNote(fromParts, whole, overlap)] : [];
    return {
      sets: firstOf(likeliest(points, top + FURTHER_SETS), top, points, overlap),
      fromParts: overlap?.failure ?? fromParts,
      failureProbability: joint.failure,
      isApproximate,
      methods: [joint.method],
      notes,
    };
  }

  const chances = new PartChances(system, structure, time, lifeOf, backend);
  const { points } = chances;
  const sets = likeliest(points, chances.keepsPhases || tied.size > 0 ? top + FURTHER_SETS : top);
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
  const { overlap, ...conclusion } = chances.conclusion(fromParts);
  return {
    sets: firstOf(sets, top, points, overlap),
    fromParts: overlap?.failure ?? fromParts,
    ...conclusion,
  };
}
