// What a structure of independent parts carries, as a decision diagram over their outcomes. Nothing above the demand
// can matter, so every amount is cut off there.
import { remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import { connects } from "../../model/network.js";
import { carriesLeast, type Node, type Vote } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { maximumFlow } from "../../numerics/max-flow.js";
import { type IndependentPart, isStatic } from "../logic/formula.js";
import { type Branch, Diagrams, type Output } from "./diagrams.js";

/** Of operands looked at: a second or two. */
const MAX_WORK = 1.5e6;
/** The diagram is built by recursion, one level for each part. */
const MAX_PARTS = 2000;
const TOO_LARGE = "the parts' capacities combine in too many ways";

export interface Production {
  readonly parts: readonly IndependentPart[];
  readonly root: Branch;
}

/** Combines halves, so that no operand is walked more often than the logarithm of their number. */
function fold(members: readonly Branch[], pair: (a: Branch, b: Branch) => Branch): Branch {
  const half = members.length >> 1;
  return half === 0 ? members[0]! : pair(fold(members.slice(0, half), pair), fold(members.slice(half), pair));
}

function vote(node: Vote, members: readonly Branch[], demand: number, diagrams: Diagrams): Branch {
  const foldWith = (join: (a: Output, b: Output) => Output) =>
    fold(members, (a, b) => diagrams.combine([a, b], (outputs) => join(outputs[0]!, outputs[1]!)));
  if (carriesLeast(node)) {
    return foldWith((a, b) => ({ working: a.working & b.working, carried: Math.min(a.carried, b.carried) }));
  }
  const sum = foldWith((a, b) => ({
    working: Math.min(a.working + b.working, node.k),
    carried: Math.min(a.carried + b.carried, demand),
  }));
  if (node.k === 1) return sum;
  return diagrams.combine([sum], ([all]) => (all!.working < node.k ? NOTHING : { ...all!, working: 1 }));
}

export const NOTHING: Output = { working: 0, carried: 0 };

/** Throws a LimitError where the diagram grows too large. */
export function compileProduction(
  top: Node,
  demand: number,
  outcomesOf: (part: IndependentPart) => readonly Output[],
): Production {
  const diagrams = new Diagrams(new Budget(MAX_WORK, TOO_LARGE));
  const parts: IndependentPart[] = [];
  const diagramOf = remembering((node: Node): Branch => {
    if (!isStatic(node)) {
      if (parts.length === MAX_PARTS) throw new LimitError(`production takes at most ${MAX_PARTS} parts`);
      const leafOf = ({ working, carried }: Output) =>
        diagrams.leaf({ working, carried: Math.min(carried, demand) });
      return diagrams.branch(parts.push(node) - 1, outcomesOf(node).map(leafOf));
    }
    const members = node.children.map(diagramOf);
    switch (node.kind) {
      case "vote":
        return vote(node, members, demand, diagrams);
      case "not":
        return diagrams.combine(members, ([one]) =>
          one!.working ? NOTHING : { working: 1, carried: demand },
        );
      case "network": {
        const flow = maximumFlow(node);
        return diagrams.combine(members, (edges) => ({
          working: Number(connects(node, (edge) => edges[edge]!.working > 0)),
          carried: flow((edge) => edges[edge]!.carried, demand),
        }));
      }
    }
  });
  return { root: diagramOf(top), parts };
}
