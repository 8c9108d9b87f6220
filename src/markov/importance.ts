// What each part means to a system whose parts depend on each other: the structure is evaluated in every state of
// the chain with that part's state overridden, and averaged over the chain's distribution.

import { reachable } from "../collections/reachable.js";
import { remembering } from "../collections/remembering.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import { childrenOf, isDependentGroup, type Node, type System } from "../model/system.js";
import { Budget } from "../numerics/budget.js";
import { type BuiltChain, buildChain } from "./build/explore.js";
import type { Family } from "./build/families.js";
import { gateValue } from "./build/values.js";
import { solveChain } from "./solved-chain.js";

export interface PartAvailability {
  /** The probability that the part is down. */
  failure: number;
  /** The probability that the system is down, with the part's state overridden to up, and to down. */
  ifWorking: number;
  ifFailed: number;
  /** `ifFailed` − `ifWorking`, without cancellation in a system free of `not`. */
  birnbaum: number;
  /** The probability that the part is down and the system is down, but would be up if the part were. */
  downAndCritical: number;
  /** The probability that the system is down and `Blame` names the part. */
  inFailedCut: number;
}

export interface JointAvailability {
  /** The probability that the system is down. */
  readonly failure: number;
  /** For each unit outside dependent groups, and each outermost group. */
  readonly parts: ReadonlyMap<Node, PartAvailability>;
  readonly method: string;
}

/** Names the parts that have a hand in a failure, given which are down. */
export type Blame = (isDown: (part: Node) => boolean) => Iterable<Node>;

const isLeaf = (node: Node) =>
  node.kind === "unit" || (isDependentGroup(node) && node.kind !== "dependencies");

/** Of `dependencies`, only the system under them is a block. */
const blocksUnder = (node: Node) =>
  isLeaf(node) ? [] : childrenOf(node).slice(0, node.kind === "dependencies" ? 1 : undefined);

/** Adds one state's share to the tally of each part. Any one of a part's like units is failed as often as another. */
function tallyState(
  values: Int32Array,
  share: number,
  blocks: readonly Family[],
  root: Family,
  tallies: Map<Family, PartAvailability>,
) {
  const down = Number(values[root.index] === 0);
  const downWith = (part: Family, change: number): number => {
    const changed = values.slice();
    changed[part.index]! += change;
    for (const block of blocks) changed[block.index] = gateValue(block, changed);
    return Number(changed[root.index] === 0);
  };
  for (const [part, tally] of tallies) {
    const count = part.alike.length;
    const working = (share * values[part.index]!) / count;
    const failed = (share * (count - values[part.index]!)) / count;
    const ifMended = failed > 0 ? downWith(part, 1) : 0;
    const ifBroken = working > 0 ? downWith(part, -1) : 0;
    tally.failure += failed;
    tally.ifWorking += working * down + failed * ifMended;
    tally.ifFailed += working * ifBroken + failed * down;
    tally.birnbaum += working * (ifBroken - down) + failed * (down - ifMended);
    tally.downAndCritical += failed * down * (1 - ifMended);
  }
}

function tallyParts(
  built: BuiltChain,
  root: Node,
  source: Int32Array,
  probabilities: Float64Array,
  blame?: Blame,
) {
  const { space } = built;
  const familyOf = new Map([...space.familyOf].map(([{ node }, family]) => [node, family]));
  const nodes = [...reachable([root], blocksUnder)];
  const blocks = [...new Set(nodes.filter((node) => !isLeaf(node)).map((node) => familyOf.get(node)!))].sort(
    (a, b) => a.index - b.index,
  );
  const leaves = nodes.filter(isLeaf);
  const zero = { failure: 0, ifWorking: 0, ifFailed: 0, birnbaum: 0, downAndCritical: 0, inFailedCut: 0 };
  const tallies = new Map(leaves.map((node) => [familyOf.get(node)!, { ...zero }]));
  // Of like units, the first are taken to be the ones that work.
  const places = new Map(
    [...tallies.keys()].flatMap(({ alike }) => alike.map(({ node }, place) => [node, place] as const)),
  );
  const budget = new Budget(1e9, "the Markov chain has too many states and parts to rank them");
  budget.require(source.length * tallies.size * (space.all.length + 20));
  source.forEach((state, i) => {
    const values = built.valuesOf(state);
    tallyState(values, probabilities[i]!, blocks, familyOf.get(root)!, tallies);
    if (!blame || values[familyOf.get(root)!.index] !== 0) return;
    for (const node of blame((leaf) => places.get(leaf)! >= values[familyOf.get(leaf)!.index]!)) {
      const part = familyOf.get(node)!;
      tallies.get(part)!.inFailedCut += probabilities[i]! / part.alike.length;
    }
  });
  const meanOver = remembering((orbit: readonly Family[]) => {
    const mean = { ...zero };
    for (const key of Object.keys(zero) as (keyof PartAvailability)[])
      for (const part of orbit) mean[key] += tallies.get(part)![key] / orbit.length;
    return mean;
  });
  return new Map(leaves.map((node) => [node, meanOver(built.orbits[familyOf.get(node)!.index]!)]));
}

/** At a time, or in the long run for Infinity. Throws a LimitError if there is no chain, or it is too large. */
export function jointAvailability(
  { root, crews }: System,
  t: number,
  kernels: MatrixKernels,
  blame?: Blame,
): JointAvailability {
  const built = buildChain({ root, crews, tells: "parts" });
  const solved = solveChain(built, kernels, true);
  const { transient } = solved;
  const { down, chain, probabilities } =
    t === Infinity
      ? solved.limit()
      : { ...transient.momentAt(t), chain: solved.chain, probabilities: transient.probabilitiesAt(t) };
  const parts = tallyParts(built, root, chain.source, probabilities, blame);
  return { failure: down, parts, method: solved.curve.method };
}
