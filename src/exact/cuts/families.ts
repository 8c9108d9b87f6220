// The minimal cut sets of a structure, module by module and never listed. A cut set is a set of parts whose failure,
// with all others working, fails the system; that holds with `not` too. Each module keeps the minimal sets of its
// inputs that change it from how it is when all parts work, and each such input stands for any set of its own.
import { LimitError } from "../../errors.js";
import { TableFull } from "../../kernels/diagram/node-table.js";
import type { Diagram } from "../../kernels/diagram/types.js";
import type { Decomposition, Module } from "../decompose.js";
import { eventOf } from "../logic/literal.js";
import { chancesOf } from "../sensitivity.js";
import { DiagramSolver } from "../solvers/diagram.js";
import { JunctionSolver } from "../solvers/junction.js";
import { Zdd } from "./zdd.js";

const MAX_NODES = 32_000_000;

/** Any `size` of the events. */
export interface Choice {
  readonly events: readonly number[];
  readonly size: number;
}

/** The sets of a zero-suppressed diagram whose variables are the events. */
export interface Listing {
  readonly events: readonly number[];
  readonly sets: Diagram;
}

export type Family = Choice | Listing;

export interface CutFamilies {
  /** The events below this number are the parts. The others are the families, in order. */
  readonly partCount: number;
  readonly families: readonly Family[];
  /** The event whose sets are the cut sets. Undefined if the system is failed while all its parts work. */
  readonly root: number | undefined;
}

function familyOf({ solver, inputs, output }: Module, nominal: Float64Array, coherent: boolean): Family {
  if (solver instanceof DiagramSolver) {
    const rest = inputs.map((input) => nominal[input]!);
    const sets = new Zdd(inputs.length, coherent, MAX_NODES).minimalChanges(
      solver.diagram,
      rest,
      nominal[output]!,
    );
    return { events: inputs.map(eventOf), sets };
  }
  const threshold =
    solver instanceof JunctionSolver ? (solver.negation ? inputs.length : 1) : solver.threshold;
  const nominallyTrue = inputs.filter((input) => nominal[input]).length;
  return {
    events: inputs.filter((input) => nominal[input] === nominal[output]).map(eventOf),
    size: nominal[output] ? nominallyTrue - threshold + 1 : threshold - nominallyTrue,
  };
}

/** Throws a LimitError where a diagram grows too large. */
export function cutFamilies(structure: Decomposition, coherent: boolean): CutFamilies {
  const { parts, modules, root } = structure;
  const nominal = chancesOf(structure, () => ({ reliability: 1, unreliability: 0 })).map(Math.round);
  try {
    const families = modules.map((module) => familyOf(module, nominal, coherent));
    return { partCount: parts.length, families, root: nominal[root] ? undefined : eventOf(root) };
  } catch (error) {
    if (!(error instanceof TableFull)) throw error;
    throw new LimitError(`the diagram of the cut sets passes the limit of ${MAX_NODES} nodes`);
  }
}

/** The parts that are cut sets by themselves. */
export function singlePoints({ partCount, families, root }: CutFamilies): number[] {
  const events = root === undefined ? [] : [root];
  for (const event of events) {
    const family = families[event - partCount];
    if (!family) continue;
    if ("size" in family) {
      if (family.size === 1) for (const member of family.events) events.push(member);
      continue;
    }
    const { low, high, bounds } = family.sets;
    for (let node = family.sets.root, v = 0; node > 1; node = low[node]!) {
      while (node < bounds[v + 1]!) v++;
      if (high[node] === 1) events.push(family.events[v]!);
    }
  }
  return events.filter((event) => event < partCount).sort((a, b) => a - b);
}
