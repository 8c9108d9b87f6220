// What the keys of a plant mean: the event kernel against a plain simulator that shares nothing with it.
import { expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { exponential, fixed, uniform, weibull } from "../lives.js";
import { randomSource } from "../matrices/examples.js";
import { runs } from "../trust/random-model.js";
import { plainTrials } from "./plain-plant.js";

const HORIZON = 7.3;
const TRIALS = 600;

const standby = (of, active, success) => ({ standby: { of, active, switch: success } });
const BRIDGE = ["sxa", "syb", "xyc", "xtd"].map((edge) => [...edge]);
/** `a` and `b` are the ones that may have a common cause. The units of the first seven have capacities. */
const STRUCTURES = [
  { series: [{ parallel: ["a", "b"] }, { parallel: ["c", "d"] }] },
  { series: [{ kOutOfN: { k: 2, of: ["a", "b", "c"] } }, "d"] },
  { parallel: [{ series: ["a", "b"] }, { series: ["c", "d"] }] },
  { network: { from: "s", to: "t", edges: BRIDGE } },
  { series: [{ parallel: ["a", "b"] }, standby(["c", "d"], 1, 1)] },
  { series: ["a", standby(["b", "c", "d"], 1, 0.7)] },
  { parallel: ["a", standby(["b", "c", "d"], 2, 0.8)] },
  { series: [{ failsInOrder: ["a", "b"] }, { failsFirst: ["c", "d", "a"] }] },
  { failsInOrder: [{ series: ["a", "b"] }, { failsFirst: ["c", "a"] }, { series: ["c", "d"] }] },
  { series: ["a", standby(["b", "d"], 1, 1), standby(["c", "d"], 1, 0.8)] },
  { parallel: [standby(["a", "c", "d"], 1, 1), standby(["b", "d", "c"], 1, 1)] },
];
/** Each goes with every structure in turn. */
const DEPENDENCIES = [
  [],
  [
    { trigger: "a", fails: ["c", "b"], probability: 0.6 },
    { trigger: { series: ["c", "d"] }, fails: ["a"] },
  ],
  [],
  [{ sequence: ["d", "b", "a"] }, { trigger: "d", fails: ["c"] }],
  [{ exclusive: ["a", "c"] }],
];

function randomPlant(random, structure, dependencies) {
  const carries = structure < 7;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const maybe = (chance, keys) => (random() < chance ? keys : {});
  const named = random() < 0.6;
  const component = () => {
    const life = weibull(pick(1, 0.7, 2.5), pick(2, 3, 6));
    const partial = { every: 0.5, coverage: 0.6, duration: pick(0, 0.11) };
    const full = { every: 2, first: pick(2, 1), coverage: pick(1, 1, 0.9), duration: pick(0, 0, 0.31) };
    const duration = pick(0, 0.173, uniform(0.1, 0.4));
    const block = { every: pick(1, 2), first: pick(1, 0.75), duration, schedule: "block" };
    return {
      life,
      ...(carries && { capacity: pick(30, 50, 80) }),
      dormancy: pick(0, 0.4),
      costs: { repair: pick(0, 7), service: pick(0, 2), test: pick(0, 0, 1) },
      ...maybe(0.3, { age: pick(0.57, 1.93) }),
      ...maybe(0.5, { service: pick(block, { every: 1 + random(), duration }) }),
      ...maybe(0.35, { tests: pick([full], [partial, full]), diagnosticCoverage: pick(0, 0.4) }),
      ...maybe(0.9, {
        repair: pick(exponential(2), uniform(0.2, 0.9), uniform(0.1, 0.3), fixed(0)),
        restoration: pick(1, 1, 0.5, 0),
        priority: pick(0, 0, 1),
        ...maybe(named ? 0.8 : 0, { crew: pick("fitters", "fitters", "electricians") }),
        ...maybe(0.4, { spare: "kits" }),
      }),
    };
  };
  const components = { a: component(), b: component(), c: component(), d: component() };
  const common = structure < 5 && random() < 0.3;
  if (common) components.b = components.a;
  const cause = { of: ["a", "b"], beta: 0.3, ...(components.a.tests && { betaDetected: 0.1 }) };
  return {
    components,
    system: STRUCTURES[structure],
    dependencies,
    ...(common && { commonCause: { cause } }),
    ...(named ? { crews: { fitters: 1, electricians: 1 } } : maybe(0.5, { crews: pick(1, 2) })),
    spares: { kits: { stock: pick(0, 1, 2), leadTime: pick(exponential(1), uniform(0.5, 1.5)) } },
    ...maybe(0.7, { demand: pick(50, 100) }),
    downtimeCost: 5,
    idleWhileDown: random() < 0.3,
  };
}

/** Each measure as the plain simulator has it for a trial, and as `simulate` estimates it, with its error. */
function measures(result) {
  const at = (key, error = `${key}StandardError`, of = result) => of?.[key] && [of[key][0], of[error][0]];
  const kits = result.spares?.kits;
  const inStock = kits && [kits.used[0] * kits.fillRate[0], kits.usedStandardError[0]];
  return {
    unavailability: [({ down }) => down, at("unavailability", "availabilityStandardError")],
    unreliability: [({ failures }) => Math.sign(failures), at("unreliability", "standardError")],
    downtime: [({ downtime }) => downtime, at("downtime")],
    failures: [({ failures }) => failures, at("failures")],
    hiddenFailures: [({ hiddenFailures }) => hiddenFailures, at("hiddenFailures")],
    cost: [({ cost }) => cost, at("cost")],
    production: [({ met }) => met / HORIZON, at("productionAvailability")],
    used: [({ used }) => used, kits && at("used", "usedStandardError", kits)],
    inStock: [(trial) => trial.inStock, inStock],
  };
}

const { numRuns, seed } = runs(3 * STRUCTURES.length);

test.each(Array.from({ length: numRuns }, (_, i) => i))("random plant %i does as the manual says", (i) => {
  const source = randomSource(1000 * seed + i);
  const random = () => (source() + 1) / 2;
  const model = randomPlant(random, i % STRUCTURES.length, DEPENDENCIES[i % DEPENDENCIES.length]);
  const trials = plainTrials(model, HORIZON, TRIALS, random);
  const result = simulate(model, { times: [HORIZON], trials: 10 * TRIALS });
  for (const [name, [read, estimate]] of Object.entries(measures(result))) {
    if (!estimate) continue;
    const mean = trials.reduce((sum, trial) => sum + read(trial), 0) / TRIALS;
    // The plain trials are a tenth as many.
    const allowed = 4.5 * Math.sqrt(11) * estimate[1] + 2 / TRIALS;
    const message = `${name} is ${estimate.join(" ± ")}, not ${mean}, for ${JSON.stringify(model)}`;
    expect(Math.abs(estimate[0] - mean), message).toBeLessThan(allowed);
  }
});
