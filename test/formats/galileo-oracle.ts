// A Galileo tree by brute force, from the format's own rules: every state is spelt out, and nothing comes from src.
// A tree is a list of elements, each after its children: { name, type, children, … } or { name, lambda, prob, dorm }.

const isGate = ({ type }) => type !== undefined && !["fdep", "seq", "mutex"].includes(type);

export function textOf(elements, top) {
  const line = ({ name, type, children, k, p, lambda, prob, dorm }) => {
    if (!type) return `${name} ${prob === undefined ? `lambda=${lambda}` : `prob=${prob}`} dorm=${dorm};`;
    const word = type === "vote" ? `${k}of${children.length}` : p < 1 ? `pdep=${p}` : type;
    return `${name} ${word} ${children.join(" ")};`;
  };
  return [`toplevel ${top};`, ...elements.map(line)].join("\n");
}

/** The module of each element, by the name of one of its members. */
function modulesOf(elements) {
  const module = Object.fromEntries(elements.map(({ name }) => [name, name]));
  for (const gate of elements.filter((element) => isGate(element) && element.type !== "wsp")) {
    for (const child of gate.children) {
      const old = module[child];
      for (const name in module) if (module[name] === old) module[name] = module[gate.name];
    }
  }
  return module;
}

class Tree {
  constructor(elements, top) {
    this.elements = elements;
    this.module = modulesOf(elements);
    this.ofType = (type) => elements.filter((element) => element.type === type);
    const headed = this.ofType("wsp").flatMap(({ children }) => children.map((child) => this.module[child]));
    const active = Object.values(this.module).filter((m) => m === this.module[top] || !headed.includes(m));
    this.fresh = {
      failed: {},
      safe: {},
      active: Object.fromEntries(active.map((m) => [m, true])),
      uses: Object.fromEntries(this.ofType("wsp").map(({ name, children }) => [name, children[0]])),
      /** For each dependency that has been triggered, whether it fired. */
      fired: {},
      /** The events with `prob` that are to fail as soon as they may. */
      drawn: {},
    };
  }

  mayFail({ failed }, name) {
    const waits = ({ children }) =>
      children.indexOf(name) > 0 && !failed[children[children.indexOf(name) - 1]];
    const isExcluded = ({ children }) => children.includes(name) && children.some((child) => failed[child]);
    return !failed[name] && !this.ofType("seq").some(waits) && !this.ofType("mutex").some(isExcluded);
  }

  /** The state after these events have failed in one step. */
  step(before, names) {
    const state = Object.fromEntries(Object.entries(before).map(([key, part]) => [key, { ...part }]));
    const { failed, safe, uses, active } = state;
    for (const name of names) failed[name] = true;
    for (const { name, type, children, k } of this.elements.filter(isGate)) {
      if (failed[name] || safe[name]) continue;
      const down = children.map((child) => failed[child] === true);
      const count = down.filter(Boolean).length;
      if (type === "wsp" && failed[uses[name]]) {
        const free = children
          .slice(children.indexOf(uses[name]))
          .find((child) => !failed[child] && !Object.values(uses).includes(child));
        if (free) uses[name] = free;
        else failed[name] = true;
      }
      const needed = { and: down.length, pand: down.length, or: 1, vote: k }[type];
      if (count >= needed || (type === "por" && down[0])) failed[name] = true;
      else if (type === "por" ? count > 0 : type === "pand" && down.slice(0, count).includes(false))
        safe[name] = true;
    }
    for (const _ of this.elements) {
      for (const { name } of this.ofType("wsp"))
        if (active[this.module[name]]) active[this.module[uses[name]]] = true;
    }
    return state;
  }

  /** The states in which the instant may end, with their chances. */
  settle(state, chance) {
    const undrawn = this.ofType("fdep").find(
      ({ name, children }) => state.failed[children[0]] && !(name in state.fired),
    );
    if (undrawn) {
      return [undrawn.p, 1 - undrawn.p].flatMap((p, missed) =>
        p > 0
          ? this.settle({ ...state, fired: { ...state.fired, [undrawn.name]: !missed } }, chance * p)
          : [],
      );
    }
    const dependents = this.ofType("fdep").flatMap(({ name, children }) =>
      state.fired[name] ? children.slice(1) : [],
    );
    const next = [...Object.keys(state.drawn), ...dependents].find((name) => this.mayFail(state, name));
    return next ? this.settle(this.step(state, [next]), chance) : [[state, chance]];
  }

  starts() {
    let draws = [[[], 1]];
    for (const { name, prob } of this.elements.filter((element) => element.prob > 0)) {
      draws = draws.flatMap(([names, chance]) => [
        [[...names, name], chance * prob],
        [names, chance * (1 - prob)],
      ]);
    }
    const isHeld = (name) =>
      this.ofType("mutex").some(({ children }) => children.includes(name)) || !this.mayFail(this.fresh, name);
    return draws.flatMap(([names, chance]) => {
      const drawn = Object.fromEntries(names.filter(isHeld).map((name) => [name, true]));
      return this.settle(
        this.step(
          { ...this.fresh, drawn },
          names.filter((name) => !drawn[name]),
        ),
        chance,
      );
    });
  }

  /** The states that can follow, with their rates. */
  moves(state) {
    return this.elements
      .filter(({ name, lambda }) => lambda > 0 && this.mayFail(state, name))
      .flatMap(({ name, lambda, dorm }) =>
        this.settle(this.step(state, [name]), lambda * (state.active[this.module[name]] ? 1 : dorm)),
      )
      .filter(([, rate]) => rate > 0);
  }
}

const TERMS = 60;
const DOWN = { terms: [1, ...Array(TERMS).fill(0)], mttf: 0 };

/** The unreliability at a time that is not far beyond the lives, from its Taylor series, and the MTTF. */
export function solve(elements, top, time) {
  const tree = new Tree(elements, top);
  const known = new Map();
  const from = (state) => {
    if (state.failed[top] === true) return DOWN;
    const key = JSON.stringify(Object.values(state).map((part) => Object.entries(part).sort()));
    if (known.has(key)) return known.get(key);
    const moves = tree.moves(state).map(([next, rate]) => [from(next), rate]);
    const sum = (measure) => moves.reduce((total, [next, rate]) => total + rate * measure(next), 0);
    const terms = [0];
    for (let n = 0; n < TERMS; n++) terms.push((sum((next) => next.terms[n] - terms[n]) * time) / (n + 1));
    return known.set(key, { terms, mttf: (1 + sum((next) => next.mttf)) / sum(() => 1) }).get(key);
  };
  const starts = tree.starts().filter(([, chance]) => chance > 0);
  const mean = (measure) =>
    starts.reduce((total, [state, chance]) => total + chance * measure(from(state)), 0);
  return {
    unreliability: mean(({ terms }) => terms.reduce((a, b) => a + b)),
    mttf: mean(({ mttf }) => mttf),
  };
}

/** A small tree with every kind of element. `whole(min, max)` draws a whole number. */
export function randomTree(whole) {
  const pick = (list) => list[whole(0, list.length - 1)];
  const elements = [];
  const add = (element) => elements[elements.push({ name: `e${elements.length}`, ...element }) - 1].name;
  const events = [];
  const spares = [];
  const event = () => {
    const life = whole(0, 7) === 0 ? { prob: pick([0, 0.3, 0.3, 1]) } : { lambda: pick([0.25, 0.5, 0.5, 1]) };
    events.push(add({ ...life, dorm: pick([0, 0.5, 1]) }));
    return events.at(-1);
  };
  const gate = (child) => {
    const children = [...new Set(Array.from({ length: whole(2, 3) }, child))];
    return add({
      type: pick(["and", "or", "or", "vote", "pand", "por"]),
      children,
      k: whole(1, children.length),
    });
  };
  const member = (depth) => {
    if (depth === 0 || events.length > 4 || whole(0, 3) > 0) return event();
    return whole(0, 1) ? spareGate(depth - 1) : gate(() => member(depth - 1));
  };
  const spareGate = (depth) => {
    const older = [...spares];
    const children = [member(depth)];
    for (let n = whole(1, 2); n > 0; n--)
      children.push(older.length > 0 && whole(0, 2) > 0 ? older.pop() : member(depth));
    spares.push(...children.slice(1).filter((child) => !spares.includes(child)));
    return add({ type: "wsp", children });
  };
  const branch = (depth) => {
    if (events.length > 5 || (events.length > 0 && whole(0, 6) === 0)) return pick(events);
    return depth === 0 ? event() : pick([event, () => spareGate(2), () => gate(() => branch(depth - 1))])();
  };
  const top = gate(() => branch(2));
  if (whole(0, 5) === 0) spareGate(0);
  const outputs = elements.map(({ name }) => name);
  for (let n = whole(0, 3); n > 0; n--) {
    const type = pick(["fdep", "fdep", "seq", "mutex"]);
    const first =
      events.length < 7 && whole(0, 2) === 0 ? event() : pick(type === "mutex" ? events : outputs);
    const children = [...new Set([first, pick(events), pick(events)])];
    if (children.length > 1) add({ type, children, ...(type === "fdep" && { p: pick([1, 1, 0.25]) }) });
  }
  return { elements, top };
}
