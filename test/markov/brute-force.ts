// The rules of docs/reference/model.md, docs/reference/plants.md and docs/reference/dynamic-fault-trees.md, followed unit by unit with nothing lumped, and solved by
// plain uniformization.
import { resolveSystem } from "../../src/model/resolve.js";

const sum = (terms) => terms.reduce((total, term) => total + term, 0);

const isPriority = ({ kind }) => kind === "failsInOrder" || kind === "failsFirst";

function works(node, state) {
  if (node.id === state.forced?.id) return state.forced.works;
  const inner = node.kind === "loadSharing" ? { ...state, forced: undefined } : state;
  const values = node.children?.map((child) => works(child, inner));
  if (node.kind === "unit") return !state.failed.includes(node.id);
  if (node.kind === "not") return !values[0];
  if (node.kind === "standby") return state.groups[node.id].running.length === node.active;
  if (node.kind === "dependencies") return values[0];
  if (isPriority(node)) return !state.gates[node.id].down;
  if (node.kind !== "network") return values.filter(Boolean).length >= node.k;
  const reached = new Set([node.from]);
  for (const vertex of reached) {
    for (const [a, b] of node.edges.filter((_, i) => values[i])) {
      if (a === vertex) reached.add(b);
      if (b === vertex && !node.directed) reached.add(a);
    }
  }
  return reached.has(node.to);
}

/** A priority gate keeps the order in which the outages of its members began: equal numbers for a tie, 0 while one works. */
function compare(gate, state) {
  const before = state.gates[gate.id];
  const times = gate.children.map((child, i) => (works(child, state) ? 0 : before.began[i] || Infinity));
  const began = times.map((time) => new Set(times.filter((other) => other > 0 && other <= time)).size);
  const [first, ...others] = began;
  const down =
    gate.kind === "failsInOrder"
      ? first > 0 && others.every((time, i) => time >= began[i])
      : first > 0 && (before.began[0] ? before.down : others.every((time) => time === 0 || time === first));
  return { ...state, gates: { ...state.gates, [gate.id]: { began, down } } };
}

const groupsOf = (node, nodes) =>
  nodes.filter(({ kind, children }) => kind === "standby" && children.includes(node));
const holdersOf = (node, state, nodes) =>
  groupsOf(node, nodes).filter(({ id, children }) =>
    state.groups[id].running.includes(children.indexOf(node)),
  );

/** The outcomes, each [state, chance], of one group's answer to the state of its members. */
function answer(group, state, nodes) {
  const isTaken = (node) => holdersOf(node, state, nodes).some((holder) => holder !== group);
  const sound = (member) => works(group.children[member], state) && !isTaken(group.children[member]);
  const before = state.groups[group.id];
  const now = { running: before.running.filter(sound), spares: before.spares.filter(sound) };
  const vacated = before.running.length - now.running.length;
  for (const member of [...group.children.keys()].filter(sound)) {
    if (now.running.includes(member) || now.spares.includes(member)) continue;
    (now.running.length + vacated < group.active ? now.running : now.spares).push(member);
  }
  let outcomes = [[now, 1]];
  for (let i = 0; i < vacated; i++) {
    outcomes = outcomes.flatMap(([{ running, spares }, chance]) => [
      [{ running: [...running, ...spares.slice(0, 1)], spares: spares.slice(1) }, chance * group.switch],
      [{ running, spares }, chance * (1 - group.switch)],
    ]);
  }
  return outcomes.map(([{ running, spares }, chance]) => [
    { ...state, groups: { ...state.groups, [group.id]: { running: running.toSorted(), spares } } },
    chance,
  ]);
}

function paceOf(unit, state, nodes) {
  const holds = (node) => node === unit || node.children?.some(holds);
  let pace = 1;
  // A shared spare runs if the group that has it does.
  const runs = (node) =>
    groupsOf(node, nodes).length > 0
      ? holdersOf(node, state, nodes).some(runs)
      : nodes.every((above) => !(above.children?.includes(node) && isInGroup(above)) || runs(above));
  const isInGroup = (node) =>
    groupsOf(node, nodes).length > 0 ||
    nodes.some((above) => above.children?.includes(node) && isInGroup(above));
  for (const group of nodes.filter(holds)) {
    for (const { kind, units } of group.rules ?? []) {
      const members = units.map((i) => group.children[i]);
      const place = members.findIndex((member) => member === unit || member.children?.[0] === unit);
      if (place < 0) continue;
      if (kind === "sequence" && members.slice(0, place).some((member) => works(member, state))) pace = 0;
      if (kind === "exclusive" && members.toSpliced(place, 1).some((member) => !works(member, state)))
        pace = 0;
    }
    if (group.kind === "loadSharing")
      pace *= group.factors[group.children.filter((u) => !works(u, state)).length];
  }
  return runs(unit) ? pace : pace * unit.component.dormancy;
}

/** A network carries what its least cut does. */
function carried(node, state) {
  if (node.kind === "unit") return works(node, state) ? node.component.capacity : 0;
  if (node.kind === "dependencies") return carried(node.children[0], state);
  if (node.kind === "not" || isPriority(node)) return works(node, state) ? Infinity : 0;
  const amounts = node.children.map((child) => carried(child, state));
  if (node.kind === "standby") return sum(state.groups[node.id].running.map((member) => amounts[member]));
  if (node.kind === "vote" && node.k === amounts.length && !node.adds) return Math.min(...amounts);
  if (node.kind !== "network") return node.k === 1 || works(node, state) ? sum(amounts) : 0;
  const cuts = Array.from({ length: 2 ** node.vertices.length }, (_, set) => (vertex) => (set >> vertex) & 1);
  const crosses = (near, [a, b]) => (node.directed ? near(a) > near(b) : near(a) !== near(b));
  return Math.min(
    ...cuts
      .filter((near) => near(node.from) > near(node.to))
      .map((near) => sum(amounts.filter((_, edge) => crosses(near, node.edges[edge])))),
  );
}

const without = (list, item) => list.filter((other) => other !== item);

/** The changes that a state can undergo. `short` and `waiting` list units in the order in which they came. */
function rulesOf({ nodes, crews }) {
  const typeOf = (id) => nodes[id].component;
  /** Free crews take those who wait, the highest priority first. */
  const dispatch = (state) => {
    const isFree = (crew) =>
      state.served.filter((id) => typeOf(id).crew === crew).length < (crews.get(crew) ?? Infinity);
    const [next] = state.waiting
      .filter((id) => isFree(typeOf(id).crew))
      .sort((a, b) => typeOf(b).priority - typeOf(a).priority);
    if (next === undefined) return state;
    return { ...state, waiting: without(state.waiting, next), served: [...state.served, next].sort() };
  };
  const supplied = (state, id) => dispatch({ ...state, waiting: [...state.waiting, id] });
  const reordered = (state, { name }, more) => ({
    ...state,
    orders: { ...state.orders, [name]: state.orders[name] + more },
  });
  return {
    fail(before, id) {
      const { repair, spare } = typeOf(id);
      const state = { ...before, failed: [...before.failed, id].sort() };
      if (!repair) return state;
      if (!spare) return supplied(state, id);
      const ordered = reordered(state, spare, 1);
      return isInStock(state, spare) ? supplied(ordered, id) : { ...ordered, short: [...state.short, id] };
    },
    deliver(before, spare) {
      const state = reordered(before, spare, -1);
      const first = state.short.find((id) => typeOf(id).spare === spare);
      return first === undefined ? state : supplied({ ...state, short: without(state.short, first) }, first);
    },
    repair: (state, id) =>
      dispatch({ ...state, failed: without(state.failed, id), served: without(state.served, id) }),
  };
}

const isInStock = (state, { name, stock }) => state.orders[name] < stock;

/** The outcomes of all groups' and gates' answers. */
function settle({ nodes }, state) {
  let outcomes = [[state, 1]];
  for (const node of nodes) {
    if (isPriority(node)) outcomes = outcomes.map(([from, w]) => [compare(node, from), w]);
    if (node.kind !== "standby") continue;
    outcomes = outcomes.flatMap(([from, w]) =>
      answer(node, from, nodes).map(([to, chance]) => [to, w * chance]),
    );
  }
  return outcomes.filter(([, chance]) => chance > 0);
}

/** Each trigger has the units that it is yet to fail, or null while it is armed. These are the outcomes of its next step. */
function turnsOf({ root }, state) {
  const triggers = (root.rules ?? []).filter(({ kind }) => kind === "trigger");
  const having = (i, due) => ({ ...state, due: { ...state.due, [i]: due } });
  const dueOf = (i) => state.due[i] ?? null;
  for (const [i, { trigger, units, probability }] of triggers.entries()) {
    const isUp = works(root.children[trigger], state);
    if (isUp && dueOf(i)?.length === 0) return [[having(i, undefined), 1]];
    if (isUp || dueOf(i)) continue;
    const ids = units.map((unit) => (root.children[unit].children?.[0] ?? root.children[unit]).id);
    return [
      [having(i, ids), probability],
      [having(i, []), 1 - probability],
    ];
  }
  const i = triggers.findIndex((_, i) => dueOf(i)?.length > 0);
  return i < 0 ? undefined : [[having(i, dueOf(i).slice(1)), 1, dueOf(i)[0]]];
}

/** Each move has a rate, the number of times that it brings the system down, and the units that fail in it, each with the state before. */
function explore(system, most) {
  const { nodes, units, root } = system;
  const { fail, deliver, repair } = rulesOf(system);
  const stocks = [...new Set(units.flatMap(({ component }) => component.spare ?? []))];
  const states = [];
  const numbers = new Map();
  const numberOf = (state) => {
    const key = JSON.stringify(state);
    if (states.length > most) throw new RangeError("too many states");
    if (!numbers.has(key)) numbers.set(key, states.push(state) - 1);
    return numbers.get(key);
  };
  /** Goes on through the turns of triggers, and the repairs and deliveries that take no time. */
  const movesTo = (changed, rate, wasUp, failures = [], falls = 0) =>
    (rate > 0 ? settle(system, changed) : []).flatMap(([state, chance]) => {
      const up = works(root, state);
      const soFar = falls + Number(wasUp && !up);
      const turns = turnsOf(system, state);
      if (turns) {
        return turns.flatMap(([next, draw, id]) =>
          id === undefined || next.failed.includes(id)
            ? movesTo(next, rate * chance * draw, up, failures, soFar)
            : movesTo(fail(next, id), rate * chance, up, [...failures, [nodes[id], next]], soFar),
        );
      }
      const stock = stocks.find(({ name, leadTime }) => leadTime.mean() === 0 && state.orders[name] > 0);
      const done = state.served
        .toSorted((a, b) => a - b)
        .find((id) => nodes[id].component.repair.mean() === 0);
      const next = stock ? deliver(state, stock) : done !== undefined && repair(state, done);
      return next
        ? movesTo(next, rate * chance, up, failures, soFar)
        : [{ to: numberOf(state), rate: rate * chance, falls: soFar, failures }];
    });

  const places = nodes
    .filter(({ kind }) => kind === "standby")
    .map(({ id, children, active }) => {
      const members = [...children.keys()];
      return [id, { running: members.slice(0, active), spares: members.slice(active) }];
    });
  const orders = Object.fromEntries(stocks.map(({ name }) => [name, 0]));
  const fresh = {
    failed: [],
    short: [],
    waiting: [],
    served: [],
    orders,
    groups: Object.fromEntries(places),
    gates: Object.fromEntries(nodes.filter(isPriority).map(({ id }) => [id, { began: [] }])),
    due: {},
  };
  let draws = [[fresh, 1]];
  for (const { id, component } of units) {
    const q = component.life.at(0).unreliability;
    if (q > 0)
      draws = draws.flatMap(([state, w]) => [
        [fail(state, id), w * q],
        [state, w * (1 - q)],
      ]);
  }
  const start = draws.flatMap(([state, chance]) => movesTo(state, chance, true));
  const rows = [];
  for (const state of states) {
    const up = works(root, state);
    const failures = units
      .filter(({ id, component }) => !state.failed.includes(id) && (up || !component.idleWhileDown))
      .flatMap((unit) => {
        const rate = (unit.component.life.constantRate ?? 0) * paceOf(unit, state, nodes);
        return movesTo(fail(state, unit.id), rate, up, [[unit, state]]);
      });
    rows.push([
      ...failures,
      ...state.served.flatMap((id) =>
        movesTo(repair(state, id), nodes[id].component.repair.constantRate, up),
      ),
      ...stocks.flatMap((stock) =>
        movesTo(deliver(state, stock), state.orders[stock.name] * stock.leadTime.constantRate, up),
      ),
    ]);
  }
  return { states, start, rows };
}

/** The probability of each state at a time, and the time spent in it until then. With `stops`, failures lead nowhere. */
function follow({ start, rows }, t, stops) {
  const fastest = Math.max(1, ...rows.map((row) => sum(row.map(({ rate }) => rate))));
  let x = new Float64Array(rows.length);
  for (const { to, rate, falls } of start) if (!(stops && falls)) x[to] += rate;
  const [now, stays] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const weights = [Math.exp(-fastest * t)];
  for (let k = 1; k < 3 * fastest * t + 40; k++) weights.push((weights.at(-1) * fastest * t) / k);
  weights.forEach((weight, k) => {
    const stay = sum(weights.slice(k + 1)) / fastest;
    const next = x.slice();
    x.forEach((share, i) => {
      now[i] += weight * share;
      stays[i] += stay * share;
      for (const { to, rate, falls } of rows[i]) {
        if (!(stops && falls)) next[to] += (share * rate) / fastest;
        next[i] -= (share * rate) / fastest;
      }
    });
    x = next;
  });
  return { now, stays };
}

const meanOf = (shares, value) => shares.reduce((total, share, i) => total + share * value(i), 0);
const rateOf = (moves, amount) => sum(moves.map((move) => move.rate * amount(move)));

/** The amounts up to the time for which `stays` is. */
function accountsOf(system, { states, start, rows }, stays) {
  const { root, units, model } = system;
  const gathered = (amount) => meanOf(stays, (i) => rateOf(rows[i], amount));
  const byComponent = (amount) => {
    const sums = {};
    for (const unit of units) sums[unit.component.name] = (sums[unit.component.name] ?? 0) + amount(unit);
    return sums;
  };
  const downtime = (state) => Number(!works(root, state));
  const loss = (state) => Math.max(0, 1 - carried(root, state) / model.demand);
  const mended = (state, id) => settle(system, { ...state, failed: without(state.failed, id) })[0][0];
  const avoidable = (lost) =>
    byComponent(({ id }) =>
      meanOf(stays, (i) =>
        states[i].failed.includes(id) ? lost(states[i]) - lost(mended(states[i], id)) : 0,
      ),
    );
  const takes = ({ component }, name) => !!component.repair && component.spare?.name === name;
  const failing = (which) => {
    const count = ({ failures }) => failures.filter(([unit, state]) => which(unit, state)).length;
    return rateOf(start, count) + gathered(count);
  };
  return {
    failures: rateOf(start, ({ falls }) => falls) + gathered(({ falls }) => falls),
    lostProduction: meanOf(stays, (i) => loss(states[i])),
    spending: byComponent(
      (unit) =>
        unit.component.costs.repair *
        (unit.component.life.at(0).unreliability + failing((failed) => failed === unit)),
    ),
    used: (name) => failing((unit) => takes(unit, name)),
    inStock: (name) => failing((unit, state) => takes(unit, name) && isInStock(state, unit.component.spare)),
    avoidableDowntime: avoidable(downtime),
    avoidableLoss: avoidable(loss),
  };
}

export function bruteForce(model, t, most = Infinity) {
  const system = resolveSystem(model);
  const graph = explore(system, most);
  const { states, start, rows } = graph;
  const { now, stays } = follow(graph, t, false);
  const falling = (moves) => rateOf(moves, ({ falls }) => Number(falls > 0));
  return {
    states: states.length,
    unavailability: meanOf(now, (i) => !works(system.root, states[i])),
    failureFrequency: meanOf(now, (i) => rateOf(rows[i], ({ falls }) => falls)),
    unreliability: falling(start) + meanOf(follow(graph, t, true).stays, (i) => falling(rows[i])),
    downIf: (id, value) =>
      meanOf(now, (i) => !works(system.root, { ...states[i], forced: { id, works: value } })),
    accounts: () => accountsOf(system, graph, stays),
  };
}
