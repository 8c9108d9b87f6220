// The independent modules of a structure as a tree, so that a change in a few parts is followed along their paths to
// the root alone. A long series or parallel is nested into short ones, which keeps each step of a path cheap.
import { append } from "../../collections/maps.js";
import type { Decomposition, Module } from "../../exact/decompose.js";
import { eventOf } from "../../exact/logic/literal.js";
import { JunctionSolver } from "../../exact/solvers/junction.js";

const MAX_JUNCTION_INPUTS = 16;

/** By the event of a module, those of its inputs that lead to a changed part. */
export type Paths = ReadonlyMap<number, readonly number[]>;

export class ModuleTree {
  /** By event, each after its inputs. */
  readonly modules = new Map<number, Module>();
  /** The literal that is true when the system has failed. */
  readonly root: number;
  /** By event, that of the module which takes it in; −1 for the root, and for a part that makes no difference. */
  readonly parents: Int32Array;
  /** By event, its place among that module's inputs. */
  readonly positions: Int32Array;

  constructor({ parts, modules, root }: Decomposition) {
    this.root = root;
    let events = parts.length + modules.length;
    for (const { solver, output, inputs: all } of modules) {
      let inputs = all;
      while (solver instanceof JunctionSolver && inputs.length > MAX_JUNCTION_INPUTS) {
        const nested: number[] = [];
        for (let i = 0; i < inputs.length; i += MAX_JUNCTION_INPUTS, events++) {
          nested.push(2 * events);
          this.modules.set(events, {
            solver,
            inputs: inputs.slice(i, i + MAX_JUNCTION_INPUTS),
            output: 2 * events,
          });
        }
        inputs = nested;
      }
      this.modules.set(eventOf(output), { solver, inputs, output });
    }
    this.parents = new Int32Array(events).fill(-1);
    this.positions = new Int32Array(events);
    for (const [event, { inputs }] of this.modules) {
      for (const [position, input] of inputs.entries()) {
        this.parents[eventOf(input)] = event;
        this.positions[eventOf(input)] = position;
      }
    }
  }

  pathsFrom(parts: Iterable<number>): Paths {
    const paths = new Map<number, number[]>();
    for (let event of parts) {
      for (let joined = false; !joined && this.parents[event]! >= 0; event = this.parents[event]!) {
        joined = paths.has(this.parents[event]!);
        append(paths, this.parents[event]!, event);
      }
    }
    return paths;
  }

  /** The number of inputs of all modules in which paths from these parts meet. */
  widthOf(parts: Iterable<number>): number {
    let width = 0;
    for (const [event, inputs] of this.pathsFrom(parts)) {
      if (inputs.length > 1) width += this.modules.get(event)!.inputs.length;
    }
    return width;
  }
}
