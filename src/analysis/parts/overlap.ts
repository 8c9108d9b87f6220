// Parts that wait for the same crews or spare parts, or keep in step, are down together more often than their own
// probabilities say. The system's own probability shows by how much, and one factor spreads that over the redundant parts.
import type { Probability } from "../../exact/sensitivity.js";
import { chancesOf, sensitivityOf } from "../../exact/sensitivity.js";
import type { IndependentPart, Structure } from "../../exact/structure.js";
import { type Node, nodesUnder, type System } from "../../model/system.js";
import type { Estimate } from "../simulated/watch.js";

export interface Overlap {
  /** The system's probability of failure. */
  readonly failure: number;
  /** By which the product of the parts' probabilities falls short, where several of `parts` are down together. */
  readonly factor: number;
  /** The positions of the tied parts that do not fail the system alone. */
  readonly parts: ReadonlySet<number>;
}

/** The standard errors by which the system's probability must pass what the parts make of it. */
const SIGNIFICANT = 3;

/** Undefined unless the product falls short beyond doubt. The error of `whole` is that of the comparison. */
export function overlapOf(
  system: System,
  structure: Structure,
  tied: ReadonlySet<Node>,
  points: readonly Probability[],
  fromParts: number,
  whole: Estimate,
): Overlap | undefined {
  if (!system.coherent || system.entangled) return undefined;
  const given = (pointOf: (i: number) => Probability) =>
    sensitivityOf(
      structure,
      chancesOf(structure, (_, i) => pointOf(i)),
    );
  const working = { reliability: 1, unreliability: 0 };
  const { birnbaum } = given(() => working);
  const isSingle = (i: number) => birnbaum[i]! > 0.5;
  const parts = new Set(structure.parts.flatMap((part, i) => (!isSingle(i) && isTied(part, tied) ? i : [])));
  const theirs = fromParts - given((i) => (parts.has(i) ? working : points[i]!)).unreliability;
  // The other failures are at their most if no single point of failure is ever down at the same time as another.
  const singles = points.reduce((sum, { unreliability }, i) => sum + (isSingle(i) ? unreliability : 0), 0);
  const others = singles + given((i) => (parts.has(i) || isSingle(i) ? working : points[i]!)).unreliability;
  const excess = whole.value - others - theirs;
  if (parts.size < 2 || !(theirs > 0 && excess > SIGNIFICANT * whole.error + 1e-6 * whole.value))
    return undefined;
  return { failure: whole.value, factor: 1 + excess / theirs, parts };
}

export const isTied = (part: IndependentPart, tied: ReadonlySet<Node>) =>
  tied.size > 0 && [...nodesUnder(part)].some((node) => tied.has(node));

/** What to say where parts depend on each other. */
export function dependenceNote(fromParts: number, whole: Estimate | undefined, overlap?: Overlap): string {
  const start = "The parts depend on each other, but are combined as if they did not";
  if (!whole?.value)
    return `${start}. Simulation could not tell how far that is out: where parts wait for each other, the figures may be many times too low.`;
  const own = whole.value.toPrecision(3) + (whole.error > 0 ? ` ± ${whole.error.toPrecision(1)}` : "");
  const compared = `the system's probability ${fromParts.toPrecision(3)}, where it is ${own}`;
  return overlap
    ? `Taken as independent, the parts would make ${compared}. So redundant parts that depend on each other are taken to be down together ${overlap.factor.toPrecision(3)} times as often. That gives the right total, but the true factor differs from one set of parts to another.`
    : `${start}. That makes ${compared}: the other figures rest on the first, and may be out by as much.`;
}
