// The expected share of the demand that is not met. One pass from each root to its leaves gives it as a sum of positive
// terms, and one back gives its slope in the chance of each outcome of each part.
import type { Production } from "./compile.js";

/** A node, the first outcome of its variable and its children, by their places in one list of all of them. */
interface Step {
  readonly place: number;
  readonly first: number;
  readonly children: Int32Array;
}

/** The leaves of a module have the places of the outcomes of its variable. */
function layOut({ parts, modules }: Production) {
  const firstOf: number[] = [];
  const steps: Step[] = [];
  const roots: number[] = [];
  let size = 0;
  for (const { variable, outcomes } of parts) {
    firstOf[variable] = size;
    size += outcomes;
  }
  for (const { variable, branches, leaves } of modules) {
    roots.push(size);
    firstOf[variable] = size + branches.length;
    const places = new Map([...branches, ...leaves].map((node) => [node, size++]));
    for (const node of branches) {
      const children = Int32Array.from(node.children.map((child) => places.get(child)!));
      steps.push({ place: places.get(node)!, first: firstOf[node.variable]!, children });
    }
  }
  return { firstOf, steps, roots, size };
}

export function lossOf(production: Production, demand: number) {
  const { firstOf, steps, roots, size } = layOut(production);
  const [reach, losses] = [new Float64Array(size), new Float64Array(size)];
  const firsts = production.parts.map(({ variable }) => firstOf[variable]!);
  const given = production.parts.map(({ outcomes }, i) => losses.subarray(firsts[i], firsts[i]! + outcomes));
  const shortfalls = production.modules.at(-1)!.leaves.map(({ least }) => (demand - least.carried) / demand);
  const last = size - shortfalls.length;
  return {
    /** The number of edges in the diagrams. */
    size: steps.reduce((sum, { children }) => sum + children.length, 0),

    /** From the chances of the outcomes of each part. */
    mean(chances: readonly ArrayLike<number>[]): number {
      reach.fill(0);
      for (let i = 0; i < firsts.length; i++) reach.set(chances[i]!, firsts[i]);
      for (const root of roots) reach[root] = 1;
      for (const { place, first, children } of steps) {
        const chance = reach[place]!;
        if (chance === 0) continue;
        for (let i = 0; i < children.length; i++) reach[children[i]!]! += chance * reach[first + i]!;
      }
      return shortfalls.reduce((sum, shortfall, i) => sum + shortfall * reach[last + i]!, 0);
    },

    /**
     * By part and outcome: the last mean given that outcome, less an amount that is the same for all outcomes of the
     * part. The next call overwrites it.
     */
    given(): readonly Float64Array[] {
      losses.fill(0).set(shortfalls, last);
      for (let next = steps.length - 1; next >= 0; next--) {
        const { place, first, children } = steps[next]!;
        const chance = reach[place]!;
        let mean = 0;
        for (let i = 0; i < children.length; i++) {
          const loss = losses[children[i]!]!;
          mean += reach[first + i]! * loss;
          losses[first + i]! += chance * loss;
        }
        losses[place] = mean;
      }
      return given;
    },
  };
}
