// The Boolean functions of a set of variables, as edges into one table of decision diagram nodes.
import type { Backend } from "../../kernels/backend.js";
import { type ConjunctionTable, type Diagram, FALSE, TRUE } from "../../kernels/diagram/types.js";
import { conjunctionTable } from "../../kernels/diagram.js";
import { layOut } from "./lay-out.js";

export class Bdd {
  readonly table: ConjunctionTable;

  constructor(
    private readonly variables: number,
    backend: Backend | undefined,
  ) {
    this.table = conjunctionTable(variables, backend);
  }

  topVariable(f: number): number {
    return this.table.nodes[4 * (f >> 1)]!;
  }

  branch(variable: number, low: number, high: number): number {
    return this.table.branch(variable, low, high);
  }

  and(f: number, g: number): number {
    return this.table.and(f, g);
  }

  or(f: number, g: number): number {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** If `condition` then `high` else `low`, where `low` implies `high`. */
  choose(condition: number, low: number, high: number): number {
    const at = 4 * (condition >> 1);
    const { nodes } = this.table;
    const variable = nodes[at]!;
    const isVariable = nodes[at + 1] === FALSE && nodes[at + 2] === TRUE;
    if (isVariable && variable < this.topVariable(low) && variable < this.topVariable(high)) {
      return condition & 1 ? this.branch(variable, high, low) : this.branch(variable, low, high);
    }
    return this.or(low, this.and(condition, high));
  }

  /** By edge, the chance that it is true, given each variable's chances of being false and true. */
  chances(variables: readonly (readonly [number, number])[]): Float64Array {
    const { nodes, size } = this.table;
    const values = new Float64Array(2 * size).fill(1, TRUE, TRUE + 1);
    for (let node = 1; node < size; node++) {
      const [no, yes] = variables[nodes[4 * node]!]!;
      const low = nodes[4 * node + 1]!;
      const high = nodes[4 * node + 2]!;
      values[2 * node] = no * values[low]! + yes * values[high]!;
      values[2 * node + 1] = no * values[low ^ 1]! + yes * values[high ^ 1]!;
    }
    return values;
  }

  /** The function alone, without complement edges. */
  finish(root: number): Diagram {
    return layOut(this.table.nodes, root, this.variables, 1);
  }
}
