// A trigger (the functional dependency of Dugan, Bavuso and Boyd, 1992) is a process that watches one block. When that
// goes down it draws once, and then signals its units to fail, one in each turn.
import { getOrMake } from "../collections/maps.js";
import { onInput } from "./queries.js";
import type { Element, Exit, Machine, Process, State } from "./types.js";

const failing = (unit: number) => `failing unit ${unit + 1}`;

function triggerMachine(units: number, probability: number): Machine {
  const drawn = (chance: number, to: string): Exit[] => (chance > 0 ? [{ on: "chance", chance, to }] : []);
  const states: Record<string, State> = {
    armed: { works: true, exits: [onInput(0, false, probability < 1 ? "drawing" : failing(0))] },
    fired: { works: true, exits: [onInput(0, true, "armed")] },
  };
  if (probability < 1) {
    states.drawing = {
      works: true,
      exits: [...drawn(probability, failing(0)), ...drawn(1 - probability, "fired")],
    };
  }
  for (let unit = 0; unit < units; unit++) {
    const to = unit + 1 < units ? failing(unit + 1) : "fired";
    states[failing(unit)] = { works: true, exits: [{ on: "turn", signals: [unit], to }] };
  }
  return { states, idlePace: 1 };
}

const dependentMachines = /* @__PURE__ */ new WeakMap<Machine, Machine>();

/** A signal does to a unit what the end of its life does. */
function failingOnSignal(machine: Machine): Machine {
  return getOrMake(dependentMachines, machine, () => {
    const states: Record<string, State> = {};
    for (const [name, state] of Object.entries(machine.states)) {
      if (state.exits.some(({ on }) => on === "signal")) return machine;
      const failure = state.exits.find((exit) => exit.on === "delay" && exit.clock.measures === "age");
      const { to = "", cost, rewinds } = failure ?? {};
      states[name] = failure
        ? { ...state, exits: [...state.exits, { on: "signal", to, cost, rewinds }] }
        : state;
    }
    return { ...machine, states };
  });
}

/** `lives` are the processes of the units' life cycles. */
export function trigger(watched: Element, lives: readonly Process[], probability: number): Element[] {
  for (const life of lives) life.machine = failingOnSignal(life.machine);
  const machine = triggerMachine(lives.length, probability);
  return [{ kind: "process", machine, start: "armed", inputs: [watched], targets: lives }];
}
