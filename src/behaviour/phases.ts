// A mission: a process for each boundary between phases, which works until that has passed; gates that ask each phase's
// system to work between its two boundaries; and influences on hazards, by the number of boundaries passed.
import { append } from "../collections/maps.js";
import { Fixed } from "../distributions/fixed.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { factorOn } from "../model/phases.js";
import type { Phases } from "../model/system.js";
import { LATENESS } from "../numerics/lateness.js";
import { allOf, anyOf, isUnitProcess } from "./queries.js";
import type { Behaviour, Clock, Element, Influence, Machine, Process, Rule } from "./types.js";

/** The machine of a boundary. */
export function passingAfter(delay: Lifetime, measures: Clock["measures"]): Machine {
  const states = {
    ahead: { works: true, exits: [{ on: "delay", clock: { name: "phase", delay, measures }, to: "passed" }] },
    passed: { works: false, exits: [] },
  } as const;
  return { states, idlePace: 1 };
}

function boundaryAt(time: number): Process {
  const machine = passingAfter(new Fixed(time * LATENESS.phase), "time");
  return { kind: "process", machine, start: "ahead", inputs: [] };
}

export const phases: Rule<Phases> = (node, systems) => {
  const boundaries = node.phases.slice(1).map(({ start }) => boundaryAt(start));
  const passed = boundaries.map((boundary): Element => ({ kind: "not", inputs: [boundary] }));
  const running = systems.map((system, i): Element => {
    const inputs = [system, passed[i - 1], boundaries[i]].filter((input) => input !== undefined);
    return allOf(inputs);
  });
  return [...boundaries, ...passed, ...running, anyOf(running, node)];
};

/** In the order of time. */
export function boundariesIn(behaviour: Behaviour): Process[] {
  const running = behaviour.find(({ node }) => node?.kind === "phases")!.inputs;
  return running.slice(0, -1).map(({ inputs }) => inputs.at(-1) as Process);
}

/** The influences of the phases in a behaviour, on any of its units. Those with the same factors share one. */
export function stresses(behaviour: Behaviour): Influence[] {
  const mission = behaviour.find(({ node }) => node?.kind === "phases");
  if (!mission) return [];
  const inputs = boundariesIn(behaviour);
  const alike = new Map<string, Process[]>();
  for (const process of behaviour.filter(isUnitProcess)) {
    const { component } = process.node;
    const factors = (mission.node as Phases).phases.map((phase) => factorOn(process.node, phase));
    // For a constant hazard the two effects agree and ageing is the quicker, but it would hold up a service by age.
    const effect = component.life.constantRate === undefined || component.service ? "hazard" : "ageing";
    if (factors.some((factor) => factor !== 1)) append(alike, JSON.stringify({ effect, factors }), process);
  }
  return Array.from(alike, ([key, processes]) => ({
    kind: "influence",
    inputs,
    processes,
    ...JSON.parse(key),
  }));
}
