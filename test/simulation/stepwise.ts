// One trial of a system without repair, event by event, straight from the words of docs/reference/model.md.
import { childrenOf } from "../../src/model/system.js";
import { hazardAtTail } from "../../src/simulation/tails.js";

function connected({ edges, from, to, directed }, up) {
  const reached = new Set([from]);
  for (const vertex of reached) {
    edges.forEach(([a, b], i) => {
      if (up[i] && a === vertex) reached.add(b);
      if (up[i] && b === vertex && !directed) reached.add(a);
    });
  }
  return reached.has(to);
}

/** The time of the system's failure, given the tail probability of each random stream. */
export function stepwiseLife({ nodes, units, root }, tailOf) {
  const states = new Map(units.map((unit) => [unit, { age: 0, hazardLeft: hazardAtTail(tailOf(unit.id)) }]));
  const failed = new Set(
    units.filter((unit) => unit.component.life.timeAt(states.get(unit).hazardLeft) === 0),
  );
  const groups = nodes.filter(({ kind }) => kind === "standby");
  const places = new Map(groups.map((group) => [group, group.children.slice(0, group.active)]));
  const spares = new Map(groups.map((group) => [group, group.children.slice(group.active)]));
  const calls = new Map();
  const under = (node) => [node, ...childrenOf(node).flatMap(under)];
  const inside = new Map(nodes.map((node) => [node, new Set(under(node))]));

  const works = (node) => {
    if (node.kind === "unit") return !failed.has(node);
    if (node.kind === "standby") return !places.get(node).includes(null);
    const up = node.children.map(works);
    return node.kind === "network" ? connected(node, up) : up.filter(Boolean).length >= node.k;
  };
  const replacement = (group) => {
    const spare = spares.get(group).find(works);
    if (!spare) return null;
    calls.set(spare, (calls.get(spare) ?? 0) + 1);
    const tail = tailOf(calls.get(spare) * nodes.length + spare.id);
    if ((tail > 0 ? tail : 1 + tail) < 1 - group.switch) return null;
    spares.get(group).splice(spares.get(group).indexOf(spare), 1);
    return spare;
  };
  const ratesOf = (unit) => {
    const holds = (node) => inside.get(node).has(unit);
    const waits = groups.some(
      (group) => holds(group) && !places.get(group).some((member) => member && holds(member)),
    );
    const shared = nodes.find((node) => node.kind === "loadSharing" && holds(node));
    const factor = shared?.factors[shared.children.filter((other) => failed.has(other)).length] ?? 1;
    const ageing = shared?.effect === "ageing";
    return { pace: (waits ? unit.component.dormancy : 1) * (ageing ? factor : 1), load: ageing ? 1 : factor };
  };

  for (let time = 0; ; ) {
    for (const group of groups) {
      places.set(
        group,
        places.get(group).map((member) => (member && !works(member) ? replacement(group) : member)),
      );
    }
    if (!works(root)) return time;
    const living = units
      .filter((unit) => !failed.has(unit))
      .map((unit) => {
        const state = states.get(unit);
        const { pace, load } = ratesOf(unit);
        return {
          unit,
          state,
          pace,
          load,
          wait: unit.component.life.durationFor(state.age, state.hazardLeft / load) / pace,
        };
      });
    const step = Math.min(...living.map(({ wait }) => wait));
    if (step === Infinity) return step;
    for (const { unit, state, pace, load, wait } of living) {
      if (wait === step) failed.add(unit);
      state.hazardLeft -= load * unit.component.life.hazardOver(state.age, pace * step);
      state.age += pace * step;
    }
    time += step;
  }
}
