// Random valid models over all features together. `g` is fast-check's generator, so a failure shrinks and replays.
import fc from "fast-check";

/** `BATHTUB_FUZZ=100 npm test -- test/trust` runs a hundred times as many cases; `BATHTUB_SEED` picks others. */
export function runs(quick) {
  return {
    numRuns: quick * Number(process.env.BATHTUB_FUZZ ?? 1),
    seed: Number(process.env.BATHTUB_SEED ?? 1),
  };
}

class ModelMaker {
  components = {};
  blocks = {};
  commonCause = {};
  grouped = [];
  /** The members that wait in a standby group, and that a later one may share. */
  spares = [];

  constructor(g, options) {
    this.whole = (min, max) => g(() => fc.noBias(fc.integer({ min, max })));
    this.options = options;
  }

  chance(percent) {
    return this.whole(0, 99) >= 100 - percent;
  }

  pick(list) {
    return list[this.whole(0, list.length - 1)];
  }

  /** With the option `wild`, now and then one of the odd values in place of the usual one. */
  odd(usual, values) {
    return this.options.wild && this.chance(30) ? this.pick(values) : usual;
  }

  several(min, max, make) {
    return Array.from({ length: this.whole(min, max) }, make);
  }

  distribution(typical) {
    // Whole numbers, so that failures fall on each other and on the times asked for.
    if (this.options.ties && this.chance(70)) return { type: "fixed", value: this.whole(1, 3) };
    const scale = (typical * this.whole(5, 30) * this.odd(1, [1e-2, 1e2, 1e5])) / 10;
    if (this.options.exponential || this.chance(20)) return { type: "exponential", mean: scale };
    const shape = this.odd(this.pick([2, 0.5, 0.8, 1.25, 3.5, 8]), [0.3, 1, 60]);
    const rates = this.odd(
      [2, 0.2, 0.2, 3],
      [
        [0, 0, 1, 1],
        [1, 5, 0, 0],
      ],
    );
    const bathtub = this.odd([0, 0.3, 1, 2], [[0, 1, 1, 2]]).map((age, i) => [age * scale, rates[i] / scale]);
    return this.pick([
      { type: "weibull", shape, scale },
      { type: "weibull", shape, scale, location: scale / 4 },
      { type: "mixture", share: 0.25, shape1: shape, scale1: scale / 8, shape2: 3.5, scale2: scale },
      { type: "lognormal", mu: Math.log(scale), sigma: 1 / shape },
      { type: "gamma", shape, scale: scale / shape },
      { type: "normal", mean: scale, sd: scale / shape },
      { type: "uniform", min: this.pick([0, scale / 2]), max: 2 * scale },
      { type: "hazard", points: bathtub },
      { type: "fixed", value: scale },
    ]);
  }

  /** A time of about this length. With the option `ties` it is whole, and otherwise on none of the times asked for. */
  interval(typical) {
    return this.options.ties ? this.whole(1, 3) : typical * this.pick([0.5, 1, 1.5, 0.7]);
  }

  /** Some of the keys of a plant. With the option `exponential`, only those that a Markov chain can have. */
  upkeep({ repair }) {
    const { exponential, ties, independent } = this.options;
    const keys = {};
    if (this.chance(50)) keys.costs = { repair: this.whole(0, 9), service: this.whole(0, 2), test: 1 };
    if (repair && this.chance(25)) keys.restoration = this.pick([0.5, 0.9, 0]);
    if (repair && exponential && this.chance(20)) keys.repair = { type: "fixed", value: 0 };
    if (repair && !independent && this.chance(30)) keys.priority = this.whole(1, 2);
    if (repair && !independent && this.chance(25)) keys.spare = "kits";
    if (!exponential && this.chance(35)) {
      const duration = this.pick([0, ties ? 1 : 0.06, this.distribution(0.05)]);
      const block = this.chance(40) && { schedule: "block", first: this.interval(0.4) };
      keys.service = { every: this.interval(0.8), duration, ...block };
    }
    if (!exponential && this.chance(25)) {
      const every = ties ? 2 : this.interval(0.8);
      const full = {
        every,
        coverage: this.pick([1, 1, 0.9]),
        duration: this.pick([0, 0, every / 2 ** (ties ? 1 : 4)]),
      };
      keys.tests = this.chance(30) ? [full, { every: every / 2, first: every / 4, coverage: 0.6 }] : [full];
      keys.diagnosticCoverage = this.pick([0, 0.6]);
    }
    if (keys.costs && !keys.service) delete keys.costs.service;
    if (keys.costs && !keys.tests) delete keys.costs.test;
    return keys;
  }

  /** The keys at the top of a plant. It gives crews to its components, and capacities to those that are named once. */
  site(system, isSmall) {
    const { components, blocks, options } = this;
    const site = { timeUnit: "h", ...(this.chance(50) && { downtimeCost: this.whole(1, 9) }) };
    const parts = Object.entries(components);
    const text = JSON.stringify([system, Object.values(blocks)]);
    const isOnce = (name) => text.split(`"${name}"`).length <= 2;
    if (
      Object.keys(blocks).every(isOnce) &&
      !/"(not|failsInOrder|failsFirst)"/.test(text) &&
      this.chance(60)
    ) {
      site.demand = this.whole(1, 4);
      for (const [name, part] of parts) if (isOnce(name) && this.chance(80)) part.capacity = this.whole(1, 3);
    }
    if (options.independent) return site;
    if (parts.some(([, { spare }]) => spare))
      site.spares = { kits: { stock: this.whole(0, 2), leadTime: this.distribution(0.3) } };
    if (isSmall && this.chance(40)) {
      site.crews = { fitters: 1, electricians: this.whole(1, 2) };
      for (const [, part] of parts)
        if (part.repair && this.chance(80)) part.crew = this.pick(["fitters", "fitters", "electricians"]);
    }
    return { ...site, idleWhileDown: this.chance(20) };
  }

  component(count) {
    const part = this.chance(8)
      ? { reliability: this.pick([0.9, 0.5, 1, 0]) }
      : { life: this.distribution(1) };
    if (count > 1) part.count = count;
    const outlasts = (part.life?.value ?? part.life?.max ?? Infinity) > 0.25;
    if (part.life && outlasts && this.chance(15)) part.age = 0.25 * this.odd(1, [1e-6]);
    if (part.life && this.chance(15)) part.hazardFactor = this.odd(this.pick([0.3, 2]), [0, 1e-6, 50]);
    if (part.life && this.options.repair && !this.chance(10)) part.repair = this.distribution(0.2);
    if (this.chance(40)) part.dormancy = this.odd(this.pick([0.125, 0.5, 1]), [1e-6, 0.999]);
    if (part.life && this.options.plant) Object.assign(part, this.upkeep(part));
    const name = `c${Object.keys(this.components).length}`;
    this.components[name] = part;
    return name;
  }

  /** `scope.names` may be used again here. Each member of a group is a scope of its own. */
  leaf(scope) {
    if (scope.names.length > 0 && this.chance(25)) return this.pick(scope.names);
    if (!scope.inGroup && this.grouped.length > 0 && this.chance(10)) return this.pick(this.grouped);
    const name = this.component(1);
    scope.names.push(name);
    if (scope.inGroup) this.grouped.push(name);
    return name;
  }

  vote(depth, scope) {
    const like = this.chance(25);
    const size = this.whole(2, 3);
    const of = like ? [this.component(size)] : Array.from({ length: size }, () => this.block(depth, scope));
    if (like && !scope.inGroup && this.chance(30))
      this.commonCause[`${of[0]} cause`] = { of, beta: this.odd(0.1, [0, 1]) };
    return this.pick([{ parallel: of }, { series: of }, { kOutOfN: { k: 2, of } }]);
  }

  network(depth, scope) {
    const chords = this.several(0, 3, () => this.pick(["s b", "a t", "b a", "t s"]));
    const edges = ["s a", "a b", "b t", ...chords].map((ends) => [
      ...ends.split(" "),
      this.block(depth - 1, scope),
    ]);
    return { network: { from: "s", to: "t", edges, directed: this.chance(40) } };
  }

  standby(depth) {
    const size = this.whole(2, 3);
    const older = [...this.spares];
    const member = () => this.block(depth, { names: [], inGroup: true });
    const of = this.chance(30) ? [this.component(size)] : Array.from({ length: size }, member);
    if (this.options.dynamic && of.length > 1) {
      const shared = older.length > 0 && this.chance(70) ? [this.pick(older)] : [];
      if (of.length > 2 && typeof of[2] === "string") this.spares.push(of[2]);
      of.push(...shared);
    }
    return {
      standby: {
        of,
        active: this.chance(25) ? 2 : 1,
        switch: this.odd(this.pick([1, 1, 0.9, 0.5]), [0, 1 - 1e-9]),
      },
    };
  }

  loadSharing() {
    const size = this.whole(2, 3);
    const of = this.chance(40)
      ? [this.component(size)]
      : Array.from({ length: size }, () => this.component(1));
    const factors = Array.from({ length: size }, (_, failed) =>
      this.odd(this.pick([2 ** failed, 1, 0.5, 4]), [1e-3, 100]),
    );
    return { loadSharing: { k: this.whole(1, 2), of, factors, effect: this.pick(["hazard", "ageing"]) } };
  }

  priorityGate(depth, scope) {
    const members = this.chance(15)
      ? [this.component(2)]
      : this.several(2, 3, () => this.block(depth, scope));
    return { [this.pick(["failsInOrder", "failsFirst"])]: members };
  }

  /** Two groups with a spare between them. */
  sharedSpare() {
    const spare = this.component(1);
    const of = [0, 1].map(() => ({
      standby: { of: [this.component(1), spare], switch: this.pick([1, 1, 0.9]) },
    }));
    return { [this.pick(["series", "parallel", "failsInOrder"])]: of };
  }

  dependency(scope) {
    const units = [...new Set(this.several(1, 3, () => this.pick(Object.keys(this.components))))];
    const kind = this.pick(["trigger", "trigger", "sequence", "exclusive"]);
    if (kind !== "trigger") return { [kind]: units.length > 1 ? units : [this.component(1), ...units] };
    const trigger = this.chance(50) ? this.component(1) : this.block(1, scope);
    return { trigger, fails: units, probability: this.odd(this.pick([1, 1, 0.3]), [0, 1e-9]) };
  }

  /** They end at the last of the times asked for, and one may end on another. */
  phases(system, scope) {
    const durations = this.options.ties
      ? this.pick([
          [2, 4],
          [1, 2, 3],
        ])
      : this.pick([
          [0.37, 2.56],
          [0.2, 1.5, 1.23],
        ]);
    const systems = durations.map((_, i) => (i === 0 ? system : this.block(2, scope, 20)));
    return durations.map((duration, i) => {
      const stressed = this.several(0, 2, () => this.pick(Object.keys(this.components)));
      const hazardFactors = Object.fromEntries(stressed.map((name) => [name, this.pick([4, 0.5, 0])]));
      return { duration, system: systems[i], hazardFactors };
    });
  }

  block(depth, scope, leafPercent = 55) {
    const crowded = Object.keys(this.components).length >= this.options.size;
    if (depth <= 0 || crowded || !this.chance(100 - leafPercent)) return this.leaf(scope);
    if (!scope.inGroup && this.options.negation && this.chance(10))
      return { not: this.block(depth - 1, scope) };
    const groups = this.options.independent ? [] : ["standby", "standby", "loadSharing"];
    if (this.options.dynamic) groups.push("priorityGate", "priorityGate", "priorityGate", "sharedSpare");
    const kind = this.pick(["vote", "vote", "vote", ...groups, "network"]);
    const block = this[kind](depth - 1, scope);
    if (!this.chance(20)) return block;
    const name = `b${Object.keys(this.blocks).length}`;
    this.blocks[name] = block;
    scope.names.push(name);
    return name;
  }
}

/**
 * A model whose lives are about 1 long, with about `size` components at most. The other options are flags:
 * `negation`, `exponential`, `repair`, `ties`, `wild`, `dynamic`, `phases`, `plant` and, for a plant whose units share nothing, `independent`.
 */
function randomModel(g, options) {
  const maker = new ModelMaker(g, { size: 6, negation: true, ...options });
  const scope = { names: [], inGroup: false };
  const system = maker.block(options.phases ? 2 : 3, scope, 0);
  const structure = options.phases ? { phases: maker.phases(system, scope) } : { system };
  if (options.dynamic) structure.dependencies = maker.several(0, 2, () => maker.dependency(scope));
  const { components, blocks, commonCause } = maker;
  // A queue of many unlike units makes a chain that takes seconds.
  const units = Object.values(components).reduce((sum, { count = 1 }) => sum + count, 0);
  const crews =
    options.repair && !options.independent && units <= 6 && maker.chance(60)
      ? { crews: maker.whole(1, 2) }
      : {};
  return {
    components,
    blocks,
    commonCause,
    ...crews,
    ...(options.plant && maker.site(structure.phases ?? system, units <= 6)),
    ...structure,
  };
}

const TIMES = ["age", "mean", "scale", "location", "sd", "min", "max", "value", "every", "first", "duration"];

/** The same model with every time multiplied by `unit`. */
export function rescaled(model, unit) {
  return JSON.parse(JSON.stringify(model), (key, value) => {
    if (key === "points") return value.map(([t, rate]) => [t * unit, rate / unit]);
    if (key === "mu") return value + Math.log(unit);
    if (key === "downtimeCost") return value / unit;
    return TIMES.includes(key.replace(/\d$/, "")) && typeof value === "number" ? value * unit : value;
  });
}

/** Runs `check` on random models, in small and large time units, and names the model where it fails. */
export function forModels(count, options, check) {
  const units = options.ties ? [1, 2 ** -13, 3600] : [1, 1e-4, 3.6e7];
  const property = fc.property(fc.gen(), fc.constantFrom(...units), (g, unit) => {
    const model = rescaled(randomModel(g, options), unit);
    const times = options.ties ? [0, 1, 2, 3, 3.25, 4, 6] : [0, 0.013, 0.37, 1.11, 2.93];
    try {
      check(
        model,
        times.map((t) => t * unit),
      );
    } catch (error) {
      throw new Error(`${error.message}\n${JSON.stringify(model)}`, { cause: error });
    }
  });
  fc.assert(property, { ...runs(count), includeErrorInReport: true });
}
