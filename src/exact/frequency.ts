// How often a structure of independent parts fails, where `not` lets a repair fail it too. No two parts change at
// once, so the frequency is the sum, over each change of each part, of its own frequency times the chance that it
// turns the system from working to failed. Every term is positive.
import { getOrMake } from "../collections/maps.js";
import { type Diagram, FALSE, TRUE } from "../kernels/diagram/types.js";
import { Budget } from "../numerics/budget.js";
import type { Decomposition, Module } from "./decompose.js";
import { variablesOf } from "./diagram/nodes.js";
import { chancesOf, type Probability } from "./sensitivity.js";
import { DiagramSolver } from "./solvers/diagram.js";
import type { Chances } from "./solvers/solver.js";

/** Of the moves between nodes that are followed in all diagrams: a few seconds. */
const MAX_MOVES = 10_000_000;
export const NO_FREQUENCY =
  "the model has `not`, and its decision diagram is too large for a failure frequency";

/** A part at one time, with the numbers of its failures and recoveries in a unit of time. */
export interface Alternation extends Probability {
  readonly failures: number;
  readonly recoveries: number;
}

/** By literal, how often it becomes true. */
type Frequencies = Float64Array;

/** A change of a variable moves from one child of a node to the other. Both are followed down to the constants. */
function passDiagram(
  diagram: Diagram,
  { inputs, output }: Module,
  chances: Chances,
  frequencies: Frequencies,
  budget: Budget,
): void {
  const { low, high, bounds, root } = diagram;
  const size = low.length;
  const variables = variablesOf(diagram);
  const reach = new Float64Array(size).fill(1, root, root + 1);
  /** By variable, the frequency of each move between two nodes that is still to be split on it. */
  const waiting = new Map<number, Map<number, number>>();
  const move = (from: number, to: number, frequency: number): void => {
    if (from === to || frequency === 0) return;
    budget.spend(1);
    const moves = getOrMake(waiting, Math.min(variables[from]!, variables[to]!), () => new Map());
    moves.set(from * size + to, (moves.get(from * size + to) ?? 0) + frequency);
  };
  for (const [v, input] of inputs.entries()) {
    const sides = [
      { literal: input, taken: high, other: low },
      { literal: input ^ 1, taken: low, other: high },
    ];
    for (const { literal, taken, other } of sides) {
      for (let node = bounds[v + 1]!; node < bounds[v]!; node++) {
        reach[taken[node]!]! += reach[node]! * chances[literal]!;
        move(other[node]!, taken[node]!, reach[node]! * frequencies[literal]!);
      }
      const follow = (node: number) => (variables[node] === v ? taken[node]! : node);
      for (const [pair, frequency] of waiting.get(v) ?? []) {
        move(follow(Math.floor(pair / size)), follow(pair % size), frequency * chances[literal]!);
      }
    }
    waiting.delete(v);
  }
  const arrived = waiting.get(inputs.length);
  frequencies[output] = arrived?.get(FALSE * size + TRUE) ?? 0;
  frequencies[output ^ 1] = arrived?.get(TRUE * size + FALSE) ?? 0;
}

/** `alternations` are in the order of the parts. Throws a LimitError where a diagram is too large. */
export function failureFrequency(structure: Decomposition, alternations: readonly Alternation[]): number {
  const chances = chancesOf(structure, (_, i) => alternations[i]!);
  const frequencies = new Float64Array(chances.length);
  for (const [i, { failures, recoveries }] of alternations.entries()) {
    frequencies[2 * i] = failures;
    frequencies[2 * i + 1] = recoveries;
  }
  const slopes = new Float64Array(chances.length / 2);
  const budget = new Budget(MAX_MOVES, NO_FREQUENCY);
  for (const module of structure.modules) {
    const { solver, inputs, output } = module;
    if (solver instanceof DiagramSolver) {
      passDiagram(solver.diagram, module, chances, frequencies, budget);
      continue;
    }
    // A junction or a vote moves only in the direction of its inputs.
    solver.differentiate(module, chances, slopes);
    for (const [i, input] of inputs.entries()) {
      frequencies[output]! += slopes[i]! * frequencies[input]!;
      frequencies[output ^ 1]! += slopes[i]! * frequencies[input ^ 1]!;
    }
  }
  return frequencies[structure.root]!;
}
