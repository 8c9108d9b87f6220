// A small plant, and each feature as a change to it. Any two of them act on the same units, so that they meet.
import { fit } from "../../src/index.js";

export const HORIZON = 100;

const exponential = (mean) => ({ type: "exponential", rate: 1 / mean });
const weibull = (scale) => ({ type: "weibull", shape: 1.7, scale });
const RECORDS = { failures: Array.from({ length: 200 }, (_, i) => 90 * (-Math.log((i + 0.5) / 200)) ** 0.7) };

export const BASES = {
  "constant rates": { life: exponential(110) },
  wear: { life: weibull(100) },
  "constant rates and repair": { life: exponential(70), repair: exponential(35) },
  "wear and repair": { life: weibull(70), repair: { type: "uniform", min: 15, max: 55 } },
};

const repaired = (plant, keys) => Object.assign(plant.unit, { repair: exponential(35), ...plant.unit }, keys);
const unshared = (block) => JSON.parse(JSON.stringify(block));
const standby = (member, spare) => ({
  standby: member.standby
    ? { ...member.standby, of: [...member.standby.of, spare] }
    : { of: [member, spare] },
});

/**
 * The system is `valve` in series with `top`, at first `left` and `right` in parallel. All units but the valve are like
 * `unit`. A feature's `means` changes that plan, and `writes` changes how the model says it. A refusal names it by `words`.
 */
export const FEATURES = {
  // Lives
  "lives from data": {
    words: /data|life/,
    means(plant) {
      const { shape, scale } = fit(RECORDS, { distribution: "weibull" }).distribution;
      plant.unit.life = plant.valve.life = { type: "weibull", shape, scale };
      plant.valve.hazardFactor = 0.03;
    },
    writes: (model) =>
      rewrite(model, (key, value) =>
        key === "life" && value.type === "weibull" ? { type: "weibull", data: RECORDS } : value,
      ),
  },
  mixtures: {
    words: /mixture|life|lives/,
    means({ unit }) {
      unit.life = { type: "mixture", share: 0.3, shape1: 1, scale1: 30, shape2: 3, scale2: 110 };
    },
  },

  // Maintenance
  "imperfect repair": {
    words: /restoration|imperfect/,
    means(plant) {
      repaired(plant, { restoration: 0.4 });
      if (plant.unit.life.type === "exponential") plant.unit.life = weibull(70);
    },
  },
  "service by age": {
    words: /service/,
    means: ({ unit }) => Object.assign(unit, { service: { every: 43, duration: exponential(4) } }),
  },
  "service by block": {
    words: /service/,
    means({ unit, valve }) {
      (unit.service ? valve : unit).service = { every: 37, first: 22, duration: 3, schedule: "block" };
    },
  },
  "proof tests": {
    words: /test/,
    means({ unit }) {
      unit.tests = [{ every: 19, coverage: 0.6 }, { every: 61 }];
      unit.diagnosticCoverage = 0.3;
    },
  },
  "crews and priorities": {
    words: /crew/,
    means(plant) {
      repaired(plant, { crew: "fitters" });
      Object.assign(plant.valve, { repair: exponential(20), crew: "fitters", priority: 1 });
      plant.keys.crews = { fitters: 1 };
    },
  },
  "spare parts": {
    words: /spare|part|stock/,
    means(plant) {
      repaired(plant, { spare: "kits" });
      plant.keys.spares = { kits: { stock: 1, leadTime: exponential(30) } };
    },
  },
  idleWhileDown: {
    words: /idleWhileDown/,
    means: ({ keys }) => Object.assign(keys, { idleWhileDown: true }),
  },
  "capacity and demand": {
    words: /capacity|demand/,
    means({ unit, keys }) {
      unit.capacity = 6;
      keys.demand = 10;
    },
  },
  costs: {
    words: /cost/i,
    means({ unit, keys }) {
      unit.costs = { repair: 5, ...(unit.service && { service: 2 }), ...(unit.tests && { test: 1 }) };
      keys.downtimeCost = 0.4;
    },
  },
  "common cause": {
    words: /common ?cause/i,
    means({ unit, keys }) {
      keys.commonCause = { flood: { of: ["a", "b"], beta: 0.3, ...(unit.tests && { betaDetected: 0.1 }) } };
    },
  },

  // Structure
  "load sharing": {
    words: /load.?sharing/i,
    means: (plant) => Object.assign(plant, { left: { loadSharing: { of: ["a", "c"], factors: [1, 3] } } }),
  },
  standby: {
    words: /standby/,
    means(plant) {
      plant.left = { standby: { of: [plant.left, "d"], switch: 0.7 } };
      plant.unit.dormancy = 0.5;
    },
  },
  "shared spares": {
    words: /shared spare|standby/,
    means(plant) {
      Object.assign(plant, { left: standby(plant.left, "spare"), right: standby(plant.right, "spare") });
      plant.unit.dormancy = 0.5;
    },
  },
  copies: { words: /cop(y|ies)|count/, means: (plant) => Object.assign(plant, { isCopied: true }) },
  failsInOrder: { words: /failsInOrder/, means: (plant) => Object.assign(plant, { gate: "failsInOrder" }) },
  failsFirst: {
    words: /failsFirst/,
    means: ({ around }) => around.push((top) => ({ failsFirst: [top, "e"] })),
  },
  networks: {
    words: /network/,
    means: ({ around }) =>
      around.push((top) => ({
        network: {
          from: 1,
          to: 3,
          edges: [
            [1, 3, top],
            [1, 2, "f"],
            [2, 3, "g"],
          ],
        },
      })),
  },
  not: { words: /`not`/, means: ({ around }) => around.push((top) => ({ parallel: [top, { not: "h" }] })) },
  triggers: {
    words: /trigger|dependencies/,
    means: ({ rules }) => rules.push({ trigger: "b", fails: ["a"], probability: 0.6 }),
  },
  sequences: { words: /sequence|dependencies/, means: ({ rules }) => rules.push({ sequence: ["b", "a"] }) },
  exclusions: { words: /exclusi|dependencies/, means: ({ rules }) => rules.push({ exclusive: ["a", "i"] }) },
  phases: { words: /phase/, means: (plant) => Object.assign(plant, { isMission: true }) },

  // Ways to write figures
  "quoted figures": {
    words: /unit/,
    writes: (model) =>
      rewrite(model, (key, value) => {
        if (value?.life?.rate > 0)
          return { ...value, life: undefined, failureRate: `${value.life.rate * 1e9} FIT` };
        if (value?.repair?.rate > 0) return { ...value, repair: undefined, mttr: 1 / value.repair.rate };
        if (typeof value !== "number") return value;
        if (/^(rate|downtimeCost)/.test(key)) return `${24 * value} /d`;
        return /^(scale|every|first|duration|min|max|mttr|missionTime)/.test(key)
          ? `${60 * value} min`
          : value;
      }),
  },
  parameters: {
    words: /parameter/,
    writes(model) {
      const parameters = { ...model.parameters };
      const named = rewrite(model, (key, value) => {
        if (!/^\d/.test(value) || typeof value === "object" || /^(\d|from|to)/.test(key)) return value;
        const name = `${key}_${String(value).replace(/\W/g, "_")}`;
        parameters[name] = value;
        return name;
      });
      return { ...named, parameters };
    },
  },
  "uncertain parameters": {
    words: /parameter/,
    writes(model) {
      const { valve } = model.components;
      const about = (mean) => ({ type: "lognormal", mean, errorFactor: 1.5 });
      const known = model.parameters?.[valve.hazardFactor] ?? valve.hazardFactor ?? 1;
      return {
        ...model,
        parameters: { ...model.parameters, valveStress: about(known) },
        components: { ...model.components, valve: { ...valve, hazardFactor: "valveStress" } },
      };
    },
  },
};

const rewrite = (model, change) => JSON.parse(JSON.stringify(model, change));

/** The names of the units under a block. */
const namesIn = (block) => [...new Set(JSON.stringify(block).match(/(?<=")([a-i]|spare)2?(?=")/g))];

/** With `asCopies`, `left` is a block with a count. Otherwise its second copy is written out. */
function modelOf({ unit, valve, left, right, gate, around, rules, keys, isCopied, isMission }, asCopies) {
  const second = rewrite(left, (_, value) => (/^[acd]$/.test(value) && value.length ? `${value}2` : value));
  const lefts = isCopied ? { series: asCopies ? ["train"] : [left, second] } : left;
  const top = around.reduce((inner, wrap) => wrap(inner), { [gate]: [lefts, right] });
  const system = { series: [top, "valve"] };
  const names = namesIn([top, left, rules]);
  const model = {
    timeUnit: "h",
    components: { ...Object.fromEntries(names.map((name) => [name, unit])), valve },
    ...keys,
  };
  if (rules.length > 0) model.dependencies = rules;
  if (isCopied && asCopies) {
    const shared = names.includes("spare") ? { shared: ["spare"] } : {};
    model.blocks = { train: { count: 2, ...shared, ...(left === "a" ? { series: [left] } : left) } };
    model.dependencies &&= rewrite(rules, (_, value) => (value === "a" ? "train.1.a" : value));
  } else if (isCopied && keys.commonCause) {
    model.commonCause = { flood: { ...keys.commonCause.flood, of: ["a", "a2", "b"] } };
  }
  if (!isMission) return { ...model, missionTime: HORIZON, system };
  const hazardFactors = Object.fromEntries(names.map((name) => [name, 0.4]));
  const phases = [
    { duration: 0.8 * HORIZON, system, hazardFactors },
    { duration: 0.2 * HORIZON, system: { series: [system, right] } },
  ];
  return { ...model, phases };
}

/**
 * The model with these features as a user would have `written` it, and as it is `meant`: in plain numbers and with no
 * copies. `left` is the part of the latter that holds the unit `a`.
 */
export function modelWith(names, base) {
  const features = Object.keys(FEATURES).flatMap((name) => (names.includes(name) ? FEATURES[name] : []));
  const plant = {
    unit: unshared(BASES[base]),
    valve: { life: exponential(2000), ...(BASES[base].repair && { repair: exponential(20) }) },
    left: "a",
    right: "b",
    gate: "parallel",
    around: [],
    rules: [],
    keys: {},
  };
  for (const { means } of features) means?.(plant);
  const written = features.reduce(
    (model, { writes }) => writes?.(model) ?? model,
    unshared(modelOf(plant, true)),
  );
  return { written, meant: modelOf(plant, false), left: plant.left };
}
