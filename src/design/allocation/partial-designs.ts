// The partial designs of one step of a sweep. Of those that use the same, only the most reliable is kept, which a
// hash finds at once. Under many limits few of the others are dominated, and finding them costs more than it saves,
// so after a filtering that removed little the next waits until there are several times as many.
import type { SearchBudget } from "./budget.js";
import { type Point, paretoSet } from "./pareto.js";

/** A filtering that keeps more than this share was not worth its cost. */
const POOR_YIELD = 0.7;
const POSTPONEMENT = 8;
/** Knuth's multiplier, 2³² over the golden ratio. */
const HASH_MULTIPLIER = 0x9e3779b1;

/** It fits a small integer, as the quickest keys of a Map do. */
function hashOfUses({ totals }: Point): number {
  let hash = 0;
  for (let axis = 1; axis < totals.length; axis++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ totals[axis]!, HASH_MULTIPLIER);
  return hash >> 2;
}

function useTheSame({ totals: a }: Point, { totals: b }: Point): boolean {
  for (let axis = 1; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

export class PartialDesigns<Design extends Point> {
  private designs: Design[] = [];
  private readonly places = new Map<number, number>();
  private filterFrom = 0;

  constructor(private readonly budget: SearchBudget) {}

  get size(): number {
    return this.designs.length;
  }

  add(design: Design): void {
    const { designs, places } = this;
    const hash = hashOfUses(design);
    const place = places.get(hash);
    if (place === undefined || !useTheSame(designs[place]!, design))
      places.set(hash, designs.push(design) - 1);
    else if (design.totals[0]! < designs[place]!.totals[0]!) designs[place] = design;
  }

  /** Hands over the designs, and starts anew. */
  take(): Design[] {
    const all = this.designs;
    this.designs = [];
    this.places.clear();
    if (all.length < this.filterFrom) return all;
    const kept = paretoSet(all, this.budget);
    if (kept.length > POOR_YIELD * all.length) this.filterFrom = POSTPONEMENT * all.length;
    return kept;
  }
}
