// What each part does to the probability of system failure: from the structure where the parts are independent,
// and from the Markov chain where they share crews or units.
import { conditionalsOf } from "../../exact/conditional.js";
import type { CutFamilies } from "../../exact/cuts/families.js";
import { failedCutChances, inFailedCuts } from "../../exact/cuts/fussell-vesely.js";
import { diagramNodesIn } from "../../exact/decompose.js";
import { chancesOf, type Probability, sensitivityOf } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";
import type { Backend } from "../../kernels/backend.js";
import { matrixKernels } from "../../kernels/matrix.js";
import { jointAvailability, type PartAvailability } from "../../markov/importance.js";
import type { Node, System } from "../../model/system.js";
import type { Overlap } from "../parts/overlap.js";
import type { PartChances } from "../parts/part-chances.js";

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

function independentEffects(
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

const FIELDS = ["failure", "birnbaum", "gain", "ifWorking", "ifFailed", "inFailedCut"] as const;
/** What a part or a node of a diagram costs, as `PartChances.meansOf` counts. */
const EFFECT_WORK = 10;

/** Each is a probability, so its mean over a period is the long-run value where calendars keep the parts in step. */
export function effectsOfParts(
  structure: Structure,
  chances: PartChances,
  cuts: CutFamilies | undefined,
  backend: Backend | undefined,
): Effects {
  const plain = independentEffects(structure, chances.points, cuts, backend);
  const size = 1 + FIELDS.length * plain.parts.length;
  const nodes = diagramNodesIn(structure.modules);
  const work = EFFECT_WORK * (size + nodes * (cuts ? plain.parts.length : 1));
  const means = chances.meansOf(size, work, (points) => {
    const { failure, parts } = independentEffects(structure, points, cuts, backend);
    return [failure, ...parts.flatMap((part) => FIELDS.map((field) => part[field] || 0))];
  });
  if (!means) return plain;
  const parts = plain.parts.map((part, i) => {
    const mean = { ...part };
    for (const [j, field] of FIELDS.entries())
      if (!Number.isNaN(part[field])) mean[field] = means[1 + FIELDS.length * i + j]!;
    return mean;
  });
  return {
    failure: means[0]!,
    parts,
    method: `${plain.method}; the mean over the common period of the calendars`,
  };
}

/** Birnbaum's measure rests on the other parts alone, so it stays, unless it would be less than the gain. */
export function withOverlap(effects: Effects, { failure, factor, parts: overlapping }: Overlap): Effects {
  const parts = effects.parts.map((part, i) => {
    const raised = (value: number) =>
      overlapping.has(i) ? Math.min(factor * value, part.failure, failure) : value;
    const gain = part.ifWorking === 0 ? failure : raised(part.gain);
    const isSingle = part.ifFailed > 1 - 1e-12;
    const ifFailed = isSingle ? 1 : Math.min(failure - gain + Math.max(part.birnbaum, gain), 1);
    const ifWorking = failure - gain;
    const inFailedCut = Math.max(raised(part.inFailedCut), gain);
    return {
      ...part,
      gain,
      ifWorking,
      ifFailed,
      birnbaum: Math.min(Math.max(part.birnbaum, gain), 1 - ifWorking),
      inFailedCut,
    };
  });
  return { ...effects, failure, parts };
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
