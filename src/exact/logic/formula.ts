// A structure as Boolean logic of failure, which is how a fault tree states it: an event is true when its part or
// gate has failed. Inputs and the root are literals. The parts are the first events.
import { STATIC_BLOCKS } from "../../behaviour/support.js";
import type { Node, Unit } from "../../model/system.js";
import { type Sweep, sweepOf } from "../network/sweep.js";
import { eventOf } from "./literal.js";

/** A Boolean function of the present states of its children. */
type StaticBlock = Extract<Node, { kind: (typeof STATIC_BLOCKS)[number] }>;

/** Any other block. The formula does not look into it. */
export type DynamicBlock = Exclude<Node, Unit | StaticBlock>;

/** A basic event of the formula. It is independent of the others unless it has a unit in common with one. */
export type IndependentPart = Unit | DynamicBlock;

export const isStatic = (node: Node): node is StaticBlock =>
  (STATIC_BLOCKS as readonly string[]).includes(node.kind);

export interface Gate {
  /** It fails once this many inputs have: 1 is OR, and all of them AND. 0 for a network. */
  threshold: number;
  inputs: number[];
  /** If present, input i is the failure of link i, and the gate fails when the terminals are cut apart. */
  readonly network?: Sweep;
}

export interface Formula {
  readonly parts: IndependentPart[];
  /** By event: undefined for a part. */
  readonly gates: (Gate | undefined)[];
  root: number;
}

export type Junction = "or" | "and";

export function junctionOf({ threshold, inputs, network }: Gate): Junction | undefined {
  if (network) return undefined;
  return threshold === 1 ? "or" : threshold === inputs.length ? "and" : undefined;
}

export function junction(kind: Junction, inputs: number[]): Gate {
  return { threshold: kind === "or" ? 1 : inputs.length, inputs };
}

/** The literal of a new OR or AND gate, or the input itself where there is only one. */
export function addJunction({ gates }: Formula, kind: Junction, inputs: number[]): number {
  return inputs.length === 1 ? inputs[0]! : 2 * (gates.push(junction(kind, inputs)) - 1);
}

/** The events under the root, each once and after its inputs, and how many gate inputs each event is. */
export function traverse({ gates, root }: Formula): { events: number[]; uses: Int32Array } {
  const events: number[] = [];
  const uses = new Int32Array(gates.length);
  const visit = (event: number): void => {
    const gate = gates[event];
    if (gate) for (const input of gate.inputs) if (uses[eventOf(input)]!++ === 0) visit(eventOf(input));
    events.push(event);
  };
  visit(eventOf(root));
  return { events, uses };
}

export function formulaOf(top: Node): Formula {
  const parts: IndependentPart[] = [];
  const compounds: StaticBlock[] = [];
  // It can grow, as the top of a rewritten graph need not have the highest id.
  const literals = Array<number>(top.id + 1).fill(-1);
  const visit = (node: Node): void => {
    if (literals[node.id]! >= 0) return;
    literals[node.id] = 2 * parts.length;
    if (isStatic(node)) {
      for (const child of node.children) visit(child);
      compounds.push(node);
    } else parts.push(node);
  };
  visit(top);

  const gates: Formula["gates"] = parts.map(() => undefined);
  const add = (gate: Gate) => 2 * (gates.push(gate) - 1);
  const literalOf = (node: StaticBlock, inputs: number[]): number => {
    switch (node.kind) {
      case "vote":
        return inputs.length === 1 ? inputs[0]! : add({ threshold: inputs.length - node.k + 1, inputs });
      case "not":
        return inputs[0]! ^ 1;
      case "network": {
        const network = sweepOf(node);
        return add({ threshold: 0, inputs: network.links.map(({ edge }) => inputs[edge]!), network });
      }
    }
  };
  for (const node of compounds) {
    const inputs = node.children.map((child) => literals[child.id]!);
    literals[node.id] = literalOf(node, inputs);
  }
  return { parts, gates, root: literals[top.id]! };
}
