// The decision diagram of a circuit, built gate by gate from its leaves. Where the first order of the variables does
// not give a small diagram, several race: in each round the one that has come furthest may grow most.
import { LimitError } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { TableFull } from "../../kernels/diagram/node-table.js";
import { type Diagram, FALSE, TRUE } from "../../kernels/diagram/types.js";
import type { Circuit } from "../logic/circuit.js";
import { type Gate, junctionOf } from "../logic/formula.js";
import { eventOf, substitute } from "../logic/literal.js";
import { frontierDiagram } from "../network/frontier.js";
import { Bdd } from "./bdd.js";
import { ordersOf } from "./ordering.js";

/** For all attempts at one module together, with the nodes of every gate on the way. About 1 GB. */
const MAX_NODES = 32_000_000;
/** For fewer leaves, a WASM instance costs more than it saves. */
const MIN_WASM_LEAVES = 24;
const FIRST_ALLOWANCE = 10_000;
const NODES_PER_LEAF = 16;
const GROWTH_PER_ROUND = 1.5;
/** The allowance of an attempt that is behind, over the leader's. */
const RIVAL_SHARE = 1 / 8;

/** At least `threshold` of the inputs, which are sorted from the last variable to the first. */
function vote(bdd: Bdd, threshold: number, inputs: readonly number[]): number {
  const atLeast = new Int32Array(threshold + 1).fill(TRUE, 0, 1);
  for (const [done, input] of inputs.entries()) {
    const fewest = Math.max(1, threshold - (inputs.length - done - 1));
    for (let k = Math.min(done + 1, threshold); k >= fewest; k--) {
      atLeast[k] = bdd.choose(input, atLeast[k]!, atLeast[k - 1]!);
    }
  }
  return atLeast[threshold]!;
}

/** A monotone diagram, with each of its variables replaced by a function. */
function compose(bdd: Bdd, { low, high, bounds, root }: Diagram, inputs: readonly number[]): number {
  const results = new Int32Array(low.length).fill(TRUE, 1, 2);
  for (let v = inputs.length - 1, node = 2; v >= 0; v--) {
    for (; node < bounds[v]!; node++)
      results[node] = bdd.choose(inputs[v]!, results[low[node]!]!, results[high[node]!]!);
  }
  return results[root]!;
}

/** A build under one order of the variables, which can be stopped and taken up again. */
class Attempt {
  readonly bdd: Bdd;
  /** By event, as far as it has come. */
  readonly results: number[];
  /** The effort by the time that the last of those was finished. */
  spent = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly networks: ReadonlyMap<Gate, Diagram>,
    readonly order: readonly number[],
    backend: Backend | undefined,
  ) {
    this.bdd = new Bdd(order.length, backend);
    this.results = order.map(() => FALSE);
    for (const [variable, leaf] of order.entries())
      this.results[leaf] = this.bdd.table.branch(variable, FALSE, TRUE);
  }

  /** Whether it finishes within this many nodes. */
  advance(allowance: number): boolean {
    if (allowance <= this.bdd.table.effort) return false;
    this.bdd.table.maxEffort = Math.ceil(allowance);
    try {
      for (const gate of this.circuit.gates.slice(this.results.length - this.order.length)) {
        this.results.push(this.combine(gate));
        this.spent = this.bdd.table.effort;
      }
      return true;
    } catch (error) {
      if (error instanceof TableFull) return false;
      throw error;
    }
  }

  private combine(gate: Gate): number {
    const { bdd, results } = this;
    const inputs = gate.inputs.map((input) => substitute(input, results[eventOf(input)]!));
    if (gate.network) return compose(bdd, this.networks.get(gate)!, inputs);
    inputs.sort((f, g) => bdd.topVariable(g) - bdd.topVariable(f));
    const kind = junctionOf(gate);
    if (!kind) return vote(bdd, gate.threshold, inputs);
    return inputs.reduce((f, g) => (kind === "or" ? bdd.or(f, g) : bdd.table.and(f, g)));
  }
}

function race(
  circuit: Circuit,
  networks: ReadonlyMap<Gate, Diagram>,
  orders: Iterable<readonly number[]>,
  wanted: Backend | undefined,
  maxNodes = MAX_NODES,
): Attempt {
  const backend = circuit.leaves.length < MIN_WASM_LEAVES ? "js" : wanted;
  let allowance = FIRST_ALLOWANCE + NODES_PER_LEAF * circuit.leaves.length;
  for (const { low } of networks.values()) allowance += 2 * low.length;
  const attempts: Attempt[] = [];
  const room = () => attempts.reduce((left, { bdd }) => left - bdd.table.effort, maxNodes);
  const advance = (attempt: Attempt, nodes: number) =>
    attempt.advance(Math.min(nodes, attempt.bdd.table.effort + room()));

  for (const order of orders) {
    if (attempts.some((other) => other.order.every((leaf, i) => leaf === order[i]))) continue;
    attempts.push(new Attempt(circuit, networks, order, backend));
    if (advance(attempts.at(-1)!, allowance)) return attempts.at(-1)!;
  }
  while (room() > 0) {
    allowance *= attempts.length > 1 ? GROWTH_PER_ROUND : MAX_NODES;
    attempts.sort((a, b) => b.results.length - a.results.length || a.spent - b.spent);
    const winner = attempts.find((attempt, place) =>
      advance(attempt, place === 0 ? allowance : RIVAL_SHARE * allowance),
    );
    if (winner) return winner;
  }
  throw new LimitError(`the decision diagram passes the limit of ${maxNodes} nodes`);
}

function networksIn({ gates }: Circuit, backend: Backend | undefined): Map<Gate, Diagram> {
  const networks = new Map<Gate, Diagram>();
  for (const gate of gates) if (gate.network) networks.set(gate, frontierDiagram(gate.network, backend));
  return networks;
}

/** The diagram of each input of the top gate, all in the one of these orders of the leaves that wins. */
export function buildDiagrams(
  { leaves, gates }: Circuit,
  orders: Iterable<readonly number[]>,
  backend: Backend | undefined,
  maxNodes: number,
): { diagrams: Diagram[]; order: readonly number[]; effort: number } {
  const below = { leaves, gates: gates.slice(0, -1) };
  const { bdd, results, order } = race(below, networksIn(below, backend), orders, backend, maxNodes);
  const diagramOf = (input: number) => bdd.finish(substitute(input, results[eventOf(input)]!));
  return { diagrams: gates.at(-1)!.inputs.map(diagramOf), order, effort: bdd.table.effort };
}

/** `variables` gives the formula's literal for each variable of the diagram. */
export function buildDiagram(
  circuit: Circuit,
  backend: Backend | undefined,
): { diagram: Diagram; variables: number[] } {
  const { leaves, gates } = circuit;
  const networks = networksIn(circuit, backend);
  const top = gates.at(-1)!;
  if (top.network && gates.length === 1 && leaves.length === top.inputs.length) {
    return {
      diagram: networks.get(top)!,
      variables: top.inputs.map((input) => substitute(input, 2 * leaves[eventOf(input)]!)),
    };
  }
  const { bdd, results, order } = race(circuit, networks, ordersOf(circuit), backend);
  return { diagram: bdd.finish(results.at(-1)!), variables: order.map((leaf) => 2 * leaves[leaf]!) };
}
