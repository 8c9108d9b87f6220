// What a structure of independent parts carries, as decision diagrams over their outcomes. Nothing above the demand can
// matter, so every amount is cut off there. Members that share nothing become a module, which the rest sees as one
// variable. Taken two at a time, that is the universal generating function (Ushakov, 1986).
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import { connects } from "../../model/network.js";
import { carriesLeast, type Node, nodesUnder, type Vote } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { maximumFlow } from "../../numerics/max-flow.js";
import { type IndependentPart, isStatic } from "../logic/formula.js";
import { type Branch, Diagrams, isLeaf, type Output } from "./diagrams.js";

/** Of operands looked at: a second or two. */
const MAX_WORK = 1.5e6;
const TOO_LARGE = "the capacities of the units combine in too many ways";

export const NOTHING: Output = { working: 0, carried: 0 };

export interface Module {
  readonly variable: number;
  /** Its diagram, each node before its children. */
  readonly branches: readonly Branch[];
  /** The outcomes of the variable. */
  readonly leaves: readonly Branch[];
}

export interface Production {
  readonly parts: readonly { part: IndependentPart; variable: number; outcomes: number }[];
  /** Each after those that it reads. The last is the system. */
  readonly modules: readonly Module[];
}

/** Combines halves, so that no operand is walked more often than the logarithm of their number. */
function fold(members: readonly Branch[], pair: (a: Branch, b: Branch) => Branch): Branch {
  const half = members.length >> 1;
  return half === 0 ? members[0]! : pair(fold(members.slice(0, half), pair), fold(members.slice(half), pair));
}

function joinOf(node: Vote, demand: number): (a: Output, b: Output) => Output {
  if (carriesLeast(node))
    return (a, b) => ({ working: a.working & b.working, carried: Math.min(a.carried, b.carried) });
  return (a, b) => ({
    working: Math.min(a.working + b.working, node.k),
    carried: Math.min(a.carried + b.carried, demand),
  });
}

/** Tells whether a node, and all that is under it, is named once. */
function namedOnceUnder(top: Node): (node: Node) => boolean {
  const readers = new Map<Node, number>();
  for (const node of nodesUnder(top))
    for (const child of isStatic(node) ? node.children : [])
      readers.set(child, (readers.get(child) ?? 0) + 1);
  const isNamedOnce: (node: Node) => boolean = remembering(
    (node: Node) => readers.get(node) === 1 && (!isStatic(node) || node.children.every(isNamedOnce)),
  );
  return isNamedOnce;
}

/** Throws a LimitError where the diagrams grow too large. */
export function compileProduction(
  top: Node,
  demand: number,
  outcomesOf: (part: IndependentPart) => readonly Output[],
): Production {
  const diagrams = new Diagrams(new Budget(MAX_WORK, TOO_LARGE));
  const isNamedOnce = namedOnceUnder(top);
  const parts: Production["parts"][number][] = [];
  const modules: Module[] = [];

  function asModule(root: Branch): Branch {
    const nodes = [...reachable([root], ({ children }) => children)].sort((a, b) => b.id - a.id);
    const [variable, leaves] = [parts.length + modules.length, nodes.filter(isLeaf)];
    modules.push({ variable, leaves, branches: nodes.filter((node) => !isLeaf(node)) });
    return diagrams.branch(variable, leaves);
  }

  function vote(node: Vote, members: readonly Branch[]): Branch {
    const join = joinOf(node, demand);
    const own = members.filter((_, i) => isNamedOnce(node.children[i]!));
    const rest = members.filter((_, i) => !isNamedOnce(node.children[i]!));
    if (own.length > 0) rest.push(fold(own, (a, b) => asModule(diagrams.table(a, b, join))));
    const all = fold(rest, (a, b) => diagrams.combine([a, b], (outputs) => join(outputs[0]!, outputs[1]!)));
    if (carriesLeast(node) || node.k === 1) return all;
    return diagrams.combine([all], ([sum]) => (sum!.working < node.k ? NOTHING : { ...sum!, working: 1 }));
  }

  const diagramOf = remembering((node: Node): Branch => {
    if (!isStatic(node)) {
      const leaves = outcomesOf(node).map(({ working, carried }) =>
        diagrams.leaf({ working, carried: Math.min(carried, demand) }),
      );
      const variable = parts.length + modules.length;
      parts.push({ part: node, variable, outcomes: leaves.length });
      return diagrams.branch(variable, leaves);
    }
    const members = node.children.map(diagramOf);
    switch (node.kind) {
      case "vote":
        return vote(node, members);
      case "not":
        return diagrams.combine(members, ([one]) =>
          one!.working ? NOTHING : { working: 1, carried: demand },
        );
      case "network": {
        const flow = maximumFlow(node);
        const network = diagrams.combine(members, (edges) => ({
          working: Number(connects(node, (edge) => edges[edge]!.working > 0)),
          carried: flow((edge) => edges[edge]!.carried, demand),
        }));
        return node.children.every(isNamedOnce) ? asModule(network) : network;
      }
    }
  });
  asModule(diagramOf(top));
  return { parts, modules };
}
