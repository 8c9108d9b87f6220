// For each part of a coherent structure, the probability that some minimal cut set that holds it has failed.
// Modules are independent, so this is a product along the way from the root. Within a module, the union of the sets
// that hold an input is turned into a decision diagram of its own, which gives its probability exactly.

import type { Backend } from "../../kernels/backend.js";
import { TableFull } from "../../kernels/diagram/node-table.js";
import { FALSE, TRUE } from "../../kernels/diagram/types.js";
import type { Decomposition, Module } from "../decompose.js";
import { Bdd } from "../diagram/bdd.js";
import { variablesOf } from "../diagram/nodes.js";
import { eventOf } from "../logic/literal.js";
import type { Chances } from "../solvers/solver.js";
import type { Choice, CutFamilies, Listing } from "./families.js";

/** For all inputs of one module together: nodes of the unions' diagrams, and visits to nodes of the cut sets'. */
const MAX_NODES = 12_000_000;
const MAX_VISITS = 1e9;
/** For a smaller diagram of cut sets, a WASM instance costs more than it saves. */
const MIN_WASM_NODES = 200;

/** For each event, the chance that the others of some set that holds it are all true. NaN past the limits. */
function completions({ events, sets }: Listing, chances: Chances, backend: Backend | undefined): number[] {
  const { low, high, bounds, root } = sets;
  if (events.length * low.length > MAX_VISITS) return events.map(() => Number.NaN);
  const variables = variablesOf(sets);
  const bdd = new Bdd(events.length, low.length < MIN_WASM_NODES ? "js" : backend);
  bdd.table.maxEffort = MAX_NODES;
  const unite = (unions: Int32Array, first: number): void => {
    for (let node = first; node < low.length; node++) {
      const without = unions[low[node]!]!;
      unions[node] = bdd.table.branch(variables[node]!, without, bdd.or(without, unions[high[node]!]!));
    }
  };
  const found: number[] = [];
  try {
    const all = new Int32Array(low.length).fill(TRUE, 1, 2);
    unite(all, 2);
    const shared = bdd.table.effort;
    const holding = new Int32Array(low.length);
    for (const v of events.keys()) {
      holding.fill(FALSE, bounds[v]);
      for (let node = bounds[v + 1]!; node < bounds[v]!; node++) holding[node] = all[high[node]!]!;
      unite(holding, bounds[v]!);
      found.push(holding[root]!);
      // Later variables cost more, so there is no use in going on once the pace so far would pass the limit.
      if ((bdd.table.effort - shared) / (v + 1) > MAX_NODES / events.length) throw new TableFull();
    }
  } catch (error) {
    if (!(error instanceof TableFull)) throw error;
    return events.map(() => Number.NaN);
  }
  const chanceOf = bdd.chances(events.map((event) => [chances[2 * event + 1]!, chances[2 * event]!]));
  return found.map((union) => chanceOf[union]!);
}

/** The same for a vote, where it is the chance that at least k − 1 of the others are true. */
function choiceCompletions({ events }: Choice, module: Module, chances: Chances): number[] {
  const { solver, inputs, output } = module;
  const slopes = new Float64Array(inputs.length);
  solver.differentiate(module, chances, slopes);
  const slopeOf = new Map(inputs.map((input, i) => [eventOf(input), slopes[i]!]));
  return events.map((event) => chances[output]! + chances[2 * event + 1]! * slopeOf.get(event)!);
}

/** By part; NaN for those under a module that passes the limits. `chances` are as `chancesOf` has just left them. */
export function failedCutChances(
  { modules }: Decomposition,
  cuts: CutFamilies,
  chances: Chances,
  backend: Backend | undefined,
): Float64Array {
  const completed = new Float64Array(cuts.partCount + modules.length);
  if (cuts.root !== undefined) completed[cuts.root] = 1;
  for (let i = modules.length - 1; i >= 0; i--) {
    const [module, family] = [modules[i]!, cuts.families[i]!];
    const above = completed[eventOf(module.output)]!;
    if (above === 0) continue;
    const within =
      "size" in family ? choiceCompletions(family, module, chances) : completions(family, chances, backend);
    for (const [j, event] of family.events.entries()) completed[event] = above * within[j]!;
  }
  return completed.subarray(0, cuts.partCount).map((chance, part) => chance * chances[2 * part]!);
}

/** The parts that are in some failed minimal cut set, in one state of a coherent structure. */
export function inFailedCuts(
  { partCount, families, root }: CutFamilies,
  isFailed: (part: number) => boolean,
): number[] {
  const failed = Array.from({ length: partCount }, (_, part) => isFailed(part));
  const members = families.map((family) => {
    const found =
      "size" in family ? family.events.filter((event) => failed[event]) : inFailedSets(family, failed);
    failed.push("size" in family ? found.length >= family.size : found.length > 0);
    return found;
  });
  const events = root !== undefined && failed[root] ? [root] : [];
  for (const event of events) for (const member of members[event - partCount] ?? []) events.push(member);
  return events.filter((event) => event < partCount);
}

function inFailedSets({ events, sets }: Listing, failed: readonly boolean[]): number[] {
  const { low, high, root } = sets;
  const variables = variablesOf(sets);
  const holdsFailedSet = new Uint8Array(low.length).fill(1, 1, 2);
  const leadsOn = (node: number) => failed[events[variables[node]!]!]! && holdsFailedSet[high[node]!] === 1;
  for (let node = 2; node < low.length; node++)
    holdsFailedSet[node] = holdsFailedSet[low[node]!]! | Number(leadsOn(node));
  const reached = new Uint8Array(low.length).fill(1, root, root + 1);
  const found = new Set<number>();
  for (let node = root; node > 1; node--) {
    if (!reached[node]) continue;
    reached[low[node]!] = 1;
    if (!leadsOn(node)) continue;
    reached[high[node]!] = 1;
    found.add(events[variables[node]!]!);
  }
  return [...found];
}
