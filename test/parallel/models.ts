import { lognormal, weibull } from "../lives.js";

const life = weibull(1.25, 100);
export const lasting = { components: { u: { count: 3, life } }, system: { parallel: ["u"] } };
export const repaired = {
  ...lasting,
  components: { u: { count: 3, life, repair: lognormal(2, 0.6) } },
  crews: 1,
};

/** Runs of many shares, the last of them short. */
export const plant = {
  timeUnit: "h",
  components: {
    pump: {
      count: 3,
      life: { type: "weibull", shape: 1.8, scale: 900 },
      repair: { type: "lognormal", mu: 3, sigma: 0.6 },
      restoration: 0.6,
      service: { every: 700, duration: 8 },
      crew: "mechanics",
      priority: 1,
      spare: "kits",
      capacity: 50,
      costs: { repair: 1200, service: 200 },
    },
    valve: {
      life: { type: "exponential", mean: 3000 },
      repair: { type: "exponential", mean: 10 },
      tests: [{ every: 200, duration: 1 }],
      crew: "mechanics",
      costs: { test: 50 },
    },
  },
  system: { series: [{ parallel: ["pump"] }, "valve"] },
  crews: { mechanics: 1 },
  spares: { kits: { stock: 1, leadTime: 150 } },
  demand: 100,
  downtimeCost: 50,
  idleWhileDown: true,
};

export const RUNS = [
  ["of a plant", plant, { times: [0, 1000, 4000], trials: 2e4 }],
  ["without repair", lasting, { times: [100, 20], trials: 1_500_001, seed: 3 }],
  ["with repair", repaired, { times: [300, 20], trials: 50_001, seed: 3 }],
  ["to a precision", repaired, { times: [50], precision: 0.1, seed: 4 }],
  ["on the JS back end", lasting, { times: [100], trials: 300_000, backend: "js" }],
  ["of a rare failure", lasting, { times: [0.01], trials: 200_000, rare: true }],
  ["of a rare failure with repair", repaired, { times: [1, 0.01], trials: 100_001, rare: true }],
];

export const ENDLESS = { times: [100], trials: 1e13 };

export const withFunction = { components: { a: { life: { type: "hazard", rate: (t) => t } } }, system: "a" };
