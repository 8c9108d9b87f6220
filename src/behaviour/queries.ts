// What rules and engines ask of a behaviour.

import { append } from "../collections/maps.js";
import { reachable } from "../collections/reachable.js";
import type { Node, Unit } from "../model/system.js";
import type { Behaviour, Element, Exit, Influence, Machine, Process, State } from "./types.js";

export type UnitProcess = Process & { readonly node: Unit };

export const isUnitProcess = (element: Element): element is UnitProcess =>
  element.kind === "process" && element.node?.kind === "unit";

export function unitsUnder(element: Element): UnitProcess[] {
  return [...reachable([element], ({ inputs }) => inputs)].filter(isUnitProcess);
}

export const onInput = (input: number, works: boolean, to: string): Exit => ({
  on: "input",
  input,
  works,
  to,
});

export const allOf = (inputs: readonly Element[]): Element => ({
  kind: "vote",
  k: inputs.length,
  carries: "least",
  inputs,
});

/** `node` is the block that the gate stands for, if any. */
export const anyOf = (inputs: readonly Element[], node?: Node): Element => ({
  kind: "vote",
  node,
  k: 1,
  carries: "sum",
  inputs,
});

export const takesTurns = ({ states }: Machine) =>
  Object.values(states).some(({ exits }) => exits[0]?.on === "turn");

export function exitsOn<On extends Exit["on"]>({ exits }: State, on: On): Extract<Exit, { on: On }>[] {
  return exits.filter((exit): exit is Extract<Exit, { on: On }> => exit.on === on);
}

/** The influences on each process that has any. */
export function influencesIn(behaviour: Behaviour): Map<Process, Influence[]> {
  const influences = new Map<Process, Influence[]>();
  for (const element of behaviour) {
    if (element.kind !== "influence") continue;
    for (const process of element.processes) append(influences, process, element);
  }
  return influences;
}
