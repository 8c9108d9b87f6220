import { chancesOf, type Probability, sensitivityOf } from "../../exact/sensitivity.js";
import type { Structure } from "../../exact/structure.js";

/**
 * The relative error that those of the parts can cause in the lesser of the system's two probabilities, to first order.
 * A cut set of k parts has k times their error. Each is relative to the lesser of the part's own probabilities.
 */
export function combinedError(
  structure: Structure,
  points: readonly Probability[],
  errorOf: (part: number) => number,
): number {
  const lesser = ({ reliability, unreliability }: Probability) => Math.min(reliability, unreliability);
  const whole = sensitivityOf(
    structure,
    chancesOf(structure, (_, i) => points[i]!),
  );
  const sum = points.reduce(
    (all, point, i) => all + Math.abs(whole.birnbaum[i]!) * lesser(point) * errorOf(i),
    0,
  );
  return lesser(whole) > 0 ? sum / lesser(whole) : 0;
}
