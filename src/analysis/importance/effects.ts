// What each part does to the probability of system failure: from the structure where the parts are independent,
// and from the Markov chain where they share crews or units.
import { conditionalsOf } from "../../exact/conditional.js";
import type { CutFamilies } from "../../exact/cuts/families.js";
import { failedCutChances, inFailedCuts } from "../../exact/cuts/fussell-vesely.js";
import { chancesOf, type Probability, sensitivityOf } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { jointAvailability, type PartAvailability } from "../../markov/importance.js";
import type { Node, System } from "../../model/system.js";

/** Without repair, to be down is to have failed. `inFailedCut` is NaN where it is not known. */
export interface Effect extends Readonly<Omit<PartAvailability, "downAndCritical">> {
  /** How far the system's probability of failure falls if the part cannot fail. */
  readonly gain: number;
}

export interface Effects {
  readonly failure: number;
  /** In the order of the structure's parts. */
  readonly parts: readonly Effect[];
  readonly method: string;
}

export function independentEffects(
  structure: Structure,
  points: readonly Probability[],
  cuts: CutFamilies | undefined,
  backend: Backend | undefined,
): Effects {
  const chances = chancesOf(structure, (_, i) => points[i]!);
  const { unreliability, birnbaum } = sensitivityOf(structure, chances);
  const inFailedCut = cuts && failedCutChances(structure, cuts, chances, backend);
  const given = conditionalsOf(structure, chances, birnbaum);
  const parts = points.map((point, i) => ({
    failure: point.unreliability,
    birnbaum: birnbaum[i]!,
    gain: birnbaum[i]! * point.unreliability,
    ifWorking: given[2 * i + 1]!,
    ifFailed: given[2 * i]!,
    inFailedCut: inFailedCut?.[i] ?? Number.NaN,
  }));
  return { failure: unreliability, parts, method: structure.method };
}

export function dependentEffects(
  system: System,
  { parts }: Structure,
  time: number,
  cuts: CutFamilies | undefined,
  backend: Backend | undefined,
): Effects {
  const blamed =
    cuts &&
    ((isDown: (node: Node) => boolean) => inFailedCuts(cuts, (i) => isDown(parts[i]!)).map((i) => parts[i]!));
  const joint = jointAvailability(system, time, matrixKernels(backend), blamed);
  const effects = parts.map((part) => {
    const effect = joint.parts.get(part)!;
    const gain = system.coherent ? effect.downAndCritical : joint.failure - effect.ifWorking;
    return { ...effect, gain, inFailedCut: cuts ? effect.inFailedCut : Number.NaN };
  });
  return { ...joint, parts: effects };
}
