// Any function of independent inputs, by its decision diagram. One pass upwards gives the chances of true and of
// false at every node as sums of positive terms. One pass downwards gives all slopes: a variable's is the sum, over
// its nodes, of the chance to get there times the difference between the two children. Where that subtraction loses
// digits that matter, the two children are followed down together until their difference is safe to take.
import { getOrMake } from "../../collections/maps.js";
import { once } from "../../collections/remembering.js";
import type { Backend } from "../../kernels/backend.js";
import type { Diagram, DiagramPasses } from "../../kernels/diagram/types.js";
import { diagramPasses } from "../../kernels/diagram.js";
import { variablesOf } from "../diagram/nodes.js";
import type { Chances, Solver, Wiring } from "./solver.js";

/** A difference that is less than this share of its terms has lost too many digits to give 1e-9 after it. */
const CANCELLATION = 1e-4;
/** A difference whose terms are less than this many times the whole sum is safe to take, whatever it cancels. */
const HARMLESS = 4;
const SMALL = 32;

const isSafe = (sums: Float64Array, v: number) => Math.abs(sums[2 * v]!) >= CANCELLATION * sums[2 * v + 1]!;

function areCertain(inputs: readonly number[], chances: Chances): boolean {
  for (const input of inputs) if (chances[input] !== 0 && chances[input ^ 1] !== 0) return false;
  return true;
}

export class DiagramSolver implements Solver {
  private madePasses: DiagramPasses | undefined;
  private hasAscended = false;
  private readonly variables = once(() => variablesOf(this.diagram));

  constructor(
    readonly diagram: Diagram,
    private readonly backend: Backend | undefined,
  ) {}

  evaluate({ inputs, output }: Wiring, chances: Chances): void {
    this.hasAscended = false;
    if (areCertain(inputs, chances)) {
      chances[output] = this.certainOutcome(inputs, chances);
      chances[output ^ 1] = 1 - chances[output];
      return;
    }
    const { values } = this.ascend(inputs, chances);
    const { root } = this.diagram;
    const smaller = values[2 * root]! < 0.5 ? 0 : 1;
    chances[output ^ smaller] = values[2 * root + smaller]!;
    chances[output ^ smaller ^ 1] = 1 - values[2 * root + smaller]!;
  }

  /** The chance of the output or of its complement alone, which is half the work. With WASM, the lanes do this. */
  chanceOf(outcome: number, { inputs }: Wiring, chances: Chances): number {
    const { low, high, bounds, root } = this.diagram;
    const { weights } = this.passes();
    weights[0] = outcome & 1;
    weights[1] = 1 - (outcome & 1);
    for (let v = inputs.length - 1, node = 2; v >= 0; v--) {
      const yes = chances[inputs[v]!]!;
      const no = chances[inputs[v]! ^ 1]!;
      for (const end = bounds[v]!; node < end; node++)
        weights[node] = no * weights[low[node]!]! + yes * weights[high[node]!]!;
    }
    return weights[root]!;
  }

  differentiate({ inputs }: Wiring, chances: Chances, slopes: Float64Array, rates?: Float64Array): void {
    const passes = this.hasAscended ? this.passes() : this.ascend(inputs, chances);
    const { weights, sums } = passes;
    // For a small diagram, the call of `fill` takes longer than the pass.
    if (weights.length > SMALL) weights.fill(0);
    else for (let node = 0; node < weights.length; node++) weights[node] = 0;
    weights[this.diagram.root] = 1;
    passes.descend();
    let total = 0;
    for (let v = 0; v < inputs.length; v++) {
      slopes[v] = sums[2 * v]!;
      if (rates && isSafe(sums, v)) total += Math.abs(slopes[v]! * rates[inputs[v]!]!);
    }
    for (let v = 0; v < inputs.length; v++) {
      if (
        isSafe(sums, v) ||
        (rates && CANCELLATION * sums[2 * v + 1]! * Math.abs(rates[inputs[v]!]!) <= total)
      )
        continue;
      slopes[v] = this.carefulSlope(v, passes);
    }
  }

  private passes(): DiagramPasses {
    this.madePasses ??= diagramPasses(this.diagram, this.backend);
    return this.madePasses;
  }

  /** Where no input is in doubt, as at the start and the end of time, one path decides. */
  private certainOutcome(inputs: readonly number[], chances: Chances): number {
    const { low, high, bounds, root } = this.diagram;
    let node = root;
    for (let v = 0; node > 1; v++) {
      if (node >= bounds[v + 1]!) node = chances[inputs[v]!] === 0 ? low[node]! : high[node]!;
    }
    return node;
  }

  private ascend(inputs: readonly number[], chances: Chances): DiagramPasses {
    const passes = this.passes();
    for (let v = 0; v < inputs.length; v++) {
      passes.chances[2 * v] = chances[inputs[v]!]!;
      passes.chances[2 * v + 1] = chances[inputs[v]! ^ 1]!;
    }
    passes.values[1] = passes.values[2] = 1;
    passes.ascend();
    this.hasAscended = true;
    return passes;
  }

  private carefulSlope(variable: number, { chances, values, weights }: DiagramPasses): number {
    const { low, high, bounds } = this.diagram;
    const variables = this.variables();
    /** By variable, the weight of each pair of nodes that is still to be split on it. */
    const waiting = new Map<number, Map<number, number>>();
    let slope = 0;
    const add = (a: number, b: number, weight: number): void => {
      if (a === b || weight === 0) return;
      const side = values[2 * a]! + values[2 * b]! < 1 ? 0 : 1;
      const difference = (1 - 2 * side) * (values[2 * a + side]! - values[2 * b + side]!);
      const terms = values[2 * a + side]! + values[2 * b + side]!;
      if (Math.abs(difference) >= CANCELLATION * terms || weight * terms < HARMLESS * Math.abs(slope)) {
        slope += weight * difference;
        return;
      }
      const v = Math.min(variables[a]!, variables[b]!);
      const pairs = getOrMake(waiting, v, () => new Map());
      pairs.set(a * low.length + b, (pairs.get(a * low.length + b) ?? 0) + weight);
    };

    for (let node = bounds[variable + 1]!; node < bounds[variable]!; node++) {
      add(high[node]!, low[node]!, weights[node]!);
    }
    for (let v = variable + 1; waiting.size > 0; v++) {
      const follow = (node: number, edges: Int32Array) => (variables[node] === v ? edges[node]! : node);
      for (const [pair, weight] of waiting.get(v) ?? []) {
        const [a, b] = [Math.floor(pair / low.length), pair % low.length];
        add(follow(a, low), follow(b, low), weight * chances[2 * v + 1]!);
        add(follow(a, high), follow(b, high), weight * chances[2 * v]!);
      }
      waiting.delete(v);
    }
    return slope;
  }
}
