import { lognormal, weibull } from "../lives.js";

const life = weibull(1.25, 100);
export const lasting = { components: { u: { count: 3, life } }, system: { parallel: ["u"] } };
export const repaired = {
  ...lasting,
  components: { u: { count: 3, life, repair: lognormal(2, 0.6) } },
  crews: 1,
};

/** Runs of many shares, the last of them short. */
export const RUNS = [
  ["without repair", lasting, { times: [100, 20], trials: 1_500_001, seed: 3 }],
  ["with repair", repaired, { times: [300, 20], trials: 50_001, seed: 3 }],
  ["to a precision", repaired, { times: [50], precision: 0.1, seed: 4 }],
  ["on the JS back end", lasting, { times: [100], trials: 300_000, backend: "js" }],
  ["of a rare failure", lasting, { times: [0.01], trials: 200_000, rare: true }],
  ["of a rare failure with repair", repaired, { times: [1, 0.01], trials: 100_001, rare: true }],
];

export const withFunction = { components: { a: { life: { type: "hazard", rate: (t) => t } } }, system: "a" };
