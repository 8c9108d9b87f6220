// The Boolean functions of a set of variables, as edges into one table of decision diagram nodes.
import type { Backend } from "../../kernels/backend.js";
import { FALSE, HIGH, LOW, NODE_WORDS, TRUE } from "../../kernels/diagram/constants.js";
import type { ConjunctionTable, Diagram } from "../../kernels/diagram/types.js";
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
    return this.table.nodes[NODE_WORDS * (f >> 1)]!;
  }

  or(f: number, g: number): number {
    return this.table.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** If `condition` then `high` else `low`, where `low` implies `high`. */
  choose(condition: number, low: number, high: number): number {
    const at = NODE_WORDS * (condition >> 1);
    const { nodes } = this.table;
    const variable = nodes[at]!;
    const isVariable = nodes[at + LOW] === FALSE && nodes[at + HIGH] === TRUE;
    if (isVariable && variable < this.topVariable(low) && variable < this.topVariable(high)) {
      return condition & 1 ? this.table.branch(variable, high, low) : this.table.branch(variable, low, high);
    }
    return this.or(low, this.table.and(condition, high));
  }

  /** By edge, the chance that it is true, given each variable's chances of being false and true. */
  chances(variables: readonly (readonly [number, number])[]): Float64Array {
    const { nodes, size } = this.table;
    const values = new Float64Array(2 * size).fill(1, TRUE, TRUE + 1);
    for (let node = 1; node < size; node++) {
      const [no, yes] = variables[nodes[NODE_WORDS * node]!]!;
      const low = nodes[NODE_WORDS * node + LOW]!;
      const high = nodes[NODE_WORDS * node + HIGH]!;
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
