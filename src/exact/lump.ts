// Parts with the same curve, and modules that are the same function of like inputs, need only one evaluation.
import { getOrMake, numberIn } from "../collections/maps.js";
import type { Decomposition, Module } from "./decompose.js";
import type { IndependentPart } from "./logic/formula.js";
import { eventOf, substitute } from "./logic/literal.js";
import { DiagramSolver } from "./solvers/diagram.js";
import { JunctionSolver } from "./solvers/junction.js";

/** Larger diagrams are not compared: that would cost more than it is likely to save. */
const MAX_COMPARED_NODES = 2000;

/** As a decomposition, but an event may stand for many independent copies of itself. */
export interface Lumped<Kind> {
  readonly kinds: readonly Kind[];
  readonly modules: readonly Module[];
  readonly root: number;
}

function signatureOf({ solver, inputs, counts, output }: Module): string {
  if (solver instanceof DiagramSolver) {
    const { low, high, bounds, root } = solver.diagram;
    return low.length > MAX_COMPARED_NODES ? `${output}` : `${inputs} ${root} ${low} ${high} ${bounds}`;
  }
  return `${solver instanceof JunctionSolver ? -solver.negation : solver.threshold} ${inputs} ${counts}`;
}

function countCopies(literals: readonly number[]): Pick<Module, "inputs" | "counts"> {
  const copies = new Map<number, number>();
  for (const literal of literals) copies.set(literal, (copies.get(literal) ?? 0) + 1);
  if (copies.size === literals.length) return { inputs: literals, counts: undefined };
  return { inputs: [...copies.keys()], counts: [...copies.values()] };
}

export function lump<Kind>(whole: Decomposition, kindOf: (part: IndependentPart) => Kind): Lumped<Kind> {
  const kinds = new Map<Kind, number>();
  const literals = whole.parts.map((part) => 2 * numberIn(kinds, kindOf(part)));
  if (kinds.size === literals.length) return { ...whole, kinds: [...kinds.keys()] };

  const renumber = (literal: number) => substitute(literal, literals[eventOf(literal)]!);
  const modules = new Map<string, Module>();
  for (const { solver, inputs: given } of whole.modules) {
    const each = given.map(renumber);
    const { inputs, counts } = solver instanceof DiagramSolver ? { inputs: each } : countCopies(each);
    const module = { solver, inputs, counts, output: 2 * (kinds.size + modules.size) };
    literals.push(getOrMake(modules, signatureOf(module), () => module).output);
  }
  return { kinds: [...kinds.keys()], modules: [...modules.values()], root: renumber(whole.root) };
}
