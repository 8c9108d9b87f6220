// A mission: a process for each boundary between phases, which works until that has passed; gates that ask each phase's
// system to work between its two boundaries; and influences on hazards, by the number of boundaries passed.
import { append } from "../collections/maps.js";
import { Fixed } from "../distributions/fixed.js";
import type { Phases } from "../model/system.js";
import { effectOn } from "./load-sharing.js";
import { isUnitProcess } from "./queries.js";
import type { Behaviour, Element, Influence, Process, Rule } from "./types.js";

/** As with the dates of `dates.ts`, a result at a boundary is that just before it. It comes before a test on that date. */
const LATENESS = 1 + 2 ** -43;

function boundaryAt(time: number): Process {
  const clock = { name: "phase", delay: new Fixed(time * LATENESS), measures: "time" } as const;
  const states = {
    ahead: { works: true, exits: [{ on: "delay", clock, to: "passed" }] },
    passed: { works: false, exits: [] },
  } as const;
  return { kind: "process", machine: { states, idlePace: 1 }, start: "ahead", inputs: [] };
}

export const phases: Rule<Phases> = (node, systems) => {
  const boundaries = node.phases.slice(1).map(({ start }) => boundaryAt(start));
  const passed = boundaries.map((boundary): Element => ({ kind: "not", inputs: [boundary] }));
  const running = systems.map((system, i): Element => {
    const inputs = [system, passed[i - 1], boundaries[i]].filter((input) => input !== undefined);
    return { kind: "vote", k: inputs.length, carries: "least", inputs };
  });
  return [
    ...boundaries,
    ...passed,
    ...running,
    { kind: "vote", node, k: 1, carries: "sum", inputs: running },
  ];
};

/** The influences of the phases in a behaviour, on any of its units. Those with the same factors share one. */
export function stresses(behaviour: Behaviour): Influence[] {
  const mission = behaviour.find(({ node }) => node?.kind === "phases");
  if (!mission) return [];
  const inputs = mission.inputs.slice(0, -1).map((running) => running.inputs.at(-1)!);
  const alike = new Map<string, Process[]>();
  for (const process of behaviour.filter(isUnitProcess)) {
    const { name, component } = process.node;
    const factors = (mission.node as Phases).phases.map(({ factors }) => factors.get(name) ?? 1);
    const effect = effectOn(component.life, { effect: "hazard" });
    if (effect && factors.some((factor) => factor !== 1))
      append(alike, JSON.stringify({ effect, factors }), process);
  }
  return Array.from(alike, ([key, processes]) => ({
    kind: "influence",
    inputs,
    processes,
    ...JSON.parse(key),
  }));
}
