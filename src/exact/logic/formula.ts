// A structure as Boolean logic of failure, which is how a fault tree states it: an event is true when its part or
// gate has failed. Inputs and the root are literals. The parts are the first events.
import type { DependentGroup, Node, Unit } from "../../model/system.js";
import { type Sweep, sweepOf } from "../network/sweep.js";
import { eventOf } from "./literal.js";

/** What fails independently of everything else. */
export type IndependentPart = Unit | DependentGroup;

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
  const compounds: Exclude<Node, IndependentPart>[] = [];
  const literals = new Int32Array(top.id + 1).fill(-1);
  const visit = (node: Node): void => {
    if (literals[node.id]! >= 0) return;
    literals[node.id] = 2 * parts.length;
    if (node.kind === "vote" || node.kind === "not" || node.kind === "network") {
      for (const child of node.children) visit(child);
      compounds.push(node);
    } else parts.push(node);
  };
  visit(top);

  const gates: Formula["gates"] = parts.map(() => undefined);
  const add = (gate: Gate) => 2 * (gates.push(gate) - 1);
  for (const node of compounds) {
    const inputs = node.children.map((child) => literals[child.id]!);
    if (node.kind === "not") literals[node.id] = inputs[0]! ^ 1;
    else if (node.kind === "network") {
      const network = sweepOf(node);
      literals[node.id] = add({
        threshold: 0,
        inputs: network.links.map(({ edge }) => inputs[edge]!),
        network,
      });
    } else if (inputs.length === 1) literals[node.id] = inputs[0]!;
    else literals[node.id] = add({ threshold: inputs.length - node.k + 1, inputs });
  }
  return { parts, gates, root: literals[top.id]! };
}
