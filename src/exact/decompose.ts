// Splits a structure into independent modules, and gives each the cheapest solver that fits it.
import type { Backend } from "../kernels/backend.js";
import type { Node } from "../model/system.js";
import { buildDiagram } from "./diagram/build.js";
import { circuitOf } from "./logic/circuit.js";
import { formulaOf, type IndependentPart, junctionOf, traverse } from "./logic/formula.js";
import { eventOf, substitute } from "./logic/literal.js";
import { findModules } from "./logic/modules.js";
import { simplify } from "./logic/simplify.js";
import { DiagramSolver } from "./solvers/diagram.js";
import { JunctionSolver } from "./solvers/junction.js";
import type { Wiring } from "./solvers/solver.js";
import { VoteSolver } from "./solvers/vote.js";

/** A vote whose diagram would have more nodes than this is faster by Fourier inversion. */
const MAX_VOTE_NODES = 2000;

export interface Module extends Wiring {
  readonly solver: JunctionSolver | VoteSolver | DiagramSolver;
}

/** The events are the parts and then the modules, each after its inputs. None is an input twice. */
export interface Decomposition {
  readonly parts: IndependentPart[];
  readonly modules: readonly Module[];
  /** The literal that is true when the system has failed. */
  readonly root: number;
}

/** Of all the decision diagrams among these. */
export function diagramNodesIn(modules: readonly Module[]): number {
  return modules.reduce((sum, { solver }) => sum + ("diagram" in solver ? solver.diagram.low.length : 0), 0);
}

export function decompose(top: Node, backend: Backend | undefined): Decomposition {
  const formula = formulaOf(top);
  const { parts, gates } = formula;
  simplify(formula);
  const tops = findModules(formula);
  const { events, uses } = traverse(formula);
  const isLeaf = (event: number) => event < parts.length || tops.has(event);

  const modules: Module[] = [];
  const outputs = new Map<number, number>();
  const renumber = (literal: number) =>
    substitute(literal, outputs.get(eventOf(literal)) ?? 2 * eventOf(literal));
  const junctions = { or: new JunctionSolver(0), and: new JunctionSolver(1) };
  const solve = (event: number): [Module["solver"], number[]] => {
    const gate = gates[event]!;
    const { threshold, inputs, network } = gate;
    if (!network && inputs.every((input) => isLeaf(eventOf(input)) && uses[eventOf(input)] === 1)) {
      const kind = junctionOf(gate);
      if (kind) return [junctions[kind], inputs];
      if (threshold * (inputs.length - threshold + 1) > MAX_VOTE_NODES)
        return [new VoteSolver(threshold), inputs];
    }
    const { diagram, variables } = buildDiagram(circuitOf(formula, event, isLeaf), backend);
    return [new DiagramSolver(diagram, backend), variables];
  };
  for (const event of events) {
    if (!tops.has(event)) continue;
    const [solver, inputs] = solve(event);
    const output = 2 * (parts.length + modules.length);
    modules.push({ solver, inputs: inputs.map(renumber), output });
    outputs.set(event, output);
  }
  return { parts, modules, root: renumber(formula.root) };
}
